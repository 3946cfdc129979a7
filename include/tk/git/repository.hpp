#pragma once

#include <optional>
#include <string>
#include <vector>

namespace tk::git {

/// Empty if there is none, or no git.
std::string user_name();

/// The top of the work tree that `directory` is in, if any. Throws git's reason if it refuses the repository.
std::optional<std::string> work_tree(const std::string& directory);

/// Those of these files that git tracks.
std::vector<std::string> tracked(const std::vector<std::string>& paths);

}  // namespace tk::git
