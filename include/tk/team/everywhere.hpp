#pragma once

#include <memory>
#include <vector>

#include "tk/history/diff.hpp"
#include "tk/team/overlay.hpp"
#include "tk/team/places.hpp"

namespace tk::team {

/// What merging every place into the files here would give.
struct Everywhere {
  Places places;
  /// For each place, by ID, what it would bring beyond the default branch.
  std::vector<std::vector<history::TicketChange>> changes{};
  /// Null if no ticket would change.
  std::shared_ptr<const Overlay> overlay{};
};

/// The store must be showing its files. A ticket that cannot be read is named to the observer, and passed
/// over.
Everywhere merge_everywhere(history::History& history);

}  // namespace tk::team
