#pragma once

#include "tk/team/git_project.hpp"
#include "tk/workflow/reading/queue.hpp"

namespace tk::team {

/// Takes the first ticket of the queue, and assigns it unless `assignee` is empty. With a remote it first
/// wins the claim there. If it throws, no ticket has changed.
std::optional<Id> claim(GitProject& project, workflow::Queue& queue, const std::string& assignee);

/// The end of the hint for a remote that cannot be used.
inline constexpr std::string_view way_without_remote =
    "Claims need the network, and the right to write in git's directory. With --remote '' tk does without "
    "them, and keeps only this clone's worktrees apart.";

/// Two fetches in one clone would trip over each other's refs. This lock keeps out no writer of tickets.
os::Lock lock_remote(GitProject& project);

/// Fetches, in turn with the other commands of this clone that use the remote.
void fetch(GitProject& project);

enum class Others : std::uint8_t { refuse, override };

/// What to leave in a ticket for whoever takes it next. Either may be empty.
struct Handover {
  std::string reason;
  /// A date, in the form to store.
  std::string defer;
};

/// How the note of a reason begins. `prime` and scripts look for it, so it can never change.
inline constexpr std::string_view handover_lead = "Released: ";

struct Release {
  /// As it was typed, if it means no ticket.
  std::string id;
  std::optional<Error> refusal{};
};

/// Drops the claim on each of these tickets, and puts it back to open if it is started. One that is refused
/// is left as it was.
std::vector<Release> release(GitProject& project, const std::vector<std::string>& typed, Others others,
                             const Handover& handover);

}  // namespace tk::team
