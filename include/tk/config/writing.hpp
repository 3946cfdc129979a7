#pragma once

#include <string>
#include <string_view>

/// The text of config files.
namespace tk::config {

/// A commented `.tk.json` for a new project.
std::string starter_config(std::string_view id_prefix);

/// The bytes of a valid config file with one more key, and all else as it was.
std::string with_key(std::string_view bytes, std::string_view key, std::string_view value);

}  // namespace tk::config
