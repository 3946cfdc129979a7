#pragma once

#include <map>
#include <optional>
#include <string>

#include "tk/cli/context.hpp"
#include "tk/os/process.hpp"

/// Other programs: plugins, the editor and the pager.
namespace tk::cli {

/// The path of `tk-NAME` or `ticket-NAME`.
std::optional<std::string> find_plugin(std::string_view name);

/// The plugins that no built-in hides, with their descriptions. None of them is run.
std::map<std::string, std::string> list_plugins();

[[noreturn]] void run_plugin(Context& context, const std::string& path, const WordList& arguments);

/// Splits text such as `code --wait` into words, minding quotes and backslashes. It is not a
/// shell: nothing is expanded.
os::CommandLine split_command(std::string_view setting);

/// What runs one of the user's own settings, as git runs `$EDITOR`: by the shell, with any words added
/// to the result as its arguments. Empty if the setting is empty, or plainly names no program.
os::CommandLine command_for(std::string_view setting);

}  // namespace tk::cli
