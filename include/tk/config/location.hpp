#pragma once

#include <optional>
#include <string>

#include "tk/config/config.hpp"
#include "tk/os/status.hpp"

namespace tk::config {

/// What the command line says about where to look.
struct Overrides {
  std::optional<std::string> ticket_dir;
  std::optional<std::string> config_file;
  std::optional<std::string> remote{};
  /// The folder to search from, if that is not the current one. The two paths above are not relative to it.
  std::string root = ".";
  /// `TICKETS_DIR` names one directory, and so cannot hold for several projects.
  bool is_one_of_several = false;
};

/// Where the tickets are and how they are configured.
struct Location {
  /// The ticket directory, which need not exist. Relative to the current directory or absolute;
  /// messages use it as it is.
  std::string directory;
  /// A flag, the environment or a config file named it.
  bool chosen = false;
  Config config;
  /// The config files that were read, or empty.
  std::string global_config;
  std::string project_config;
  /// A flag named the remote, which then goes before the clone's own choice too.
  bool remote_is_typed = false;
  /// The folder that the search began in.
  std::string root = ".";
};

inline constexpr std::string_view default_directory = ".tickets";

/// The files of a project. These are the ones on disk.
class Files {
 public:
  virtual ~Files() = default;
  /// `unknown` if there is nothing that we may look at.
  [[nodiscard]] virtual os::FileKind kind_at(const std::string& path) const;
  [[nodiscard]] virtual std::string read(const std::string& path) const;
};

/// Where the user's own config is, if it is there. Empty if the user has no home.
std::string global_config_path();

/// Searches `files` from the root upward, and reads the config. The user's own is always on disk.
Location locate(const Overrides& overrides, const Files& files = {});

}  // namespace tk::config
