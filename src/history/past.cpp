#include "tk/history/past.hpp"

#include "tk/history/diff.hpp"

namespace tk::history {
namespace {

// Shows `look` each step that is not a merge's taking of a parent's file, until no ticket is wanted any more.
void walk_changes(History& history, Walk& walk, const Walk::Ids& wanted,
                  const std::function<void(const Commit&, const Step&)>& look) {
  while (!wanted.empty()) {
    std::vector<Visit> visits = walk.next();
    if (visits.empty()) return;
    std::vector<Copy> files;
    for (Visit& visit : visits) {
      std::erase_if(visit.steps, [](const Step& step) { return step.is_taken_whole(); });
      for (const Step& step : visit.steps) {
        files.insert(files.end(), step.before.begin(), step.before.end());
        files.push_back(step.after);
      }
    }
    history.copies().expect_excerpts(files);
    for (const Visit& visit : visits) {
      for (const Step& step : visit.steps) look(*visit.commit, step);
    }
  }
}

}  // namespace

bool enters_stage(Copies& copies, const Step& step) {
  const auto stage = copies.stage(step.after);
  return std::none_of(step.before.begin(), step.before.end(),
                      [&](const Copy& copy) { return copies.stage(copy) == stage; });
}

std::map<std::string, workflow::Closing> closings(History& history, Walk::Ids ids) {
  std::map<std::string, workflow::Closing> found;
  const auto head = history.head();
  if (!head) return found;
  Copies& copies = history.copies();
  const std::vector<Step> uncommitted = history.tickets_over(history.range_for(""));
  for (const Step& step : uncommitted) {
    if (step.after && ids.contains(step.id()) && copies.stage(step.before.front()) != ticket::Stage::closed)
      ids.erase(step.id());
  }
  if (ids.empty()) return found;

  Walk walk(history, {*head}, &ids, Walk::Renames::follow, renames_among(uncommitted));
  walk_changes(history, walk, ids, [&](const Commit& commit, const Step& step) {
    if (copies.stage(step.after) == ticket::Stage::closed && enters_stage(copies, step) &&
        ids.erase(step.ticket) > 0)
      found[step.ticket] = {commit.time(), history.graph().is_cut_off(commit)};
  });
  return found;
}

std::map<std::string, workflow::Closing> updates(History& history, const store::Names& names, Walk::Ids ids) {
  std::map<std::string, workflow::Closing> found;
  const auto head = history.head();
  if (!head) return found;
  Copies& copies = history.copies();
  std::vector<Step> uncommitted = history.names_over(history.range_for(""));
  std::erase_if(uncommitted, [&](const Step& step) { return !step.after || !ids.contains(step.id()); });
  std::vector<Copy> files;
  for (const Step& step : uncommitted) files.insert(files.end(), {step.before.front(), step.after});
  copies.expect_files(files);
  for (const Step& step : uncommitted) {
    if (!change_in(copies, step, history.store().vocabulary())) continue;  // It was only touched.
    const auto mtime = copies.file(step.after).status.stamp.mtime;
    const bool is_a_file = mtime.time_since_epoch().count() != 0;
    found[step.id()] = {is_a_file ? std::chrono::floor<std::chrono::microseconds>(mtime) : workflow::now()};
    ids.erase(step.id());
  }
  if (ids.empty()) return found;

  // A rename is a change, so there is never one to follow.
  Walk walk(history, {*head}, &ids, Walk::Renames::ignore);
  for (auto visits = walk.next(); !visits.empty() && !ids.empty(); visits = walk.next()) {
    for (const Visit& visit : visits) {
      const auto settle = [&](std::string_view id, bool is_at_latest) {
        if (ids.erase(std::string(id)) > 0) found[std::string(id)] = {visit.commit->time(), is_at_latest};
      };
      for (const std::string_view id : names.in(visit.commit->message(), ticket::Passage::message))
        settle(id, false);
      for (const Step& step : visit.steps) {
        if (step.after && !step.is_taken_whole())
          settle(step.id(), history.graph().is_cut_off(*visit.commit));
      }
    }
  }
  return found;
}

const Commit* commit_at(History& history, ticket::Time time) {
  const auto head = history.head();
  const Commit* commit = head ? &history.graph().commit(*head) : nullptr;
  while (commit != nullptr && commit->committed_at() >= time && commit->parent_count() > 0)
    commit = &history.graph().commit(*commit->parents.begin());
  return commit;
}

// This needs only the messages, and so has git compare nothing.
workflow::NamingCommits commits_naming(History& history, const store::Names& names) {
  workflow::NamingCommits found;
  const auto head = history.head();
  if (!head) return found;
  Order order(history.graph(), history.graph().commit(*head), std::nullopt);
  while (const Commit* commit = order.next()) {
    if (commit->number % 1024 == 0) history.observer().progress("reading history", commit->number, 0);
    for (const std::string_view id : names.in(commit->message(), ticket::Passage::message))
      found[std::string(id)].push_back({std::string(commit->hash), commit->subject(), commit->time()});
  }
  return found;
}

std::map<std::string, LastChange> last_changes(History& history, const std::string& tip, Walk::Ids ids,
                                               const ticket::Renames& uncommitted) {
  std::map<std::string, LastChange> found;
  if (ids.empty()) return found;
  Walk walk(history, {tip}, &ids, Walk::Renames::follow, uncommitted);
  walk_changes(history, walk, ids, [&](const Commit& commit, const Step& step) {
    const bool only_renames = !step.former_id().empty() && !enters_stage(history.copies(), step);
    if (!only_renames && ids.erase(step.ticket) > 0)
      found[step.ticket] = {commit.time(), history.author_of(commit)};
  });
  return found;
}

StagesById stages_entered(History& history, const CommitRange& span, const Walk::Ids& ids) {
  StagesById stages;
  Walk walk(history, span, &ids, Walk::Renames::follow);
  walk_changes(history, walk, ids, [&](const Commit&, const Step& step) {
    if (const auto stage = history.copies().stage(step.after); stage && enters_stage(history.copies(), step))
      stages[step.ticket].push_back(*stage);
  });
  return stages;
}

// A walk goes backward, and so cannot know a ticket's later IDs until it has passed them. It is then made
// again.
std::vector<Event> events_under(History& history, const CommitRange& span, Walk::Ids ids) {
  std::vector<Event> events;
  for (std::size_t known = 0; known < ids.size();) {
    known = ids.size();
    events.clear();
    Walk walk(history, span, &ids, Walk::Renames::join);
    walk_changes(history, walk, ids, [&](const Commit& commit, const Step& step) {
      events.push_back({&commit, step});
    });
    for (const Event& event : events) ids.insert(event.step.id());
  }
  std::reverse(events.begin(), events.end());
  return events;
}

ticket::Renames later_ids(History& history, const CommitRange& span, const Walk::Ids& ids, Doubt doubt) {
  ticket::Renames later;
  for (const std::string& id : ids) later.emplace(id, id);
  for (const Event& event : events_under(history, span, ids)) {
    const std::string former = event.step.former_id();
    if (former.empty() || (event.step.is_doubtful && doubt == Doubt::refuse)) continue;
    for (auto& [first, latest] : later) {
      if (latest == former) latest = event.step.id();
    }
  }
  std::erase_if(later, [](const auto& one) { return one.first == one.second; });
  return later;
}

ticket::Renames ids_today(History& history, const Walk::Ids& ids, std::size_t most_commits) {
  const auto head = history.head();
  if (!head) return {};
  const ticket::Renames committed = later_ids(history, {*head, "", most_commits}, ids, Doubt::accept);
  ticket::Renames today = committed;
  for (const Step& step : history.tickets_over(history.range_for(""))) {
    const std::string former = step.former_id();
    if (ids.contains(former)) today.emplace(former, step.id());
    for (const auto& [first, latest] : committed) {
      if (latest == former) today[first] = step.id();
    }
  }
  return today;
}

}  // namespace tk::history
