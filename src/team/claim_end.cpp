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

// A ticket may have been renamed since, or finished and reopened, which only the commits in between can show.
void follow(history::History& history, const std::string& trunk, const std::vector<history::Event>& events,
            Claim& claim) {
  history::Graph& graph = history.graph();
  const bool knows_start = !claim.trunk.empty() && history.objects().get(claim.trunk);
  const auto is_since_claim = [&](const history::Commit& commit) {
    // If the default branch has been rewritten, times are all there is to go by.
    return knows_start ? !graph.is_ancestor(commit, graph.commit(claim.trunk))
                       : commit.time() > claim.hold.since;
  };
  std::vector<const history::Event*> later_finishes;
  for (const history::Event& event : events) {
    const bool renames_it = event.step.former_id() == claim.id_on_trunk;
    if ((!renames_it && event.step.id() != claim.id_on_trunk) || !is_since_claim(*event.commit)) continue;
    if (renames_it) claim.id_on_trunk = event.step.id();
    if (finishes(history.copies(), event.step) && event.commit->time() >= claim.hold.since)
      later_finishes.push_back(&event);
  }

  const EarlierFinishes earlier =
      claim.earlier ? *claim.earlier
                    : EarlierFinishes{knows_start ? finish_in(history, claim.trunk, claim.id) : ""};
  const std::string finish = finish_in(history, trunk, claim.id_on_trunk);
  const auto new_finishes =
      std::span(later_finishes).subspan(std::min(earlier.unpushed, later_finishes.size()));
  claim.is_over = (!finish.empty() && finish != earlier.on_trunk) ||
                  std::any_of(new_finishes.begin(), new_finishes.end(), [&](const history::Event* one) {
                    return reached_tip(history, trunk, *one, claim);
                  });
}

}  // namespace

EarlierFinishes earlier_finishes(history::History& history, const cache::Row& row, const std::string& trunk,
                                 ticket::Time time) {
  EarlierFinishes earlier;
  const std::vector<std::string> names = history::names_of(row);
  for (const std::string& id : names) {
    if (!trunk.empty() && earlier.on_trunk.empty()) earlier.on_trunk = finish_in(history, trunk, id);
  }
  const auto head = history.head();
  if (!head || head == trunk) return earlier;
  for (const auto& [commit, step] : events_under(history, {*head, trunk}, {names.begin(), names.end()})) {
    if (commit->time() >= time && finishes(history.copies(), step)) ++earlier.unpushed;
  }
  return earlier;
}

void follow_claims(history::History& history, const std::string& trunk, const std::vector<Claim*>& claims) {
  if (claims.empty()) return;
  history::Walk::Ids ids;
  for (const Claim* claim : claims) ids.insert(claim->id);
  const auto events = events_under(history, span_since(history, trunk, claims), std::move(ids));
  for (Claim* claim : claims) follow(history, trunk, events, *claim);
}

}  // namespace tk::team
