#pragma once

#include <string>
#include <vector>

#include "tk/history/history.hpp"

namespace tk::team {

/// A step for each ticket that another worktree may have changed since `head`, which is its commit. Git is
/// asked only if some ticket's file has been touched since the last time.
std::vector<history::Step> uncommitted_in(history::History& history, const git::Worktree& worktree,
                                          const std::string& head);

}  // namespace tk::team
