#pragma once

#include <array>
#include <optional>
#include <vector>

#include "tk/workflow/reading/listing.hpp"

/// What `show` and `stats` say, apart from how they look.
namespace tk::workflow {

/// A ticket that another names. It has no row if it is missing.
struct Related {
  std::string_view id;
  std::optional<Row> row;

  /// `missing`, `invalid`, or empty if it is neither.
  [[nodiscard]] std::string_view fault() const {
    if (!row) return "missing";
    return row->is_valid() ? "" : "invalid";
  }
};

struct Relations {
  /// One or none.
  std::vector<Related> parent;
  /// The next two hold unfinished tickets only.
  std::vector<Related> blockers;
  std::vector<Related> blocking;
  std::vector<Related> children;
  std::vector<Related> linked;
  std::vector<Related> finished_blockers;
  /// The date that keeps an open ticket from being ready.
  std::string deferred_until;
  /// See `places_to_merge`.
  std::vector<std::string> to_merge;
  /// These two cost a read of all tickets and commits, and are filled in by `add_mentions`.
  std::vector<Related> mentioned_by;
  std::vector<NamingCommit> commits;
};

Relations relations_of(Project& project, const Snapshot& tickets, const Row& row);
void add_mentions(Project& project, const Snapshot& tickets, const Row& row, Relations& relations);

struct Count {
  std::string name;
  std::size_t tickets;
};

struct Statistics {
  std::size_t total = 0;
  std::size_t unassigned = 0;
  /// Statuses by stage, priorities by urgency, and the others with the largest first.
  std::vector<Count> statuses;
  std::vector<Count> types;
  std::vector<Count> priorities;
  std::vector<Count> assignees;
};

Statistics statistics_of(const std::vector<Row>& rows);

/// The largest first. Each item of a list counts, and what is not set counts under the empty name.
std::vector<Count> counts_of(const std::vector<ticket::Value>& values);

}  // namespace tk::workflow
