#include "tk/workflow/checking/deadlock.hpp"

#include <set>
#include <unordered_set>

#include "tk/ticket/text/text.hpp"
#include "tk/workflow/reading/graph.hpp"
#include "tk/workflow/reading/readiness.hpp"

namespace tk::workflow {
namespace {

using Node = Graph::Node;

// Each ticket is two events, and an edge leads to what must happen first.
Node start_of(Node ticket) { return ticket * 2; }
Node close_of(Node ticket) { return ticket * 2 + 1; }

Graph events_of(const Tickets& tickets, const Policy& policy, const Graph& blockers, const Graph& parents) {
  Ancestry ancestry(tickets);
  std::vector<Row> rows;
  std::vector<std::vector<Node>> edges(std::size_t{blockers.size()} * 2);
  for (Node ticket = 0; ticket < blockers.size(); ++ticket) {
    rows.insert(rows.end(), 2, blockers.row(ticket));
    edges[close_of(ticket)].push_back(start_of(ticket));
    for (const Node blocker : blockers.targets(ticket)) {
      const bool holds_start = is_handed_down(ancestry, policy, blockers.row(ticket), blockers.row(blocker));
      edges[holds_start ? start_of(ticket) : close_of(ticket)].push_back(close_of(blocker));
    }
    for (const Node parent : parents.targets(ticket)) {
      edges[start_of(ticket)].push_back(start_of(parent));
      if (policy.closes_after_children()) edges[close_of(parent)].push_back(close_of(ticket));
    }
  }
  return {std::move(rows), edges};
}

// The unfinished tickets whose start or close the start of `first` waits for.
std::vector<Row> awaited_by(const Tickets& tickets, const Row& first) {
  std::vector<std::pair<Row, bool>> queue;
  std::set<std::pair<std::string_view, bool>> seen;
  const auto add = [&](const std::optional<Row>& row, bool closes) {
    if (row && !row->is_finished() && seen.emplace(row->id, closes).second) queue.emplace_back(*row, closes);
  };
  add(first, true);
  std::vector<Row> rows;
  for (std::size_t next = 0; next < queue.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows
    const auto [row, closes] = queue[next];
    if (closes) {
      add(row, false);
      for (const Row& child : tickets.referrers(Relation::parent, row.id, Scope::live)) add(child, true);
    } else {
      rows.push_back(row);
      add(tickets.find_valid(row.brief().parent), false);
      for (const std::string_view blocker : row.brief().blockers) add(tickets.find_valid(blocker), true);
    }
  }
  return rows;
}

}  // namespace

std::vector<Deadlock> deadlocks(const Tickets& tickets, const Policy& policy, std::vector<Row> rows) {
  // One that neither names nor is named by another is in no ring.
  std::unordered_set<const cache::Entry*> related;
  for (const Row& row : rows) {
    for (const Relation relation : {Relation::parent, Relation::blocker}) {
      for (const std::string_view name : row.references(relation)) {
        if (const auto other = tickets.find(name); other && !other->is_finished())
          related.insert({row.entry, other->entry});
      }
    }
  }
  std::erase_if(rows, [&](const Row& row) { return !related.contains(row.entry); });
  const Graph blockers(tickets, rows, Relation::blocker);
  std::vector<Deadlock> found;
  std::set<std::pair<std::string_view, std::string_view>> seen;
  for (const std::vector<Row>& ring :
       events_of(tickets, policy, blockers, Graph(tickets, rows, Relation::parent)).cycles()) {
    std::optional<Deadlock> deadlock;
    bool has_family = false;
    for (std::size_t at = 0; at < ring.size(); ++at) {
      const std::string_view from = ring[at].id;
      const std::string_view to = ring[(at + 1) % ring.size()].id;
      if (from == to) continue;
      const bool blocks =
          ticket::includes(blockers.targets(blockers.find(from).value()), blockers.find(to).value());
      if (blocks && !deadlock) deadlock = {from, to};
      has_family = has_family || !blocks;
    }
    // A ring of blockers alone, or of parents alone, is a plain cycle.
    if (deadlock && has_family && seen.emplace(deadlock->id, deadlock->blocker).second)
      found.push_back(*deadlock);
  }
  return found;
}

void warn_of_deadlocks(Project& project, const Id& id) {
  const Policy& policy = project.policy();
  if (!policy.can_deadlock()) return;
  const auto found = project.store().query(Need::contents, [&](const Tickets& tickets) {
    const auto row = tickets.find_valid(id.text());
    return row ? deadlocks(tickets, policy, awaited_by(tickets, *row)) : std::vector<Deadlock>();
  });
  for (const Deadlock& deadlock : found)
    project.notify({Notice::Kind::deadlock,
                    std::string(deadlock.id),
                    {std::string(deadlock.blocker), deadlock.fix().command()}});
}

}  // namespace tk::workflow
