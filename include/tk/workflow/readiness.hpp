#pragma once

#include <unordered_map>
#include <vector>

#include "tk/workflow/project.hpp"

namespace tk::workflow {

/// Where a ticket stands, as `board` and `graph` show it.
enum class State : std::uint8_t { ready, blocked, in_progress, closed, other };
inline constexpr std::array<std::string_view, 5> state_names{"ready", "blocked", "in_progress", "closed",
                                                             "other"};

/// Answers "can this be worked on?" from the cache. Each ancestor is looked at once, however many
/// descendants are asked about.
class Readiness {
 public:
  Readiness(const Snapshot& snapshot, const Conduct& conduct) : snapshot_(snapshot), conduct_(conduct) {}

  bool is_ready(const Row& row) { return is_ready_but_for_date(row) && !is_deferred(row); }
  bool is_ready_but_for_date(const Row& row);
  [[nodiscard]] bool is_deferred(const Row& row) const {
    return row.entry->has(cache::Flag::has_dates) && calendar_.is_future(row.details().defer);
  }
  State state_of(const Row& row);
  /// Missing and invalid blockers are among them.
  [[nodiscard]] std::vector<std::string_view> unfinished_blockers(const Row& row) const;
  /// What holds a ticket up besides its own blockers: a parent or a date. Empty if nothing does.
  std::string other_obstacles(const Row& row);
  /// A fault for each reference of an open ticket that leads nowhere, if the conduct reports them.
  [[nodiscard]] std::vector<Error> missing_references(const Row& row) const;

 private:
  enum class Verdict : std::uint8_t { clear, held };

  [[nodiscard]] bool is_finished(std::string_view id) const;
  bool is_line_clear(cache::Index::File ancestor);

  const Snapshot& snapshot_;
  const Conduct& conduct_;
  ticket::Calendar calendar_ = calendar();
  /// By slot: whether a ticket and all its ancestors are free of unfinished blockers.
  std::unordered_map<std::size_t, Verdict> lines_;
  std::vector<std::size_t> walked_;
};

/// A ticket that has just been finished, and the stage that it left.
struct Finished {
  Id id;
  ticket::Stage from;
};
/// For each, the tickets that are ready now and were not. One that waited for several goes to the last.
std::vector<std::vector<Row>> unblocked_by(const Snapshot& snapshot, const Conduct& conduct,
                                           const std::vector<Finished>& finished);

Error missing_blocker(std::string_view id, std::string_view blocker);
Error missing_parent(std::string_view id, std::string_view parent);

}  // namespace tk::workflow
