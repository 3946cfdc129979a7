#include "tk/team/places.hpp"

#include <algorithm>

#include "tk/git/branches.hpp"
#include "tk/history/past.hpp"
#include "tk/os/directory.hpp"
#include "tk/team/uncommitted.hpp"
#include "tk/ticket/text/sequence.hpp"
#include "tk/workflow/project.hpp"

namespace tk::team {
namespace {

using history::Step;

// Where a place has merged two lines that we have too, what either of them had is not its work.
void drop_what_base_has(history::History& history, const std::string& first, const std::string& other,
                        const std::vector<Step>& since_other, std::vector<Step>& steps) {
  history::Graph& graph = history.graph();
  const history::Commit* root = graph.merge_base(graph.commit(first), std::array{&graph.commit(other)});
  for (Step& step : std::exchange(steps, {})) {
    const auto same = std::find_if(since_other.begin(), since_other.end(),
                                   [&](const Step& one) { return one.id() == step.id(); });
    if (same == since_other.end()) continue;
    const bool other_is_later =
        root != nullptr && step.before != same->before &&
        history::copy_in(history.objects(), root->hash, step.id()) == step.before.front();
    steps.push_back(other_is_later ? *same : step);
  }
}

void follow_with(std::vector<Step>& steps, const std::vector<Step>& later) {
  std::map<std::string, std::size_t> by_id;
  for (std::size_t at = 0; at < steps.size(); ++at) {
    if (steps[at].after) by_id.emplace(steps[at].after.id, at);
  }
  for (const Step& step : later) {
    const auto earlier = by_id.find(step.before.front().id);
    if (earlier == by_id.end()) steps.push_back(step);
    if (earlier != by_id.end()) steps[earlier->second].after = step.after;
  }
  std::erase_if(steps, [](const Step& step) { return step.is_taken_whole(); });
}

}  // namespace

Places::Places(history::History& history, Work work) : history_(history) {
  const git::Checkout& checkout = history.checkout();
  std::vector<Error> faults;
  const std::vector<git::Worktree> worktrees = git::other_worktrees(checkout, faults);
  if (worktrees.empty() && faults.empty() &&
      !git::may_have_other_tips(checkout, {git::branch_of(checkout.own)}))
    return;
  const auto head = history.head();
  if (!head) return;
  add_candidates(worktrees);
  add_committed_steps(*head);

  // After a squash or a cherry-pick, git sees the work as still to come.
  learn_own_changes(*head);
  for (Place& place : places_) {
    const auto has_arrived = [&](const Step& step) {
      const auto [first, end] = own_changes_.equal_range(step.id());
      return std::any_of(first, end, [&](const auto& own) {
        return own.second.step.after == step.after && is_since(own.second, place);
      });
    };
    std::erase_if(place.steps, has_arrived);
    std::erase_if(place.steps_in_turn, has_arrived);
  }
  if (work == Work::committed) return;

  for (const Error& fault : faults) history.observer().warn(fault.during("passing over a worktree"));
  for (const git::Worktree& worktree : worktrees) {
    const auto place = std::find_if(places_.begin(), places_.end(),
                                    [&](const Place& one) { return one.path == worktree.path; });
    if (place != places_.end()) add_uncommitted(*place, worktree);
  }
  // What one has not committed may build on commits that come by way of another.
  std::stable_partition(places_.begin(), places_.end(),
                        [](const Place& place) { return place.is_default || !place.fork.commits.empty(); });
}

void Places::add_candidates(const std::vector<git::Worktree>& worktrees) {
  const std::vector<git::Branch> branches = git::branches(history_.checkout());
  std::set<std::string> checked_out;
  for (const git::Worktree& worktree : worktrees) {
    const std::string name = git::branch_of(worktree.git_directory);
    const auto branch = std::find_if(branches.begin(), branches.end(), [&](const git::Branch& one) {
      return one.is_local && one.name == name;
    });
    if (branch != branches.end() && checked_out.insert(name).second) {
      places_.push_back(
          {name, worktree.path, branch->author, branch->time, branch->is_default, branch->hash});
    } else if (const auto commit = history_.objects().get(worktree.head)) {
      places_.push_back(
          {worktree.path, worktree.path, commit->author(), commit->time(), false, commit->hash});
    }
  }
  std::sort(places_.begin(), places_.end(), [](const Place& a, const Place& b) { return a.name < b.name; });
  const ticket::Time oldest = workflow::now() - branch_is_forgotten_after;
  for (const git::Branch& branch : branches) {
    if ((branch.is_default || branch.time >= oldest) &&
        !(branch.is_local && checked_out.contains(branch.name)))
      places_.push_back({branch.name, "", branch.author, branch.time, branch.is_default, branch.hash});
  }
  std::stable_partition(places_.begin(), places_.end(), [](const Place& place) { return place.is_default; });
}

void Places::add_committed_steps(const std::string& head) {
  std::vector<std::string> tips{head};
  for (const Place& place : places_) tips.push_back(place.tip);
  const auto defaults =
      std::count_if(places_.begin(), places_.end(), [](const Place& place) { return place.is_default; });
  std::vector<history::Fork> forks = forks_of(history_.graph(), tips, static_cast<std::size_t>(defaults) + 1);

  std::vector<git::Range> ranges;
  for (std::size_t at = 0; at < places_.size(); ++at) {
    const history::Fork& fork = places_[at].fork = std::move(forks[at + 1]);
    for (const std::string& base : fork.bases) ranges.push_back({base, places_[at].tip});
    if (fork.bases_in_turn == fork.bases) continue;
    for (const std::string& base : fork.bases_in_turn) ranges.push_back({base, places_[at].tip});
  }
  std::vector<std::vector<Step>> all = history_.tickets_over_each(ranges);
  auto next = all.begin();
  const auto steps_since = [&](const std::vector<std::string>& bases) {
    std::vector<Step> steps = bases.empty() ? std::vector<Step>() : std::move(*next++);
    for (std::size_t at = 1; at < bases.size(); ++at)
      drop_what_base_has(history_, bases.front(), bases[at], *next++, steps);
    return steps;
  };
  const bool is_shallow = os::status_of_path(history_.checkout().common + "/shallow").has_value();
  std::vector<std::string> out_of_reach;
  for (Place& place : places_) {
    // One that shares no commit with us is another project's, as `gh-pages` is.
    if (place.fork.bases.empty() && !place.fork.commits.empty() && is_shallow)
      out_of_reach.push_back(place.name);
    if (place.fork.bases.empty()) place.fork.commits.clear();
    place.steps = steps_since(place.fork.bases);
    place.steps_in_turn =
        place.fork.bases_in_turn == place.fork.bases ? place.steps : steps_since(place.fork.bases_in_turn);
    if (place.fork.bases.empty()) place.steps_in_turn.clear();
  }
  if (out_of_reach.empty()) return;
  history_.observer().warn(
      refused("this shallow clone has no commit that is shared with ours",
              "`git fetch --unshallow` would get the rest.")
          .during(text_of("passing over {}{}", out_of_reach.front(),
                          out_of_reach.size() > 1 ? text_of(" and {} more", out_of_reach.size() - 1) : "")));
}

void Places::learn_own_changes(const std::string& head) {
  history::Walk::Ids ids;
  std::uint32_t oldest = UINT32_MAX;
  std::vector<history::CommitRange> lines{{head}};
  for (const Place& place : places_) {
    if (place.steps.empty()) continue;
    for (const Step& step : place.steps) ids.insert({step.id(), step.before.front().id});
    for (const std::string& hash : place.fork.commits)
      oldest = std::min(oldest, history_.graph().commit(hash).committed);
    if (place.is_default) lines.push_back({.tip = place.tip, .only = &place.fork.commits});
  }
  if (ids.empty()) return;
  const auto is_too_old = [&](const history::Visit& visit) { return visit.commit->committed < oldest; };
  for (const history::CommitRange& line : lines) {
    history::Walk walk(history_, line, &ids, history::Walk::Renames::ignore);
    for (auto visits = walk.next(); !std::all_of(visits.begin(), visits.end(), is_too_old);
         visits = walk.next()) {
      for (const history::Visit& visit : visits) {
        for (const Step& step : visit.steps) {
          if (!step.is_taken_whole()) own_changes_.emplace(step.id(), Change{visit.commit, step});
        }
      }
    }
  }
}

bool Places::is_since(const Change& change, const Place& place) const {
  history::Graph& graph = history_.graph();
  const auto is_in = [&](const std::string& base) {
    return graph.is_ancestor(*change.commit, graph.commit(base));
  };
  return !place.fork.bases.empty() && !place.fork.commits.contains(change.commit->hash) &&
         std::none_of(place.fork.bases.begin(), place.fork.bases.end(), is_in);
}

std::vector<ticket::Stage> Places::stages_entered_here(const Place& place, const std::string& id) const {
  std::vector<ticket::Stage> stages;
  for (auto [one, end] = own_changes_.equal_range(id); one != end; ++one) {
    const Step& step = one->second.step;
    const auto stage = history_.copies().stage(step.after);
    if (stage && enters_stage(history_.copies(), step) && is_since(one->second, place))
      stages.push_back(*stage);
  }
  return stages;
}

void Places::add_uncommitted(Place& place, const git::Worktree& worktree) {
  try {
    place.uncommitted = uncommitted_in(history_, worktree, place.tip);
  } catch (const Error& error) {
    return history_.observer().warn(error.during("passing over the files of " + worktree.path));
  }

  for (const Step& step : place.uncommitted) {
    if (!step.after) continue;
    const auto changed = history_.copies().file(step.after).status.stamp.mtime;
    place.time = std::max<ticket::Time>(place.time, std::chrono::floor<std::chrono::microseconds>(changed));
  }
  follow_with(place.steps, place.uncommitted);
  follow_with(place.steps_in_turn, place.uncommitted);
}

}  // namespace tk::team
