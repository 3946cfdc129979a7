#pragma once

#include "tk/history/log.hpp"
#include "tk/team/git_project.hpp"

namespace tk::team {

/// What one place would bring.
struct Review {
  /// It lasts until the project forgets the places.
  const Place* place;
  /// The authors of its commits, and whoever it has given a ticket to.
  std::vector<std::string> people{};
  std::vector<history::TicketChange> changes{};
  bool is_committed = true;
  /// By ID, the fields of those tickets on which a merge would stop.
  std::map<std::string, std::vector<std::string>> conflicts{};
};

/// For the places that would change any ticket, or one of `only`. The latest comes first.
std::vector<Review> reviews_of(GitProject& project, const std::optional<history::Walk::Ids>& only);

/// A log for each place, of the commits that come by way of it, and last our own. `request` may name
/// tickets as they are with all places merged.
std::vector<std::vector<history::LogEntry>> logs_everywhere(GitProject& project, history::LogRequest request);

}  // namespace tk::team
