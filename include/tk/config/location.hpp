#pragma once

#include <optional>
#include <string>

#include "tk/config/config.hpp"

namespace tk::config {

/// What the command line says about where to look.
struct Overrides {
  std::optional<std::string> ticket_dir;
  std::optional<std::string> config_file;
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
};

inline constexpr std::string_view default_directory = ".tickets";

/// Searches from the current directory upward, and reads the config files.
Location locate(const Overrides& overrides);

}  // namespace tk::config
