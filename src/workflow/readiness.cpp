#include "tk/workflow/readiness.hpp"

#include <set>

#include "tk/ticket/text.hpp"

namespace tk::workflow {

using ticket::Stage;

Error missing_blocker(std::string_view id, std::string_view blocker) {
  return refused(text_of("{} blocked by non-existent ticket {}", id, blocker),
                 text_of("`{}` can drop it.",
                         ticket::tk_command(ticket::is_well_formed_id(blocker) ? "repair" : "edit", {id})));
}

Error missing_parent(std::string_view id, std::string_view parent) {
  return refused(text_of("{} has non-existent parent {}", id, parent),
                 text_of("`{}` drops it.", ticket::tk_command("update --unset parent", {id})));
}

bool Readiness::is_finished(std::string_view id) const {
  const auto file = snapshot_.follow(id);
  return file && file->entry->stage == Stage::closed;
}

std::vector<std::string_view> Readiness::unfinished_blockers(const Row& row) const {
  std::vector<std::string_view> unfinished;
  for (const std::string_view blocker : row.brief().blockers) {
    if (!is_finished(blocker)) unfinished.push_back(blocker);
  }
  return unfinished;
}

bool Readiness::is_line_clear(cache::Index::File ancestor) {
  walked_.clear();
  Verdict verdict = Verdict::clear;
  for (std::optional file = ancestor; file && !snapshot_.is_archived(*file);) {
    // Clear until found otherwise, which is also what ends a walk around a cycle.
    if (const auto [line, is_new] = lines_.try_emplace(file->slot, Verdict::clear); !is_new) {
      verdict = line->second;
      break;
    }
    walked_.push_back(file->slot);
    if (!file->entry->has(cache::Flag::has_blockers) && !file->entry->has(cache::Flag::has_parent)) break;
    const cache::Brief brief = snapshot_.row_of(*file).brief();
    if (!std::all_of(brief.blockers.begin(), cache::Words::end(),
                     [&](std::string_view id) { return is_finished(id); })) {
      verdict = Verdict::held;
      break;
    }
    file = snapshot_.follow(brief.parent);
  }
  for (const std::size_t slot : walked_) lines_[slot] = verdict;
  return verdict == Verdict::clear;
}

bool Readiness::is_ready_but_for_date(const Row& row) {
  if (row.stage() != Stage::open && (row.stage() != Stage::in_progress || !conduct_.ready_includes_started))
    return false;
  if (!row.entry->has(cache::Flag::has_blockers) && !row.entry->has(cache::Flag::has_parent)) return true;
  const cache::Brief brief = row.brief();
  if (!std::all_of(brief.blockers.begin(), cache::Words::end(),
                   [&](std::string_view id) { return is_finished(id); }))
    return false;
  if (brief.parent.empty() || !conduct_.ready_follows_parents) return true;
  // An invalid parent has a blank entry, and so counts as open.
  const auto parent = snapshot_.follow(brief.parent);
  return parent && parent->entry->stage != Stage::open && is_line_clear(*parent);
}

std::vector<Error> Readiness::missing_references(const Row& row) const {
  std::vector<Error> faults;
  if (!conduct_.ready_reports_missing) return faults;
  const cache::Brief brief = row.brief();
  for (const std::string_view id : brief.blockers) {
    if (!snapshot_.follow(id)) faults.push_back(missing_blocker(row.id, id));
  }
  if (!brief.parent.empty() && conduct_.ready_follows_parents && !snapshot_.follow(brief.parent))
    faults.push_back(missing_parent(row.id, brief.parent));
  return faults;
}

std::string Readiness::other_obstacles(const Row& row) {
  std::vector<std::string> obstacles;
  const std::string_view name = row.brief().parent;
  if (!name.empty() && conduct_.ready_follows_parents && row.stage() == Stage::open) {
    const auto parent = snapshot_.follow(name);
    if (!parent) {
      obstacles.push_back(text_of("parent {} is missing", name));
    } else if (parent->entry->stage == Stage::open) {
      obstacles.push_back(text_of("parent {} is not started", name));
    } else if (!is_line_clear(*parent)) {
      obstacles.push_back(text_of("parent {} or its ancestor is blocked", name));
    }
  }
  if (is_deferred(row)) obstacles.push_back(text_of("deferred until {}", row.details().defer));
  return ticket::join(obstacles, "; ");
}

State Readiness::state_of(const Row& row) {
  switch (row.stage()) {
    case Stage::open:
      return is_ready(row) ? State::ready : State::blocked;
    case Stage::in_progress:
      return State::in_progress;
    case Stage::closed:
      return State::closed;
    default:
      return State::other;
  }
}

std::vector<std::vector<Row>> unblocked_by(const Snapshot& snapshot, const Conduct& conduct,
                                           const std::vector<Finished>& finished) {
  Readiness readiness(snapshot, conduct);
  std::vector<std::vector<Row>> freed(finished.size());
  std::set<std::string_view> seen;
  for (std::size_t at = finished.size(); at-- > 0;) {
    const auto& [id, from] = finished[at];
    std::vector<Row> waiting = snapshot.referrers(store::Relation::blocker, id.text());
    const auto add_children = [&](std::string_view parent) {
      for (const Row& child : snapshot.referrers(store::Relation::parent, parent)) waiting.push_back(child);
    };
    for (std::size_t next = 0; next < waiting.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows
      const Row row = waiting[next];
      if (!seen.insert(row.id).second) continue;
      if (readiness.is_ready(row)) freed[at].push_back(row);
      if (conduct.ready_follows_parents) add_children(row.id);
    }
    if (!conduct.ready_follows_parents || from != Stage::open) continue;
    // Its children were waiting for it to start.
    for (const Row& child : snapshot.referrers(store::Relation::parent, id.text())) {
      if (seen.insert(child.id).second && readiness.is_ready(child)) freed[at].push_back(child);
    }
  }
  return freed;
}

}  // namespace tk::workflow
