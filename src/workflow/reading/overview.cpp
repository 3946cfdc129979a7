#include "tk/workflow/reading/overview.hpp"

#include <map>
#include <set>

#include "tk/workflow/reading/mentions.hpp"
#include "tk/workflow/reading/order.hpp"
#include "tk/workflow/reading/readiness.hpp"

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

Relations relations_of(Project& project, const Snapshot& tickets, const Row& row) {
  Relations relations;
  if (!row.is_valid()) return relations;
  if (row.stage() == ticket::Stage::open)
    relations.deferred_until = Readiness(tickets, project.policy(tickets)).deferred_until(row);
  for (const std::string_view name : row.references(Relation::parent))
    relations.parent.push_back({name, tickets.find(name)});
  for (const std::string_view name : row.references(Relation::link))
    relations.linked.push_back({name, tickets.find(name)});
  for (const std::string_view name : row.references(Relation::blocker)) {
    const auto blocker = tickets.find(name);
    (frees_others(tickets, blocker) ? relations.finished_blockers : relations.blockers)
        .push_back({name, blocker});
  }
  if (project.sees_everywhere() && !row.is_finished())
    relations.to_merge = Readiness(tickets, project.policy(tickets)).waits_of(row).to_merge;
  for (const Row& other : tickets.referrers(Relation::blocker, row.id, Scope::live)) {
    if (!other.is_finished()) relations.blocking.push_back({other.id, other});
  }
  std::vector<Row> children = tickets.referrers(Relation::parent, row.id, Scope::all);
  sort_as_configured(project, tickets, children);
  for (const Row& child : children) relations.children.push_back({child.id, child});
  return relations;
}

void add_mentions(Project& project, const Snapshot& tickets, const Row& row, Relations& relations) {
  const store::Names names(tickets, {&row, 1});
  for (const ProseMention& mention : mentions_in_prose(tickets, row, names, Scope::live))
    relations.mentioned_by.push_back({mention.row.id, mention.row});
  relations.commits = commits_to_show(project, names)[std::string(row.id)];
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

std::vector<Count> counts_of(const std::vector<ticket::Value>& values) {
  std::map<std::string, std::size_t> tally;
  for (const ticket::Value& value : values) {
    if (value.items.empty()) ++tally[value.text];
    for (const std::string& item : std::set(value.items.begin(), value.items.end())) ++tally[item];
  }
  std::vector<Count> counts;
  counts.reserve(tally.size());
  for (const auto& [name, tickets] : tally) counts.push_back({name, tickets});
  std::stable_sort(counts.begin(), counts.end(),
                   [](const Count& a, const Count& b) { return a.tickets > b.tickets; });
  return counts;
}

}  // namespace tk::workflow
