#include "tk/team/branches.hpp"

#include "tk/git/branches.hpp"
#include "tk/team/places.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/project.hpp"

namespace tk::team {
namespace {

struct Branch {
  const git::Ref* ref;
  /// As the user knows it.
  std::string name;
  bool is_trunk = false;
};

std::vector<Branch> branches_in_use(const std::string& remote, const git::Refs& refs) {
  std::vector<Branch> branches;
  if (refs.trunk) branches.push_back({&*refs.trunk, remote + '/' + refs.trunk->name, true});
  const ticket::Time oldest = workflow::now() - branch_is_forgotten_after;
  const auto add = [&](const git::Ref& ref, std::string name) {
    if (ref.time >= oldest && (!refs.trunk || ref.hash != refs.trunk->hash))
      branches.push_back({&ref, std::move(name)});
  };
  for (const git::Ref& ref : refs.fetched) add(ref, remote + '/' + ref.name);
  for (const git::Ref& ref : refs.local) add(ref, ref.name);
  return branches;
}

using AllWork = std::multimap<std::string, BranchWork, std::less<>>;

Hold hold_of(const Branch& branch, const std::string& status, const std::string& assignee, bool is_finished) {
  const git::Ref& ref = *branch.ref;
  return {Hold::Kind::branch,
          branch.name,
          assignee.empty() ? ref.author : assignee,
          ref.time,
          status,
          ref.name,
          "",
          is_finished,
          branch.is_trunk && is_finished};
}

void add_work(history::Copies& copies, const Branch& branch, const history::Step& step, AllWork& all) {
  const history::Copy& before = step.before.front();
  const history::Excerpt after = copies.excerpt(step.after);
  if (!after.work) return;
  const history::Excerpt& earlier = before ? copies.excerpt(before) : after;
  const bool is_only_sign =
      !after.work->is_taken() || (before && earlier.work && earlier.work->is_same_as(*after.work));
  if (is_only_sign && (!before || (!branch.is_trunk && !after.work->is_taken()))) return;

  const Hold hold = hold_of(branch, after.work->status.word, after.work->assignee, after.work->is_finished());
  std::vector<std::string> names = after.identity.former_ids;
  ticket::add_once(names, step.after.id);
  ticket::add_once(names, earlier.identity.name);
  names.push_back(title_key(after.identity.title));
  for (const std::string& name : names)
    all.emplace(name, BranchWork{name == earlier.identity.name ? earlier.identity : after.identity,
                                 after.work, hold, step.after.id, is_only_sign});
}

}  // namespace

AllWork work_on_branches(history::History& history, const std::string& remote, const git::Refs& refs) {
  AllWork all;
  const auto head = history.head();
  if (!head) return all;
  std::vector<Branch> branches = branches_in_use(remote, refs);
  std::vector<std::string> tips;
  tips.reserve(branches.size());
  for (const Branch& branch : branches) tips.push_back(branch.ref->hash);
  auto points = history.fork_points(*head, refs.trunk ? refs.trunk->hash : "", tips);
  const bool knows_trunk_base = refs.trunk && points.contains(refs.trunk->hash);
  // A shallow clone may not have the commit that a branch left us at. Then all that differs from us counts.
  for (const std::string& tip : tips) points.emplace(tip, *head);
  std::erase_if(branches,
                [&](const Branch& branch) { return points.at(branch.ref->hash) == branch.ref->hash; });

  std::vector<git::Range> ranges;
  ranges.reserve(branches.size());
  for (const Branch& branch : branches) ranges.push_back({points.at(branch.ref->hash), branch.ref->hash});
  const std::vector<std::vector<history::Step>> steps = history.tickets_over_each(ranges);
  for (std::size_t at = 0; at < branches.size(); ++at) {
    for (const history::Step& step : steps[at]) {
      if (step.after) add_work(history.copies(), branches[at], step, all);
      // A deletion or a rename counts once it has landed, since a claim under the old ID would keep nobody
      // from the new. With no base, our own new tickets would look deleted.
      const history::Copy& before = step.before.front();
      if (!before || before.id == step.after.id || !branches[at].is_trunk || !knows_trunk_base) continue;
      Hold hold =
          hold_of(branches[at], step.after ? "renamed to " + step.after.id : "deleted", "", !step.after);
      hold.is_final = true;
      all.emplace(before.id,
                  BranchWork{history.copies().excerpt(before).identity, std::nullopt, hold, step.id()});
    }
  }
  return all;
}

AllWork work_on_loose_branches(const OpenHistory& history, const git::Checkout& checkout,
                               const std::vector<git::Worktree>& worktrees) {
  AllWork all;
  std::vector<std::string> checked_out{git::branch_of(checkout.own)};
  for (const git::Worktree& worktree : worktrees)
    checked_out.push_back(git::branch_of(worktree.git_directory));
  if (!git::may_have_other_tips(checkout, checked_out)) return all;
  const Places places(history(), Places::Work::committed);
  for (const Place& place : places.all()) {
    if (std::any_of(worktrees.begin(), worktrees.end(), [&](const git::Worktree& one) {
          return one.path == place.path || one.rebased_from == place.tip;
        }))
      continue;
    const git::Ref ref{place.name, place.tip, place.time, place.who, ""};
    for (const history::Step& step : place.steps) {
      if (step.after) add_work(history().copies(), {&ref, place.name}, step, all);
    }
  }
  return all;
}

}  // namespace tk::team
