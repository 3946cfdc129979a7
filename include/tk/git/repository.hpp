#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tk/git/checkout.hpp"

namespace tk::git {

/// Empty if there is none, or no git.
std::string user_name();

/// The top of the work tree that `directory` is in, if any. Throws git's reason if it refuses the repository.
std::optional<std::string> work_tree(const std::string& directory);

/// Those of these files in the ticket directory that git tracks.
std::vector<std::string> tracked(const Checkout& checkout, std::vector<std::string> names);

}  // namespace tk::git
