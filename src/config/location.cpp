#include "tk/config/location.hpp"

#include "tk/os/directory.hpp"
#include "tk/os/environment.hpp"
#include "tk/os/error.hpp"
#include "tk/os/path.hpp"

namespace tk::config {
namespace {

void load(const Files& files, const std::string& path, const std::string& base, Origin origin,
          Config& config) {
  try {
    const std::size_t known = config.unknown_keys.size();
    read_config(files.read(path), base, origin, config);
    for (std::size_t at = known; at < config.unknown_keys.size(); ++at) config.unknown_keys[at].file = path;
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

// What leads from the current directory to a file in `folder`.
std::string lead_of(const std::string& folder) { return os::join_path(folder, ""); }

Found search_upward(const Files& files, const std::string& root) {
  Found found;
  std::string relative = lead_of(root);
  std::string absolute;
  while (true) {
    if (found.config.empty() && files.kind_at(relative + ".tk.json") == os::FileKind::regular)
      found.config = relative + ".tk.json";
    if (std::string candidate = relative + std::string(default_directory);
        files.kind_at(candidate) == os::FileKind::directory) {
      found.directory = std::move(candidate);
      return found;
    }
    if (absolute.empty()) absolute = os::real_path(root);
    if (absolute == "/") return found;
    absolute = os::parent_path(absolute);
    relative += "../";
  }
}

// The nearest directory at this path from the root upward, or the path itself.
std::string nearest(const Files& files, const std::string& root, const std::string& path) {
  if (path.empty()) return path;
  if (path.starts_with('/') || path.starts_with("./") || path.starts_with(".."))
    return os::join_path(root, path);
  std::string relative = lead_of(root);
  for (std::string absolute = os::real_path(root);; absolute = os::parent_path(absolute), relative += "../") {
    if (files.kind_at(relative + path) == os::FileKind::directory) return relative + path;
    if (absolute == "/" || Files().kind_at(relative + ".git") != os::FileKind::unknown)
      return os::join_path(root, path);
  }
}

}  // namespace

std::string global_config_path() {
  if (const auto home = os::variable("XDG_CONFIG_HOME")) return os::join_path(*home, "tk/config.json");
  if (const auto home = os::variable("HOME")) return os::join_path(*home, ".config/tk/config.json");
  return {};
}

os::FileKind Files::kind_at(const std::string& path) const {
  try {
    return os::status_of_path(path).value_or(os::FileStatus{}).kind;
  } catch (const Error&) {
    return os::FileKind::unknown;
  }
}

std::string Files::read(const std::string& path) const { return os::read_file(path, os::mebibytes(1)); }

Location locate(const Overrides& overrides, const Files& files) {
  const Files disk;
  if (overrides.ticket_dir && overrides.ticket_dir->empty())
    throw invalid("ticket-dir cannot be empty").during("finding tickets");
  Location location;
  location.root = overrides.root;
  if (std::string path = global_config_path(); !path.empty() && disk.kind_at(path) == os::FileKind::regular) {
    load(disk, path, ".", Origin::user, location.config);
    location.global_config = std::move(path);
    location.config.ticket_dir = nearest(files, overrides.root, location.config.ticket_dir);
  }
  const Found found = search_upward(files, overrides.root);
  location.project_config = overrides.config_file.value_or(found.config);
  if (overrides.config_file || !found.config.empty()) {
    load(overrides.config_file ? disk : files, location.project_config,
         os::parent_path(location.project_config), overrides.config_file ? Origin::user : Origin::project,
         location.config);
  }
  if (overrides.remote) location.config.remote = *overrides.remote;
  location.remote_is_typed = overrides.remote.has_value();

  auto named = overrides.is_one_of_several ? std::nullopt : os::variable("TICKETS_DIR");
  if (overrides.ticket_dir) named = *overrides.ticket_dir;
  location.directory = named ? with_home(*named) : location.config.ticket_dir;
  location.chosen = !location.directory.empty();
  if (!location.chosen)
    location.directory =
        found.directory.empty() ? os::join_path(overrides.root, default_directory) : found.directory;
  return location;
}

}  // namespace tk::config
