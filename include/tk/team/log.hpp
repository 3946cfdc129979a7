#pragma once

#include "tk/team/diff.hpp"

namespace tk::team {

/// What one commit did to one ticket. If it only names the ticket, the change has no differences.
struct LogEntry {
  /// Empty, like the author, for what is not committed.
  std::string commit;
  std::string author;
  ticket::Time time;
  std::string subject;
  TicketChange change;
  /// The clone has nothing older, so the ticket may well have been there before.
  bool is_cut_off = false;
  bool is_merge = false;
};

/// Newest first, for one ticket or all. The ticket may have been deleted, if its whole ID is given.
std::vector<LogEntry> log(GitProject& project, const std::optional<std::string>& typed, std::size_t limit);

/// The part of `log` that goes by one whole ID, or none: from the files on, or from the commit `start`.
std::vector<LogEntry> walk_log(GitProject& project, const std::optional<std::string>& id, std::size_t limit,
                               const std::optional<std::string>& start = {});

}  // namespace tk::team
