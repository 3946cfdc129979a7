#include "tk/team/place_logs.hpp"

#include <algorithm>

#include "tk/ticket/text/sequence.hpp"

namespace tk::team {
namespace {

using history::LogEntry;

const Everywhere& places_of(GitProject& project) {
  static_cast<void>(project.objects());
  if (project.everywhere() == nullptr)
    throw invalid("a bare repository has no files to merge into",
                  "Use --everywhere in a worktree, or name a range.");
  return *project.everywhere();
}

// A place knows a ticket by any ID that it has had.
history::Walk::Ids all_names(GitProject& project, const history::Walk::Ids& ids) {
  return project.store().query(Need::names, [&](const Snapshot& snapshot) {
    history::Walk::Ids names = ids;
    for (const std::string& id : ids) {
      const auto row = snapshot.find_valid(id);
      for (std::string& name : row ? history::names_of(*row) : std::vector<std::string>())
        names.insert(std::move(name));
    }
    return names;
  });
}

std::map<std::string, std::vector<std::string>> conflicts_with(
    const Overlay& overlay, const Place& place, const std::optional<history::Walk::Ids>& only) {
  std::map<std::string, std::vector<std::string>> conflicts;
  for (const auto& [id, file] : overlay.files) {
    if (!file.work.conflicts.empty() && ticket::includes(file.work.places, place.name) &&
        (!only || only->contains(id)))
      conflicts.emplace(id, file.work.conflicts);
  }
  return conflicts;
}

std::vector<LogEntry> log_of(history::History& history, const Place& place, history::LogRequest request) {
  std::vector<LogEntry> entries;
  for (const history::Step& step : place.uncommitted) {
    if (!request.authors.empty() || (request.only && !request.only->contains(step.id()))) continue;
    const ticket::Time time = step.after ? std::chrono::floor<std::chrono::microseconds>(
                                               history.copies().file(step.after).status.stamp.mtime)
                                         : workflow::now();
    auto change = change_in(history.copies(), step, history.store().vocabulary());
    if (change && time >= request.since)
      entries.push_back({"", "", time, "Uncommitted changes", std::move(*change)});
  }
  request.span = {.tip = place.tip, .only = &place.fork.commits};
  for (LogEntry& entry :
       place.fork.commits.empty() ? std::vector<LogEntry>() : history::log(history, request))
    entries.push_back(std::move(entry));
  for (LogEntry& entry : entries) entry.place = place.name;
  return entries;
}

}  // namespace

std::vector<Review> reviews_of(GitProject& project, const std::optional<history::Walk::Ids>& only) {
  std::vector<Review> reviews;
  const Everywhere& all = places_of(project);
  history::History& history = project.history();
  const auto names = only ? std::optional(all_names(project, *only)) : std::nullopt;
  for (std::size_t at = 0; at < all.changes.size(); ++at) {
    Review review{.place = &all.places.all()[at], .changes = all.changes[at]};
    std::erase_if(review.changes,
                  [&](const history::TicketChange& change) { return names && !names->contains(change.id); });
    if (review.changes.empty()) continue;
    std::set<std::string> people;
    for (const std::string& hash : review.place->fork.commits)
      people.insert(history.author_of(history.graph().commit(hash)));
    for (const history::Step& step : review.place->uncommitted) {
      const auto change = change_in(history.copies(), step, project.vocabulary());
      if (!change) continue;
      review.is_committed = false;
      for (const ticket::Difference& one : change->differences) {
        if (ticket::key_of(one.part.name) == ticket::Key::assignee && !one.to.text.empty())
          people.insert(one.to.text);
      }
    }
    if (all.overlay) review.conflicts = conflicts_with(*all.overlay, *review.place, names);
    review.people.assign(people.begin(), people.end());
    reviews.push_back(std::move(review));
  }
  std::stable_sort(reviews.begin(), reviews.end(),
                   [](const Review& a, const Review& b) { return a.place->time > b.place->time; });
  return reviews;
}

std::vector<std::vector<LogEntry>> logs_everywhere(GitProject& project, history::LogRequest request) {
  history::LogRequest own = request;
  bool is_here = true;
  project.look_everywhere();
  if (request.typed) {
    const auto match = project.store().match(*request.typed);
    const std::string id = match ? match->text() : *request.typed;
    const store::UnmergedWork* work = project.store().unmerged(id);
    if (work != nullptr) own.typed = work->id_here;
    is_here = work == nullptr || !work->id_here.empty();
    request.only =
        request.only && !request.only->contains(id) ? history::Walk::Ids{} : history::Walk::Ids{id};
    request.typed.reset();
  }
  if (request.only) request.only = all_names(project, *request.only);
  if (own.only) own.only = all_names(project, *own.only);
  project.look_here();

  std::vector<std::vector<LogEntry>> logs(1);
  if (is_here) logs.front() = history::log(project.history(), own);
  for (const Place& place : places_of(project).places.all())
    logs.push_back(log_of(project.history(), place, request));
  // Of commits of one second, those that build on others are to come first.
  std::reverse(logs.begin(), logs.end());
  return logs;
}

}  // namespace tk::team
