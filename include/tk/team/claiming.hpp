#pragma once

#include "tk/team/git_project.hpp"
#include "tk/workflow/reading/queue.hpp"

namespace tk::team {

/// Takes the first ticket of the queue, and assigns it unless `assignee` is empty. With a remote it first
/// wins the claim there. If it throws, no ticket has changed.
std::optional<Id> claim(GitProject& project, workflow::Queue& queue, const std::string& assignee);

/// Two fetches in one clone would trip over each other's refs. This lock keeps out no writer of tickets.
os::Lock lock_remote(GitProject& project);

/// Fetches, in turn with the other commands of this clone that use the remote.
void fetch(GitProject& project);

}  // namespace tk::team
