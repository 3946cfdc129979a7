#pragma once

#include "tk/history/diff.hpp"
#include "tk/history/walk.hpp"

namespace tk::history {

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
  /// The worktree or branch that has it, if it is not merged here.
  std::string place{};
};

struct LogRequest {
  /// One ticket, which may have been deleted if its whole ID is given.
  std::optional<std::string> typed{};
  /// Otherwise these, or with nothing all.
  std::optional<Walk::Ids> only{};
  /// In place of the project's own history and what is not committed.
  std::optional<CommitRange> span{};
  std::optional<ticket::Time> since{};
  /// Parts of a name or an address, in any letter case.
  std::vector<std::string> authors{};
  std::size_t limit = SIZE_MAX;
  /// The limit is one of commits, and not of entries.
  bool counts_commits = false;
};

/// Newest first.
std::vector<LogEntry> log(History& history, const LogRequest& request);

}  // namespace tk::history
