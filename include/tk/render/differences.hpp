#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tk/history/diff.hpp"
#include "tk/render/output.hpp"

/// Changes to a ticket, in words and in JSON.
namespace tk::render {

/// One line, as `status: open -> closed`.
std::string in_words(const ticket::Difference& difference);
/// What a ticket was created or deleted as: `bug, P1, open`.
std::string outline_of(const history::TicketChange& change);

/// An array of `{field, from, to}`.
void put_differences_json(Output& out, const std::vector<ticket::Difference>& differences);

/// Many changes as a person wants them: closings and new tickets first, and a bulk change as one.

enum class News : std::uint8_t { closed, created, changed, deleted };

struct Story {
  News news;
  /// One, or for a bulk change all that it was made to.
  std::vector<const history::TicketChange*> changes;
};

/// Whether many closings, creations or deletions make one story too. Their titles are then lost.
enum class Events : std::uint8_t { each, in_bulk };

std::vector<Story> digest(const std::vector<const history::TicketChange*>& changes,
                          const ticket::Vocabulary& vocabulary, Events events);

/// As `40 tickets (a1, b2, ...) archived`.
std::string bulk_words(const Story& story);

}  // namespace tk::render
