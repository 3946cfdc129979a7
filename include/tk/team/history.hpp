#pragma once

#include <array>
#include <string>
#include <vector>

#include "tk/team/git_project.hpp"
#include "tk/ticket/compare.hpp"

/// What happened to tickets, as git has recorded it.
namespace tk::team {

struct TicketChange {
  enum class Event : std::uint8_t { created, changed, deleted };
  static constexpr std::array<std::string_view, 3> event_names{"created", "changed", "deleted"};

  std::string id;
  std::string title;
  Event event = Event::changed;
  std::vector<ticket::Difference> differences;
};

/// By ID. `range` is `REV`, `A..B` or `A...B`, or empty for HEAD. A single one is compared with the files.
std::vector<TicketChange> diff(GitProject& project, std::string_view range);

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
};

/// Newest first, for one ticket or all. The ticket may have been deleted, if its whole ID is given.
std::vector<LogEntry> log(GitProject& project, const std::optional<std::string>& typed, std::size_t limit);

}  // namespace tk::team
