#include "tk/config/location.hpp"

#include "tk/os/directory.hpp"
#include "tk/os/environment.hpp"
#include "tk/os/error.hpp"
#include "tk/os/path.hpp"

namespace tk::config {
namespace {

// A place we may not look into holds nothing for us.
os::FileKind kind_at(const std::string& path) {
  try {
    return os::status_of_path(path).value_or(os::FileStatus{}).kind;
  } catch (const Error&) {
    return os::FileKind::unknown;
  }
}

std::string global_config_path() {
  if (const auto home = os::variable("XDG_CONFIG_HOME")) return os::join_path(*home, "tk/config.json");
  if (const auto home = os::variable("HOME")) return os::join_path(*home, ".config/tk/config.json");
  return {};
}

void load(const std::string& path, const std::string& base, Origin origin, Config& config) {
  try {
    read_config(os::read_file(path, os::mebibytes(1)), base, origin, config);
  } catch (const Error& error) {
    if (error.kind() == Error::Kind::missing)
      throw invalid("config file not found: " + path).during("loading config");
    throw error.during("loading " + path);
  }
}

struct Found {
  std::string directory;
  std::string config;
};

Found search_upward() {
  Found found;
  std::string relative;
  std::string absolute;
  while (true) {
    if (found.config.empty() && kind_at(relative + ".tk.json") == os::FileKind::regular)
      found.config = relative + ".tk.json";
    if (std::string candidate = relative + std::string(default_directory);
        kind_at(candidate) == os::FileKind::directory) {
      found.directory = std::move(candidate);
      return found;
    }
    if (absolute.empty()) absolute = os::current_directory();
    if (absolute == "/") return found;
    absolute = os::parent_path(absolute);
    relative += "../";
  }
}

// The nearest directory at this path from here upward, or the path itself.
std::string nearest(const std::string& path) {
  if (path.empty() || path.starts_with('/') || path.starts_with("./") || path.starts_with("..")) return path;
  std::string relative;
  for (std::string absolute = os::current_directory();;
       absolute = os::parent_path(absolute), relative += "../") {
    if (kind_at(relative + path) == os::FileKind::directory) return relative + path;
    if (absolute == "/" || kind_at(relative + ".git") != os::FileKind::unknown) return path;
  }
}

}  // namespace

Location locate(const Overrides& overrides) {
  if (overrides.ticket_dir && overrides.ticket_dir->empty())
    throw invalid("ticket-dir cannot be empty").during("finding tickets");
  Location location;
  if (std::string path = global_config_path(); !path.empty() && kind_at(path) == os::FileKind::regular) {
    load(path, ".", Origin::user, location.config);
    location.global_config = std::move(path);
    location.config.ticket_dir = nearest(location.config.ticket_dir);
  }
  const Found found = search_upward();
  location.project_config = overrides.config_file.value_or(found.config);
  if (overrides.config_file || !found.config.empty()) {
    load(location.project_config, os::parent_path(location.project_config),
         overrides.config_file ? Origin::user : Origin::project, location.config);
  }
  const auto named = overrides.ticket_dir ? std::optional<std::string_view>(*overrides.ticket_dir)
                                          : os::variable("TICKETS_DIR");
  location.directory = named ? with_home(*named) : location.config.ticket_dir;
  location.chosen = !location.directory.empty();
  if (!location.chosen)
    location.directory = found.directory.empty() ? std::string(default_directory) : found.directory;
  return location;
}

}  // namespace tk::config
