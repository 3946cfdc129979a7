#pragma once

#include <map>
#include <optional>
#include <string>

#include "tk/cli/context.hpp"
#include "tk/os/process.hpp"

/// Programs named `tk-NAME` or `ticket-NAME`, which add commands.
namespace tk::cli {

/// The path of `tk-NAME` or `ticket-NAME`.
std::optional<std::string> find_plugin(std::string_view name);

/// The plugins that no built-in hides, with their descriptions. None of them is run.
std::map<std::string, std::string> list_plugins();

[[noreturn]] void run_plugin(Context& context, const std::string& path, const WordList& arguments);

}  // namespace tk::cli
