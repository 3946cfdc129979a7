#include "tk/team/git_past.hpp"

#include <algorithm>

#include "tk/cache/orders.hpp"
#include "tk/git/commits.hpp"
#include "tk/history/past.hpp"
#include "tk/os/path.hpp"
#include "tk/team/git_project.hpp"

namespace tk::team {

std::vector<workflow::Closing> GitPast::closings_of(const std::vector<Row>& rows) {
  std::vector<workflow::Closing> closings;
  closings.reserve(rows.size());
  Ids unknown;
  for (const Row& row : rows) {
    closings.push_back({cache::closing_time(row)});
    const store::UnmergedWork* work = project_.store().unmerged(row.id);
    const bool is_closed_here = work == nullptr || work->finished_in.empty();
    if (is_closed_here && !ticket::read_time(row.details().closed).time) unknown.emplace(row.id);
  }
  if (unknown.empty() || !project_.checkout()) return closings;
  try {
    const auto found = history::closings(project_.history(), std::move(unknown));
    for (std::size_t at = 0; at < rows.size(); ++at) {
      if (const auto closing = found.find(std::string(rows[at].id)); closing != found.end())
        closings[at] = closing->second;
    }
  } catch (const Error& error) {
    throw error.during("asking git when tickets were closed");
  }
  return closings;
}

std::vector<ticket::Time> GitPast::updates_of(const store::Tickets& tickets, const std::vector<Row>& rows) {
  Ids unknown;
  for (const Row& row : rows) {
    if (!updates_.contains(std::string(row.id))) unknown.emplace(row.id);
  }
  try {
    if (!unknown.empty() && project_.checkout()) {
      auto found = history::updates(project_.history(), store::Names(tickets, rows), std::move(unknown));
      const auto count =
          std::count_if(found.begin(), found.end(), [](const auto& one) { return one.second.is_at_latest; });
      if (count > 0)
        project_.notify({.kind = Notice::Kind::unknown_updates, .count = static_cast<std::size_t>(count)});
      updates_.merge(found);
    }
  } catch (const Error& error) {
    throw error.during("asking git when tickets were updated");
  }
  std::vector<ticket::Time> times;
  times.reserve(rows.size());
  for (const Row& row : rows) {
    const auto update = updates_.find(std::string(row.id));
    const ticket::Time mtime(std::chrono::floor<std::chrono::microseconds>(
        std::chrono::nanoseconds(std::int64_t{row.entry->mtime})));
    times.push_back(update != updates_.end() ? update->second.time : mtime);
    if (tickets.unmerged(row.id) != nullptr) times.back() = std::max(times.back(), mtime);
  }
  return times;
}

workflow::NamingCommits GitPast::commits_naming(const store::Names& names) {
  return project_.checkout() ? history::commits_naming(project_.history(), names) : workflow::NamingCommits();
}

GitPast::Ids GitPast::named_by_code(const store::Names& names, const std::string& path) {
  Ids ids;
  const auto place = project_.checkout();
  if (!place) return ids;
  const auto add = [&](std::string_view text, ticket::Passage passage) {
    for (const std::string_view id : names.in(text, passage)) ids.emplace(id);
  };
  const std::string below = os::relative_path(place->top, path);
  git::Grep lines = project_.grep({""}, {below});
  if (const auto head = project_.history().head()) {
    project_.objects().promisor().need_history(*head);
    // A merge changes all that it brings in, which says nothing of the ticket that it names.
    for (git::CommitList commits(*place, {"--no-merges", *head}, {below});
         const auto commit = commits.next();)
      add(commit->message, ticket::Passage::message);
  }
  while (const auto line = lines.next()) {
    if (!history::is_ticket_path(*place, line->path)) add(line->text, ticket::Passage::other);
  }
  return ids;
}

ticket::Renames GitPast::guess_renames(const Ids& ids, std::size_t most_commits) {
  ticket::Renames renames;
  try {
    const auto ask = [&] { renames = history::ids_today(project_.history(), ids, most_commits); };
    // A look at the last few commits is only for a hint.
    if (!ids.empty() && project_.checkout())
      most_commits <= workflow::recent_commits ? project_.objects().promisor().without_fetching(ask) : ask();
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::git && error.kind() != Error::Kind::unfetched)
      throw;  // Otherwise there is no history to go by.
  }
  std::erase_if(renames,
                [&](const auto& one) { return !project_.store().read_file(Id(one.second)).exists(); });
  return renames;
}

}  // namespace tk::team
