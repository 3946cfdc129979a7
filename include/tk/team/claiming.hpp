#pragma once

#include "tk/team/git_project.hpp"
#include "tk/workflow/queue.hpp"

namespace tk::team {

/// Takes the first ticket of the queue, and assigns it unless `assignee` is empty. With a remote it first
/// wins the claim there. If it throws, no ticket has changed.
std::optional<Id> claim(GitProject& project, workflow::Queue& queue, const std::string& assignee);

enum class Others : std::uint8_t { refuse, override };

struct Release {
  /// As it was typed, if it means no ticket.
  std::string id;
  std::optional<Error> refusal{};
};

/// Drops the claim on each of these tickets, and puts it back to open if it is started. One that is refused
/// is left as it was.
std::vector<Release> release(GitProject& project, const std::vector<std::string>& typed, Others others);

/// Fetches, in turn with the other commands of this clone that use the remote.
void fetch(GitProject& project);

}  // namespace tk::team
