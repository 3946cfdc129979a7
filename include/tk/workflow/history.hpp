#pragma once

#include <array>
#include <string>
#include <vector>

#include "tk/ticket/compare.hpp"
#include "tk/workflow/project.hpp"

/// What happened to tickets, as git has recorded it.
namespace tk::workflow {

struct TicketChange {
  enum class Event : std::uint8_t { created, changed, deleted };
  static constexpr std::array<std::string_view, 3> event_names{"created", "changed", "deleted"};

  std::string id;
  std::string title;
  Event event = Event::changed;
  std::vector<ticket::Difference> differences;
};

/// By ID. `range` is `REV`, `A..B` or `A...B`, or empty for HEAD. A single one is compared with the files.
std::vector<TicketChange> diff(Project& project, std::string_view range);

}  // namespace tk::workflow
