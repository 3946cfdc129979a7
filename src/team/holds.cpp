#include "tk/team/holds.hpp"

#include "tk/history/past.hpp"
#include "tk/os/directory.hpp"
#include "tk/team/claiming.hpp"

namespace tk::team {
namespace {

// Every clone has a `main` of its own, so only its token ties a claim to a work tree.
bool is_same_holder(const Hold& one, const Hold& other) {
  // A claim from a detached HEAD names no branch, so its holder's name is all there is to go by.
  const auto is_detached = [](const Hold& hold) {
    return hold.kind == Hold::Kind::claim && hold.branch.empty();
  };
  if (one.kind == Hold::Kind::branch || other.kind == Hold::Kind::branch)
    return is_detached(one) || is_detached(other) ? one.who == other.who : one.branch == other.branch;
  if (one.kind == other.kind) return one.where == other.where;
  return !one.token.empty() && one.token == other.token;
}

}  // namespace

void add_hold(std::vector<Hold>& holds, Hold hold) {
  const auto same = std::find_if(holds.begin(), holds.end(), [&](const Hold& one) {
    return one.is_final == hold.is_final && is_same_holder(one, hold);
  });
  if (same == holds.end()) return holds.push_back(std::move(hold));
  // The nearer kind names the holder: a worktree before its claim, and that before its branch.
  if (hold.kind < same->kind) std::swap(hold, *same);
  same->since = std::max(same->since, hold.since);
  if (same->who.empty() || (hold.kind == Hold::Kind::claim && !hold.who.empty())) same->who = hold.who;
  if (!same->status.empty()) return;
  same->status = hold.status;
  same->is_finished = hold.is_finished;
}

Holds::Holds(OpenHistory history, const git::Checkout& checkout, const config::Config& config,
             std::string remote_name, workflow::Observer& observer)
    : history_(std::move(history)),
      checkout_(checkout),
      config_(config),
      remote_name_(std::move(remote_name)),
      observer_(observer),
      worktrees_(history_, checkout, config.vocabulary, observer, has_remote()) {}

const git::Remote& Holds::remote() {
  return remote_ ? *remote_ : remote_.emplace(checkout_, remote_name_, config_.remote_timeout);
}

const git::Refs& Holds::refs() { return refs_ ? *refs_ : refs_.emplace(remote().refs()); }

void Holds::unless_unfetched(const std::function<void()>& ask) {
  try {
    ask();
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::unfetched) throw;
    if (!std::exchange(lacks_objects_, true)) observer_.notify({workflow::Notice::Kind::unfetched_holds});
  }
}

const std::map<std::string, Claim>& Holds::claims() {
  if (claims_) return *claims_;
  renamed_claims_.clear();
  by_former_id_.clear();
  std::map<std::string, Claim> read = read_claims(checkout_, refs());
  unless_unfetched([&] { follow_claims(history_(), refs(), read); });
  for (auto& [name, claim] : claims_.emplace(std::move(read))) {
    claim.is_over = claim.is_over || disowned_.contains(claim.hash);
    if (claim.id_on_trunk != claim.id && !ticket::includes(claim.former_ids, claim.id_on_trunk))
      renamed_claims_.emplace(claim.id_on_trunk, &claim);
    for (const std::string& id : claim.id.empty() ? std::vector<std::string>() : claim.former_ids)
      by_former_id_.emplace(id, &claim);
    if (!claim.id.empty() && !claim.title.empty()) renamed_claims_.emplace(title_key(claim.title), &claim);
  }
  return *claims_;
}

const Claim* Holds::claim_on(std::string_view id) {
  const auto claim = claims().find(claim_name(checkout_, id));
  return claim == claims().end() ? nullptr : &claim->second;
}

// The tickets of one plan can have one title and one time, so theirs must be none of ours.
bool Holds::is_renamed_without_record(const ticket::Identity& theirs, const cache::Row& row) {
  const auto is_here = [&](const store::Snapshot& ours) { return ours.find(theirs.name).has_value(); };
  return theirs.name != row.id &&
         kinship(theirs, ticket::identity_of(row.id, row.summary())) == ticket::Kinship::renamed &&
         !history_().store().query(store::Need::names, is_here);
}

