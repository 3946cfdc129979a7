#include <algorithm>

#include "tk/history/past.hpp"
#include "tk/team/claims.hpp"

namespace tk::team {
namespace {

// Tells one finish of a ticket from another, as far as its file can. Empty if it is not finished there.
std::string finish_in(history::History& history, std::string_view commit, const std::string& id) {
  const history::Copy copy = history::copy_in(history.objects(), commit, id);
  if (history.copies().stage(copy) != ticket::Stage::closed) return {};
  const std::string& closed = history.copies().excerpt(copy).work->closed;
  return closed.empty() ? "undated" : ticket::one_line(closed);
}

bool finishes(history::Copies& copies, const history::Step& step) {
  return copies.stage(step.after) == ticket::Stage::closed && enters_stage(copies, step);
}

// The commits that could end these claims: what came before every one of them can end none.
history::CommitRange span_since(history::History& history, const std::string& trunk,
                                const std::vector<Claim*>& claims) {
  std::set<std::string> starts;
  for (const Claim* claim : claims) starts.insert(claim->trunk);
  if (std::any_of(starts.begin(), starts.end(),
                  [&](const std::string& start) { return start.empty() || !history.objects().get(start); }))
    return {trunk};
  history::Graph& graph = history.graph();
  graph.expect({starts.begin(), starts.end()});
  const history::Commit* shared = &graph.commit(*starts.begin());
  for (const std::string& start : starts) {
    if (shared != nullptr) shared = graph.merge_base(*shared, std::array{&graph.commit(start)});
  }
  return {trunk, shared != nullptr ? std::string(shared->hash) : ""};
}

// Whether the default branch had the ticket finished when it took in the commit that finished it. It had not
// if a merge brought a reopening too.
bool reached_tip(history::History& history, const std::string& trunk, const history::Event& finish,
                 const Claim& claim) {
  history::Graph& graph = history.graph();
  const history::Commit* arrival = &graph.commit(trunk);
  while (arrival != finish.commit && !arrival->parents.empty()) {
    const history::Commit& parent = graph.commit(*arrival->parents.begin());
    if (arrival->parent_count() > 1 && !graph.is_ancestor(*finish.commit, parent)) break;
    arrival = &parent;
  }
  return !finish_in(history, arrival->hash, finish.step.id()).empty() ||
         !finish_in(history, arrival->hash, claim.id_on_trunk).empty();
}

// What a finish is, whatever a rewrite has made of its commit: its `closed:`, or with none its whole file.
std::string mark_of(history::Copies& copies, const history::Step& finish) {
  const auto time = ticket::read_time(copies.excerpt(finish.after).work->closed).time;
  return time ? ticket::time_text(*time) : finish.after.blob;
}

// Those of the finishes that were there when the ticket was claimed, and may have come again in other
// commits.
std::multiset<std::string> marks_of_old_finishes(history::History& history, const std::string& trunk,
                                                 const Claim& claim, bool knows_start) {
  std::multiset<std::string> marks;
  if (claim.earlier && claim.earlier->unpushed_marks)
    marks.insert(claim.earlier->unpushed_marks->begin(), claim.earlier->unpushed_marks->end());
  history::Graph& graph = history.graph();
  if (!knows_start || graph.is_ancestor(graph.commit(claim.trunk), graph.commit(trunk))) return marks;
  history::Walk::Ids ids(claim.former_ids.begin(), claim.former_ids.end());
  ids.insert(claim.id);
  for (const history::Event& event : events_under(history, {claim.trunk, trunk}, std::move(ids))) {
    if (finishes(history.copies(), event.step)) marks.insert(mark_of(history.copies(), event.step));
  }
  return marks;
}

bool is_by_holder(history::Copies& copies, const history::Event& finish, const Claim& claim) {
  if (!claim.assignee.empty()) return copies.excerpt(finish.step.after).work->assignee == claim.assignee;
  return claim.author.empty() || finish.commit->author().starts_with(claim.author + " <");
}

// Of the finishes in commits that the default branch has gained, those that the holder has surely made since
// the claim.
std::vector<const history::Event*> new_among(std::vector<const history::Event*> finishes,
                                             history::History& history, const std::string& trunk,
                                             const Claim& claim, bool knows_start) {
  if (finishes.empty()) return finishes;
  history::Copies& copies = history.copies();
  std::multiset<std::string> old = marks_of_old_finishes(history, trunk, claim, knows_start);
  std::size_t uncounted = claim.earlier && !claim.earlier->unpushed_marks ? claim.earlier->unpushed : 0;
  std::vector<const history::Event*> later;
  for (const history::Event* finish : finishes) {
    if (!old.extract(mark_of(copies, finish->step)).empty()) continue;
    if (uncounted > 0 && finish->commit->time() >= claim.hold.since) {
      --uncounted;
      continue;
    }
    // With the claim's own commit gone, nothing shows which finishes it had but a time in their files.
    const auto closed = ticket::read_time(copies.excerpt(finish->step.after).work->closed).time;
    const bool is_rewritten = !knows_start && !claim.trunk.empty();
    const bool is_later = is_rewritten ? closed > claim.hold.since
                                       : closed.value_or(finish->commit->time()) >= claim.hold.since;
    if (is_later && is_by_holder(copies, *finish, claim)) later.push_back(finish);
  }
  return later;
}

// The claimer may have had a rename that the default branch lacked.
std::string id_at_start(history::History& history, const Claim& claim) {
  if (claim.former_ids.empty() || claim.trunk.empty() || !history.objects().get(claim.trunk)) return claim.id;
  const auto is_there = [&](const std::string& id) {
    const history::Copy copy =
        ticket::is_usable_id(id) ? history::copy_in(history.objects(), claim.trunk, id) : history::Copy{};
    return copy && history.copies().excerpt(copy).identity.created == ticket::read_time(claim.created).time;
  };
  if (is_there(claim.id)) return claim.id;
  const auto found = std::find_if(claim.former_ids.rbegin(), claim.former_ids.rend(), is_there);
  return found != claim.former_ids.rend() ? *found : claim.id;
}

// A ticket may have been renamed since, or finished and reopened, which only the commits in between can show.
void follow(history::History& history, const std::string& trunk, const std::vector<history::Event>& events,
            Claim& claim) {
  history::Graph& graph = history.graph();
  const bool knows_start = !claim.trunk.empty() && history.objects().get(claim.trunk);
  std::vector<const history::Event*> gained;
  for (const history::Event& event : events) {
    const bool renames_it = event.step.former_id() == claim.id_on_trunk;
    if (!renames_it && event.step.id() != claim.id_on_trunk) continue;
    // If the default branch has been rewritten, times are all there is to go by.
    if (knows_start ? graph.is_ancestor(*event.commit, graph.commit(claim.trunk))
                    : event.commit->time() <= claim.hold.since)
      continue;
    if (renames_it) claim.id_on_trunk = event.step.id();
    if (finishes(history.copies(), event.step)) gained.push_back(&event);
  }

  const std::string finish = finish_in(history, trunk, claim.id_on_trunk);
  const std::string finish_then = claim.earlier || !knows_start
                                      ? claim.earlier.value_or(EarlierFinishes{}).on_trunk
                                      : finish_in(history, claim.trunk, claim.id);
  claim.is_over = !finish.empty() && finish != finish_then;
  if (claim.is_over) return;
  const std::vector<const history::Event*> later =
      new_among(std::move(gained), history, trunk, claim, knows_start);
  claim.is_over = std::any_of(later.begin(), later.end(), [&](const history::Event* one) {
    return reached_tip(history, trunk, *one, claim);
  });
}

}  // namespace

EarlierFinishes earlier_finishes(history::History& history, const cache::Row& row, const std::string& trunk,
                                 ticket::Time time) {
  EarlierFinishes earlier{.on_trunk = "", .unpushed_marks = std::vector<std::string>()};
  const std::vector<std::string> names = history::names_of(row);
  for (const std::string& id : names) {
    if (!trunk.empty() && earlier.on_trunk.empty()) earlier.on_trunk = finish_in(history, trunk, id);
  }
  const auto head = history.head();
  if (!head || head == trunk) return earlier;
  for (const auto& [commit, step] : events_under(history, {*head, trunk}, {names.begin(), names.end()})) {
    if (!finishes(history.copies(), step)) continue;
    earlier.unpushed_marks->push_back(mark_of(history.copies(), step));
    if (commit->time() >= time) ++earlier.unpushed;
  }
  return earlier;
}

void follow_claims(history::History& history, const git::Refs& refs, std::map<std::string, Claim>& all) {
  if (!refs.trunk) return;
  const std::string& trunk = refs.trunk->hash;
  std::vector<Claim*> claims;
  for (auto& [name, claim] : all) {
    // Where the default branch has not moved, nothing has happened.
    if (!claim.id.empty() && claim.trunk != trunk) claims.push_back(&claim);
  }
  if (claims.empty()) return;
  history::Walk::Ids ids;
  for (Claim* claim : claims) {
    claim->id_on_trunk = id_at_start(history, *claim);
    ids.insert(claim->id_on_trunk);
  }
  const auto events = events_under(history, span_since(history, trunk, claims), std::move(ids));
  for (Claim* claim : claims) follow(history, trunk, events, *claim);
}

}  // namespace tk::team
