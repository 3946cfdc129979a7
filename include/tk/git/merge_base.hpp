#pragma once

#include <map>

#include "tk/git/run.hpp"

namespace tk::git {

/// For each of `tips`, the latest commit that it shares with `head` or `trunk`; and for `trunk`, with `head`.
/// One that shares none is left out. All are hashes, and `trunk` may be empty. It runs git at most twice.
std::map<std::string, std::string> fork_points(const Checkout& checkout, const std::string& head,
                                               const std::string& trunk,
                                               const std::vector<std::string>& tips);

}  // namespace tk::git