std::vector<std::pair<std::string, const BranchWork*>> Holds::work_on(const cache::Row& row) {
  std::vector<std::pair<std::string, const BranchWork*>> found;
  if (all_work().empty()) return found;
  for (const std::string& name : history::names_of(row)) {
    for (auto [one, end] = all_work().equal_range(name); one != end; ++one) {
      if (history::is_version_of(row, one->second.identity)) found.emplace_back(name, &one->second);
    }
  }
  for (auto [one, end] = all_work().equal_range(title_key(row.brief().title)); one != end; ++one) {
    if (is_renamed_without_record(one->second.identity, row))
      found.emplace_back(one->second.id, &one->second);
  }
  return found;
}

std::vector<const Claim*> Holds::claims_on(const cache::Row& row) {
  std::vector<const Claim*> found;
  if (claims().empty()) return found;
  const auto was_created_alike = [&](const Claim& claim) {
    return claim.created.empty() || ticket::is_same_creation(claim.created, row.details().created);
  };
  for (const std::string& id : history::names_of(row)) {
    // A ticket that has since taken a former ID has claims of its own under it.
    const Claim* claim = claim_on(id);
    if (claim != nullptr && (was_created_alike(*claim) || (id == row.id && !claim->is_stand_in)))
      found.push_back(claim);
    for (auto [one, end] = by_former_id_.equal_range(id); one != end; ++one) {
      if (!one->second->created.empty() && was_created_alike(*one->second)) found.push_back(one->second);
    }
    for (auto [one, end] = renamed_claims_.equal_range(id); one != end; ++one) found.push_back(one->second);
  }
  for (auto [one, end] = renamed_claims_.equal_range(title_key(row.brief().title)); one != end; ++one) {
    const Claim& claim = *one->second;
    if (is_renamed_without_record({claim.id, "", {}, ticket::read_time(claim.created).time, claim.title},
                                  row))
      found.push_back(&claim);
  }
  std::sort(found.begin(), found.end(), [](const Claim* a, const Claim* b) { return a->name < b->name; });
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

bool Holds::is_ours(const Claim& claim) const {
  return !claim.hold.token.empty() && claim.hold.token == claim_token(checkout_.own);
}

void Holds::fetch() {
  // Whether a claim is over depends on every commit since it was made, which a shallow clone may lack.
  const auto lacks_history = [&] {
    return os::status_of_path(checkout_.common + "/shallow") &&
           std::any_of(claims().begin(), claims().end(), [&](const auto& one) {
             const Claim& claim = one.second;
             return !claim.is_over && !claim.trunk.empty() && !history_().objects().get(claim.trunk);
           });
  };
  // Few commits are missing as a rule, and a shallow clone was made to stay small.
  for (const std::size_t deepen_by : {0U, 16U, 256U, 4096U}) {
    if (deepen_by > 0 && !lacks_history()) break;
    try {
      remote().fetch(deepen_by);
    } catch (const Error& error) {
      throw error.with_hint(std::string(ticket::trim(text_of("{}\n{}", error.hint(), way_without_remote))));
    }
    if (deepen_by > 0) history_().forget_graph();
    refs_.reset();
    claims_.reset();
    work_.reset();
    has_exact_times_ = false;
  }
}

bool Holds::refs_are(const std::vector<git::Swap>& swaps, std::string git::Swap::*state) {
  return std::all_of(swaps.begin(), swaps.end(), [&](const git::Swap& swap) {
    const auto claim = claims().find(swap.name);
    return (claim == claims().end() ? "" : claim->second.hash) == swap.*state;
  });
}

void Holds::drop(std::vector<git::Swap> swaps) {
  // Some hosts refuse to delete a ref, and there a mark takes the claim's place.
  for (const bool deletes : {true, false}) {
    for (git::Swap& swap : swaps) swap.wanted = deletes ? "" : write_release(checkout_);
    const std::optional<Error> refusal = remote().push(swaps, swaps.size());
    if (!refusal && remote().pushes_where_it_fetches()) return;
    fetch();
    std::erase_if(swaps, [&](const git::Swap& swap) { return refs_are({swap}, &git::Swap::wanted); });
    if (swaps.empty()) return;
    if (!deletes || !refs_are(swaps, &git::Swap::expected))
      throw refusal.value_or(remote().pushed_elsewhere());
  }
}

std::set<std::string> Holds::disown(std::set<std::string> hashes) {
  claims_.reset();
  return std::exchange(disowned_, std::move(hashes));
}

// Commits to the holder's branch are signs of work too, whatever they touch, and so are changes to the ticket
// that we lack.
void Holds::add_signs_of_work(const cache::Row& row, Hold& hold) {
  for (const git::Ref& branch : refs().fetched) {
    if (branch.name == hold.branch && (!refs().trunk || branch.name != refs().trunk->name))
      hold.since = std::max(hold.since, branch.time);
  }
  for (const auto& [name, work] : work_on(row)) {
    if (work->is_only_sign || work->hold.who == hold.who) hold.since = std::max(hold.since, work->hold.since);
  }
}

// Whoever has named no remote may not even have git, and must still be able to claim.
std::multimap<std::string, BranchWork, std::less<>> Holds::work_without_remote() {
  try {
    return work_on_loose_branches(history_, checkout_, worktrees_.readable());
  } catch (const Error& error) {
    if (error.kind() == Error::Kind::unfetched) throw;
    observer_.warn(error.during("asking git about other branches"));
    return {};
  }
}

std::multimap<std::string, BranchWork, std::less<>>& Holds::all_work() {
  if (work_) return *work_;
  unless_unfetched([&] {
    work_ = has_remote() ? work_on_branches(history_(), remote().name(), refs()) : work_without_remote();
  });
  return work_ ? *work_ : work_.emplace();
}

bool Holds::is_on_trunk(const Hold& hold) {
  return refs().trunk && hold.where == remote().name() + '/' + refs().trunk->name;
}

bool Holds::has_changed_on_trunk(const cache::Row& row) {
  const auto found = work_on(row);
  return std::any_of(found.begin(), found.end(),
                     [&](const auto& one) { return is_on_trunk(one.second->hold); });
}

void Holds::remark_on_blind_spots() {
  if (!has_remote() || remote().fetches_every_branch() || std::exchange(has_remarked_, true)) return;
  observer_.notify({workflow::Notice::Kind::unseen_branches,
                    "",
                    {text_of("git remote set-branches {} '*'", ticket::shell_word(remote_name_))}});
}

// Everyone commits to the default branch, so there only a change to the ticket is a sign of work on it.
void Holds::date_trunk() {
  if (!refs().trunk) return;

  history::Walk::Ids ids;
  for (const auto& [name, done] : all_work()) {
    if (is_on_trunk(done.hold)) ids.insert(done.id);
  }
  const auto changes = history::last_changes(history_(), refs().trunk->hash, std::move(ids));
  for (auto& [name, done] : all_work()) {
    if (!is_on_trunk(done.hold) || !changes.contains(done.id)) continue;
    done.hold.since = changes.at(done.id).time;
    if (!done.work || done.work->assignee.empty()) done.hold.who = changes.at(done.id).author;
  }
}

void Holds::add_shared(const cache::Row& row, std::vector<Hold>& holds) {
  // Our own claim keeps us from nothing, once we have started the ticket.
  for (const Claim* claim : has_remote() ? claims_on(row) : std::vector<const Claim*>()) {
    if (!claim->is_over && (row.stage() == ticket::Stage::open || !is_ours(*claim)))
      add_hold(holds, claim->hold);
  }
  std::set<std::string_view> places;
  for (const auto& [name, found] : work_on(row)) {
    const auto& [identity, work, hold, id, is_only_sign] = *found;
    if (is_only_sign) continue;
    const bool is_news =
        work ? !work->is_same_as(history::Work::of(row.summary())) : name == row.id || id == name;
    if (is_news && (!work || places.insert(hold.where).second)) add_hold(holds, hold);
  }
}

std::vector<std::vector<Hold>> Holds::on(std::span<const cache::Row> rows, bool exact_times) {
  // What did for a remark will not do for a decision.
  if (lacks_objects_ && history_().objects().promisor().may_fetch()) {
    lacks_objects_ = false;
    claims_.reset();
    work_.reset();
  }
  std::vector<std::vector<Hold>> holds(rows.size());
  if (has_remote() && exact_times && !std::exchange(has_exact_times_, true)) date_trunk();
  worktrees_.add_holds(rows, holds);
  for (std::size_t at = 0; at < rows.size(); ++at) {
    for (Hold& hold : std::exchange(holds[at], {})) add_hold(holds[at], std::move(hold));
    add_shared(rows[at], holds[at]);
    if (!has_remote()) continue;
    for (Hold& hold : holds[at]) add_signs_of_work(rows[at], hold);
  }
  return holds;
}

}  // namespace tk::team
