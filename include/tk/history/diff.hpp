#pragma once

#include "tk/history/history.hpp"
#include "tk/ticket/merging/compare.hpp"

namespace tk::history {

struct TicketChange {
  enum class Event : std::uint8_t { created, changed, deleted };
  static constexpr std::array<std::string_view, 3> event_names{"created", "changed", "deleted"};

  std::string id;
  std::string title;
  Event event = Event::changed;
  std::vector<ticket::Difference> differences;
  /// The other ID, if the ticket that has this one came by a rename, or the one that had it went by one.
  std::string renamed_from{};
  std::string renamed_to{};
};

/// By ID, what became of each file. A rename is the deletion of one and the creation of another.
std::vector<TicketChange> diff(History& history, const git::Range& range);

/// Nothing if the file is no ticket.
std::optional<ticket::Version> version_of(const store::TicketFile& file,
                                          const ticket::Vocabulary& vocabulary);
/// Nothing if there is no difference.
std::optional<TicketChange> change_between(const std::string& id,
                                           const std::optional<ticket::Version>& before,
                                           const std::optional<ticket::Version>& after);

/// The same for a step that has one parent.
std::optional<TicketChange> change_in(Copies& copies, const Step& step, const ticket::Vocabulary& vocabulary);

}  // namespace tk::history
