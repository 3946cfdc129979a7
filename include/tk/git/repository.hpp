#pragma once

#include <optional>
#include <string>
#include <vector>

namespace tk::git {

/// Empty if there is none, or no git.
std::string user_name();

/// The top of the work tree, if we are in one.
std::optional<std::string> work_tree();

/// Those of these files that git tracks.
std::vector<std::string> tracked(const std::vector<std::string>& paths);

}  // namespace tk::git
