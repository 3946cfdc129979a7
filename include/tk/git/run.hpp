#pragma once

#include <optional>
#include <string>

#include "tk/os/process.hpp"

namespace tk::git {

/// Runs git in the current directory. Nothing if git is missing.
std::optional<os::ChildResult> run(os::CommandLine arguments);

/// What git printed, without the last line feed, if it succeeded.
std::optional<std::string> answer(os::CommandLine arguments);

}  // namespace tk::git
