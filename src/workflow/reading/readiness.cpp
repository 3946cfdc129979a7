#include "tk/workflow/reading/readiness.hpp"

#include <set>

#include "tk/ticket/text/sequence.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/changing/references.hpp"
#include "tk/workflow/checking/whereabouts.hpp"

namespace tk::workflow {

using ticket::Stage;

using Kind = Obstacle::Kind;

Fix fix_for_missing_blocker(std::string_view id, std::string_view blocker) {
  return {ticket::is_well_formed_id(blocker) || unmangled(blocker) ? Fix::Kind::repair : Fix::Kind::edit,
          {std::string(id)}};
}

Error refusal_for(const Obstacle& obstacle) {
  const auto& [kind, holder, reference] = obstacle;
  if (kind == Kind::blocker) return refused(text_of("blocked by open blocker: {}", reference));
  if (kind == Kind::unstarted_parent)
    return refused(text_of("parent ticket must be started first: {}", reference));
  if (kind == Kind::missing_parent) {
    return refused(text_of("{} has non-existent parent {}", holder, reference),
                   text_of("`{}` drops it.", Fix{Fix::Kind::unset_parent, {std::string(holder)}}.command()));
  }
  return refused(text_of("{} blocked by non-existent ticket {}", holder, reference),
                 text_of("`{}` can drop it.", fix_for_missing_blocker(holder, reference).command()));
}

std::vector<Error> refusals_for(Project& project, const std::vector<Obstacle>& missing) {
  std::set<std::string, std::less<>> ids;
  std::vector<std::pair<std::string, Error>> faults;
  faults.reserve(missing.size());
  for (const Obstacle& obstacle : missing)
    faults.emplace_back(*ids.emplace(obstacle.reference).first, refusal_for(obstacle));
  const auto found = whereabouts_of(project, std::move(ids), recent_commits);
  std::vector<Error> refusals;
  refusals.reserve(faults.size());
  for (const auto& [id, fault] : faults)
    refusals.push_back(found.contains(id) ? fault.with_hint(found.at(id).text()) : fault);
  return refusals;
}

bool is_handed_down(Ancestry& ancestry, const Policy& policy, const Row& holder,
                    const std::optional<Row>& blocker) {
  if (!policy.inherits_blockers) return policy.enforces_rules;
  return !holder.is_finished() && !(blocker && ancestry.is_below(*blocker, holder));
}

bool frees_others(const Tickets& tickets, const std::optional<Row>& blocker) {
  if (!blocker || !blocker->is_finished()) return false;
  const store::UnmergedWork* work = tickets.unmerged(blocker->id);
  return work == nullptr || work->finished_in.empty();
}

std::vector<std::string> places_to_merge(const Tickets& tickets, const std::vector<std::string>& blockers) {
  std::vector<std::string> places;
  for (const std::string& name : blockers) {
    const auto blocker = tickets.find(name);
    const store::UnmergedWork* work = blocker ? tickets.unmerged(blocker->id) : nullptr;
    if (work != nullptr && !work->finished_in.empty()) ticket::add_once(places, work->finished_in.front());
  }
  return places;
}

std::vector<std::string_view> unfinished_blockers(const Tickets& tickets, const Row& row) {
  std::vector<std::string_view> unfinished;
  for (const std::string_view name : row.brief().blockers) {
    if (!frees_others(tickets, tickets.find(name))) unfinished.push_back(name);
  }
  return unfinished;
}

std::optional<Obstacle> Readiness::blocker_obstacle(const Row& row, For whom) {
  if (!row.entry->has(cache::Flag::has_blockers)) return std::nullopt;
  for (const std::string_view name : row.brief().blockers) {
    const auto blocker = tickets_.find(name);
    if (!frees_others(tickets_, blocker) &&
        (whom == For::itself || is_handed_down(ancestry_, policy_, row, blocker)))
      return Obstacle{blocker ? Kind::blocker : Kind::missing_blocker, row.id, name};
  }
  return std::nullopt;
}

// The later of `date` and the row's own, if that is yet to come.
std::string_view Readiness::later_date(const Row& row, std::string_view date) {
  if (!row.entry->has(cache::Flag::has_dates) || row.is_finished()) return date;
  const cache::Details details = row.details();
  if (!details.unclear_defer.empty()) unclear_deferrals_.push_back(row);
  const std::string_view own = details.defer;
  if (!calendar_.is_future(own)) return date;
  return date.empty() || calendar_.period_of(own)->begin >= calendar_.period_of(date)->begin ? own : date;
}

void Readiness::pass_on(const Row& row, Inherited& inherited) {
  if (const auto blocker = policy_.enforces_rules || policy_.inherits_blockers
                               ? blocker_obstacle(row, For::descendants)
                               : std::nullopt)
    inherited.blocker = blocker;
  inherited.defer = later_date(row, inherited.defer);
}

Readiness::Inherited Readiness::inherited_from(const Row& parent) {
  Inherited inherited;
  // Most parents have no references of their own, and are not worth remembering.
  if (!parent.entry->has(cache::Flag::has_parent) && !parent.entry->has(cache::Flag::has_blockers)) {
    pass_on(parent, inherited);
    return inherited;
  }
  walked_.clear();
  for (std::optional row = parent; row && row->is_valid(); row = tickets_.find(row->brief().parent)) {
    if (const auto [known, is_new] = inherited_.try_emplace(row->entry); !is_new) {
      inherited = known->second;
      // If this walk has come round in a ring, each member inherits from all the others.
      auto member = std::find_if(walked_.begin(), walked_.end(),
                                 [&](const Row& one) { return one.entry == row->entry; });
      for (; member != walked_.end(); ++member) pass_on(*member, inherited);
      break;
    }
    walked_.push_back(*row);
  }
  // Down again from the top, noting for each what it passes on.
  for (; !walked_.empty(); walked_.pop_back()) {
    pass_on(walked_.back(), inherited);
    inherited_[walked_.back().entry] = inherited;
  }
  return inherited;
}

std::optional<Obstacle> Readiness::parent_obstacle(const Row& row) {
  if (!(policy_.enforces_rules || policy_.inherits_blockers) || !row.entry->has(cache::Flag::has_parent))
    return std::nullopt;
  const std::string_view name = row.brief().parent;
  const auto parent = tickets_.find(name);
  if (policy_.inherits_blockers) return parent ? inherited_from(*parent).blocker : std::nullopt;
  if (!parent) return Obstacle{Kind::missing_parent, row.id, name};
  if (parent->stage() == Stage::open) return Obstacle{Kind::unstarted_parent, row.id, name};
  return inherited_from(*parent).blocker;
}

std::optional<Obstacle> Readiness::obstacle(const Row& row) {
  const auto own = blocker_obstacle(row);
  return own ? own : parent_obstacle(row);
}

std::string_view Readiness::deferred_until(const Row& row) {
  const auto parent =
      row.entry->has(cache::Flag::has_parent) ? tickets_.find(row.brief().parent) : std::nullopt;
  return later_date(row, parent ? inherited_from(*parent).defer : "");
}

bool Readiness::is_ready_but_for_date(const Row& row) {
  const bool is_listed =
      row.stage() == Stage::open || (row.stage() == Stage::in_progress && policy_.ready_includes_started);
  return is_listed && !obstacle(row);
}

std::vector<Obstacle> Readiness::missing_references(const Row& row) const {
  std::vector<Obstacle> faults;
  const cache::Brief brief = row.brief();
  for (const std::string_view id : brief.blockers) {
    if (!tickets_.find(id)) faults.push_back({Kind::missing_blocker, row.id, id});
  }
  if (!brief.parent.empty() && policy_.enforces_rules && !tickets_.find(brief.parent))
    faults.push_back({Kind::missing_parent, row.id, brief.parent});
  return faults;
}

Waits Readiness::waits_of(const Row& row) {
  const std::vector<std::string_view> blockers = unfinished_blockers(tickets_, row);
  Waits waits{.blockers = {blockers.begin(), blockers.end()}, .date = std::string(deferred_until(row))};
  waits.to_merge = places_to_merge(tickets_, waits.blockers);
  // Under the rules, what is above a ticket matters only to its start.
  const bool looks_above =
      row.stage() == Stage::open || (row.stage() == Stage::in_progress && policy_.inherits_blockers);
  if (const auto above = looks_above ? parent_obstacle(row) : std::nullopt) {
    waits.parent = row.brief().parent;
    waits.parent_trouble = above->kind;
    for (std::string& place : places_to_merge(tickets_, {std::string(above->reference)}))
      ticket::add_once(waits.to_merge, std::move(place));
  }
  return waits;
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

bool is_stranded(const Tickets& tickets, const Row& row) {
  constexpr std::array<std::string_view, 3> words{"blocked", "waiting", "on_hold"};
  return row.stage() == Stage::other &&
         std::any_of(words.begin(), words.end(),
                     [&](std::string_view word) { return ticket::same_word(word, row.brief().status); }) &&
         unfinished_blockers(tickets, row).empty();
}

void remark_if_stranded(Project& project, const Tickets& tickets, const Row& row) {
  if (!is_stranded(tickets, row)) return;
  const std::string id(row.id);
  project.notify({Notice::Kind::stranded,
                  id,
                  {std::string(row.brief().status), Fix{Fix::Kind::set_status, {id, "open"}}.command()}});
}

}  // namespace tk::workflow
