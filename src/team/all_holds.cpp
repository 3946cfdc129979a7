#include "tk/team/all_holds.hpp"

#include "tk/git/changes.hpp"
#include "tk/history/diff.hpp"
#include "tk/history/past.hpp"
#include "tk/os/path.hpp"
#include "tk/workflow/reading/listing.hpp"

namespace tk::team {
namespace {

struct OwnWork {
  Hold hold;
  bool is_committed = false;
};

// A checkout sets every mtime, so what is committed goes by its commit.
std::map<std::string_view, OwnWork> work_here(GitProject& project, const std::vector<Row>& rows) {
  const auto checkout = project.checkout();
  Hold here{Hold::Kind::here,
            checkout ? checkout->top : os::real_path(os::parent_path(project.store().path())),
            "",
            {}};
  if (checkout) here.branch = git::branch_of(checkout->own);
  if (checkout) here.token = claim_token(checkout->own);
  std::map<std::string_view, OwnWork> work;
  history::Walk::Ids ids;
  for (const Row& row : rows) {
    if (row.stage() != ticket::Stage::in_progress) continue;
    here.who = row.details().assignee;
    here.since = ticket::Time(std::chrono::microseconds(row.entry->mtime / 1000));
    here.status = row.brief().status;
    work.emplace(row.id, OwnWork{here});
    ids.emplace(row.id);
  }
  const auto head = work.empty() || !checkout ? std::nullopt : project.history().head();
  if (!head) return work;
  history::History& history = project.history();
  const std::vector<history::Step> uncommitted = history.tickets_over(history.range_for(""));
  for (const history::Step& step : uncommitted) {
    if (!ids.contains(step.id())) continue;
    // Git lists a file whose mtime has moved, and a rename is no work on the ticket.
    const bool is_changed = step.former_id().empty()
                                ? history::change_in(history.copies(), step, project.vocabulary()).has_value()
                                : enters_stage(history.copies(), step);
    if (is_changed) ids.erase(step.id());
  }
  for (const auto& [id, change] : last_changes(history, *head, std::move(ids), renames_among(uncommitted))) {
    OwnWork& own = work.at(id);
    own.is_committed = true;
    own.hold.since = change.time;
    if (own.hold.who.empty()) own.hold.who = change.author;
  }
  return work;
}

void add_own(GitProject& project, const Row& row, const OwnWork& own, std::vector<Hold>& holds) {
  // A start that we have merged from the one who claimed the ticket is that one's work.
  const auto claimer = std::find_if(holds.begin(), holds.end(), [&](const Hold& hold) {
    const std::string_view assignee = row.details().assignee;
    return hold.kind == Hold::Kind::claim && own.is_committed && (assignee.empty() || assignee == hold.who);
  });
  if (claimer != holds.end()) {
    claimer->since = std::max(claimer->since, own.hold.since);
    return;
  }
  std::vector<Hold> ours{own.hold};
  Holds* all = project.holds();
  for (const Claim* claim :
       all != nullptr && all->has_remote() ? all->claims_on(row) : std::vector<const Claim*>()) {
    if (!claim->is_over && all->is_ours(*claim)) add_hold(ours, claim->hold);
  }
  if (ours.front().who.empty()) ours.front().who = project.user_name();
  if (all != nullptr && all->has_remote()) all->add_signs_of_work(row, ours.front());
  holds.insert(holds.begin(), ours.front());
}

}  // namespace

std::vector<HeldTicket> all_holds(GitProject& project) {
  return project.store().query(Need::contents, [&](const Snapshot& snapshot) {
    const std::vector<Row> rows = workflow::unfinished_rows(snapshot);
    Holds* others = project.holds();
    std::vector<std::vector<Hold>> holds =
        others != nullptr ? others->on(rows, true) : std::vector<std::vector<Hold>>(rows.size());
    if (others != nullptr) others->remark_on_blind_spots();
    const auto own = work_here(project, rows);
    std::vector<HeldTicket> held;
    for (std::size_t at = 0; at < rows.size(); ++at) {
      if (own.contains(rows[at].id)) add_own(project, rows[at], own.at(rows[at].id), holds[at]);
      for (Hold& hold : holds[at])
        held.push_back({std::string(rows[at].id), std::string(rows[at].brief().title), std::move(hold)});
    }
    if (others != nullptr && others->has_remote()) {
      std::set<const Claim*> listed;
      for (const Row& row : rows) {
        for (const Claim* claim : others->claims_on(row)) listed.insert(claim);
      }
      for (const auto& [name, claim] : others->claims()) {
        if (!claim.id.empty() && !claim.is_over && !listed.contains(&claim) &&
            !snapshot.find_valid(claim.id) && !snapshot.find_valid(claim.id_on_trunk))
          held.push_back({claim.id, "", claim.hold});
      }
    }
    std::stable_sort(held.begin(), held.end(),
                     [](const HeldTicket& a, const HeldTicket& b) { return a.id < b.id; });
    return held;
  });
}

}  // namespace tk::team
