#include "tk/team/holds.hpp"

#include "tk/os/directory.hpp"

namespace tk::team {
namespace {

// Every clone has a `main` of its own, so only its token ties a claim to a work tree.
bool is_same_holder(const Hold& one, const Hold& other) {
  if (one.kind == Hold::Kind::branch || other.kind == Hold::Kind::branch) return one.branch == other.branch;
  if (one.kind == other.kind) return one.where == other.where;
  return !one.token.empty() && one.token == other.token;
}

}  // namespace

void add_hold(std::vector<Hold>& holds, Hold hold) {
  const auto same = std::find_if(holds.begin(), holds.end(), [&](const Hold& one) {
    return !one.is_final && !hold.is_final && is_same_holder(one, hold);
  });
  if (same == holds.end()) return holds.push_back(std::move(hold));
  // The nearer kind names the holder: a worktree before its claim, and that before its branch.
  if (hold.kind < same->kind) std::swap(hold, *same);
  same->since = std::max(same->since, hold.since);
  if (same->who.empty() || (hold.kind == Hold::Kind::claim && !hold.who.empty())) same->who = hold.who;
  if (same->status.empty()) same->status = hold.status;
}

Holds::Holds(git::Objects& objects, std::string head, const config::Config& config, store::Observer& observer)
    : objects_(objects),
      head_(std::move(head)),
      config_(config),
      worktrees_(objects, head_, config.vocabulary, observer) {}

const git::Remote& Holds::remote() {
  return remote_ ? *remote_ : remote_.emplace(objects_.checkout(), config_.remote, config_.remote_timeout);
}

const git::Refs& Holds::refs() { return refs_ ? *refs_ : refs_.emplace(remote().refs()); }

const std::map<std::string, Claim>& Holds::claims() {
  return claims_ ? *claims_ : claims_.emplace(read_claims(objects_, config_.vocabulary, refs()));
}

const Claim* Holds::claim_on(std::string_view id) {
  const auto claim = claims().find(claim_name(objects_.checkout(), id));
  return claim == claims().end() ? nullptr : &claim->second;
}

bool Holds::is_ours(const Claim& claim) const {
  return !claim.hold.token.empty() && claim.hold.token == claim_token(objects_.checkout().own);
}

void Holds::fetch() {
  cache_use_ = BranchCache::update;
  // Whether a claim is over depends on every commit since it was made, which a shallow clone may lack.
  const auto lacks_history = [&] {
    return os::status_of_path(objects_.checkout().common + "/shallow") &&
           std::any_of(claims().begin(), claims().end(), [&](const auto& one) {
             const Claim& claim = one.second;
             return !claim.is_over && !claim.trunk.empty() && !objects_.get(claim.trunk);
           });
  };
  // Few commits are missing as a rule, and a shallow clone was made to stay small.
  for (const std::size_t deepen_by : {0U, 16U, 256U, 4096U}) {
    if (deepen_by > 0 && !lacks_history()) break;
    remote().fetch(deepen_by);
    refs_.reset();
    claims_.reset();
    work_.reset();
    has_exact_times_ = false;
  }
}

// Commits to the claim's branch are signs of work too, whatever they touch.
Hold Holds::with_later_commits(Hold claim) {
  for (const git::Ref& branch : refs().fetched) {
    if (branch.name == claim.branch && (!refs().trunk || branch.name != refs().trunk->name))
      claim.since = std::max(claim.since, branch.time);
  }
  return claim;
}

// Everyone commits to the default branch, so there only a change to the ticket is a sign of work on it.
void Holds::date_trunk() {
  if (!refs().trunk) return;
  const auto is_on_trunk = [&](const Hold& hold) {
    return hold.where == remote().name() + '/' + refs().trunk->name;
  };
  std::vector<std::string> ids;
  for (const auto& [id, work] : *work_) {
    if (is_on_trunk(work.hold)) ids.push_back(id);
  }
  const auto changes = last_changes(objects_.checkout(), refs().trunk->hash, ids);
  for (auto& [id, work] : *work_) {
    if (!is_on_trunk(work.hold) || !changes.contains(id)) continue;
    work.hold.since = changes.at(id).time;
    if (work.summary.assignee.empty()) work.hold.who = changes.at(id).author;
  }
}

void Holds::add_shared(const cache::Row& row, std::vector<Hold>& holds) {
  // Our own claim keeps us from nothing, once we have started the ticket.
  if (const Claim* claim = claim_on(row.id);
      claim != nullptr && !claim->is_over && (row.stage() == ticket::Stage::open || !is_ours(*claim)))
    add_hold(holds, with_later_commits(claim->hold));
  const auto [first, last] = work_->equal_range(row.id);
  for (auto one = first; one != last; ++one) {
    if (!is_same_work(one->second.summary, row.summary())) add_hold(holds, one->second.hold);
  }
}

std::vector<std::vector<Hold>> Holds::on(std::span<const cache::Row> rows, bool exact_times) {
  std::vector<std::vector<Hold>> holds(rows.size());
  if (has_remote()) {
    if (!work_)
      work_ = work_on_branches(objects_, config_.vocabulary, head_, remote().name(), refs(), cache_use_);
    if (exact_times && !std::exchange(has_exact_times_, true)) date_trunk();
  }
  worktrees_.add_holds(rows, holds);
  for (std::size_t at = 0; at < rows.size(); ++at) {
    for (Hold& hold : std::exchange(holds[at], {})) add_hold(holds[at], std::move(hold));
    if (has_remote()) add_shared(rows[at], holds[at]);
  }
  return holds;
}

}  // namespace tk::team
