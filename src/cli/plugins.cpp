#include "tk/cli/plugins.hpp"

#include "tk/os/environment.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::cli {
namespace {

constexpr std::array<std::string_view, 2> plugin_prefixes{"tk-", "ticket-"};

std::string description_of(const std::string& path) {
  constexpr std::string_view marker = "# tk-plugin:";
  std::string start;
  try {
    const auto directory = os::Directory::open(os::parent_path(path));
    const os::File file =
        directory ? directory->open_to_read(std::string(os::base_name(path)), os::Links::follow) : os::File();
    if (file) file.read_up_to(start, 4096);
  } catch (const Error&) {
    start.clear();  // A program can be executable and not readable.
  }
  for (ticket::Lines lines(start); lines.next();) {
    if (lines.line().starts_with(marker))
      return ticket::to_utf8(ticket::trim(lines.line().substr(marker.size())));
  }
  return "(no description)";
}

std::vector<std::string> plugin_names_in(const std::string& path) {
  std::vector<std::string> names;
  try {
    const auto directory = os::Directory::open(path);
    if (!directory) return names;
    for (os::DirectoryReader listing(*directory); const auto item = listing.next();) {
      for (const std::string_view prefix : plugin_prefixes) {
        if (item->name.starts_with(prefix)) names.emplace_back(item->name.substr(prefix.size()));
      }
    }
  } catch (const Error&) {
    return names;  // PATH often names places that we may not list.
  }
  return names;
}

}  // namespace

std::optional<std::string> find_plugin(std::string_view name) {
  if (name.empty() || ticket::contains(name, "/")) return std::nullopt;
  for (const std::string_view prefix : plugin_prefixes) {
    if (auto path = os::find_program(std::string(prefix).append(name))) return path;
  }
  return std::nullopt;
}

std::map<std::string, std::string> list_plugins() {
  std::map<std::string, std::string> plugins;
  for (const std::string& directory : os::search_path()) {
    for (const std::string& name : plugin_names_in(directory)) {
      const Command* built_in = find_command(name);
      if ((built_in != nullptr && !built_in->yields_to_plugin) || plugins.contains(name)) continue;
      if (const auto path = find_plugin(name)) plugins.emplace(name, description_of(*path));
    }
  }
  return plugins;
}

void run_plugin(Context& context, const std::string& path, const WordList& arguments) {
  for (const Option* option : global::revision_options) {
    if (context.args().has(*option))
      throw invalid(
          text_of("{} is only for commands that read, and a plugin works on the files", option->name));
  }
  if (context.args().has(global::recursive))
    throw invalid("a plugin works on one project, so it needs -C and not -R");
  os::export_variable("TICKETS_DIR", os::real_path(context.locate().directory));
  os::export_variable("TK_SCRIPT", os::own_path(context.program()));
  if (const auto config = context.args().value(global::config))
    os::export_variable("TK_CONFIG", os::real_path(*config));
  os::CommandLine command{path};
  command.insert(command.end(), arguments.begin(), arguments.end());
  os::become_program(command);
}

}  // namespace tk::cli
