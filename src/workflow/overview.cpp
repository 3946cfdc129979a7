#include "tk/workflow/overview.hpp"

#include "tk/workflow/readiness.hpp"

namespace tk::workflow {
namespace {

std::vector<Count> largest_first(const std::map<std::string_view, std::size_t>& tally) {
  std::vector<Count> counts;
  counts.reserve(tally.size());
  for (const auto& [name, tickets] : tally) counts.push_back({std::string(name), tickets});
  std::stable_sort(counts.begin(), counts.end(),
                   [](const Count& a, const Count& b) { return a.tickets > b.tickets; });
  return counts;
}

}  // namespace

Relations relations_of(const Snapshot& snapshot, const Id& id, const ticket::Summary& summary) {
  Relations relations;
  const auto named = [&](const std::string& other) {
    return Related{other, snapshot.referent(other), snapshot.follow(other).has_value()};
  };
  relations.parent = snapshot.referent(summary.parent);
  for (const std::string& blocker : summary.blockers) {
    Related related = named(blocker);
    (related.row && related.row->is_finished() ? relations.finished_blockers : relations.blockers)
        .push_back(std::move(related));
  }
  for (const Row& row : snapshot.referrers(store::Relation::blocker, id.text())) {
    if (!row.is_finished()) relations.blocking.push_back({std::string(row.id), row});
  }
  for (const Row& row : snapshot.referrers(store::Relation::parent, id.text()))
    relations.children.push_back({std::string(row.id), row});
  for (const std::string& link : summary.links) relations.linked.push_back(named(link));
  return relations;
}

Board board_of(Project& project, const Snapshot& snapshot, const Criteria& criteria) {
  Board board;
  Readiness readiness(snapshot, project.conduct(snapshot));
  for (const Row& row : list(project, snapshot, {.criteria = criteria}).rows) {
    board.at(static_cast<std::size_t>(readiness.state_of(row))).push_back(row);
  }
  for (std::vector<Row>& rows : board) {
    const bool closed = &rows == &board[static_cast<std::size_t>(State::closed)];
    store::sort_rows(rows, closed ? store::SortKey::closed : store::SortKey::priority, closed, calendar());
  }
  return board;
}

Statistics statistics_of(const std::vector<Row>& rows) {
  std::map<std::pair<ticket::Stage, std::string_view>, std::size_t> statuses;
  std::map<int, std::size_t> priorities;
  std::map<std::string_view, std::size_t> types;
  std::map<std::string_view, std::size_t> assignees;
  Statistics statistics;
  statistics.total = rows.size();
  for (const Row& row : rows) {
    const cache::Details details = row.details();
    ++statuses[{row.stage(), details.status}];
    ++priorities[row.priority()];
    ++types[details.type];
    ++(details.assignee.empty() ? statistics.unassigned : assignees[details.assignee]);
  }
  for (const auto& [status, tickets] : statuses)
    statistics.statuses.push_back({std::string(status.second), tickets});
  for (const auto& [priority, tickets] : priorities)
    statistics.priorities.push_back({std::to_string(priority), tickets});
  statistics.types = largest_first(types);
  statistics.assignees = largest_first(assignees);
  return statistics;
}

}  // namespace tk::workflow
