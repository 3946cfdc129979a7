#pragma once

#include <map>

#include "tk/git/remote.hpp"
#include "tk/team/hold.hpp"

namespace tk::team {

/// A ticket that a branch has started or finished, as it has it.
struct BranchWork {
  ticket::Identity identity;
  /// Nothing if the default branch no longer has a ticket under this ID.
  std::optional<history::Work> work;
  Hold hold;
  /// Its ID on that branch.
  std::string id;
  /// The branch has changed the ticket in some other way. That holds nothing, but is a sign of work on it.
  bool is_only_sign = false;
};

/// Under each ID that a ticket has had, and its `title_key`, what the local branches and those of a remote
/// have done that the project's commit lacks. What a branch merely has from the default branch is the default
/// branch's. It runs git a fixed number of times.
std::multimap<std::string, BranchWork, std::less<>> work_on_branches(history::History& history,
                                                                     const std::string& remote,
                                                                     const git::Refs& refs);
/// The same where no remote is named, for the branches that none of these worktrees speaks for.
std::multimap<std::string, BranchWork, std::less<>> work_on_loose_branches(
    const OpenHistory& history, const git::Checkout& checkout, const std::vector<git::Worktree>& worktrees);

}  // namespace tk::team
