#include "tk/workflow/reading/graph.hpp"

#include <unordered_set>

namespace tk::workflow {

Graph::Graph(const Tickets& tickets, std::vector<Row> rows, Relation relation) : rows_(std::move(rows)) {
  nodes_.reserve(rows_.size());
  for (Node node = 0; node < size(); ++node) nodes_.emplace(rows_[node].id, node);
  const auto add = [&](std::string_view reference) {
    auto target = find(reference);
    if (const auto row = target ? std::nullopt : tickets.find(reference)) target = find(row->id);
    if (target) targets_.push_back(*target);
  };
  for (const Row& row : rows_) {
    starts_.push_back(targets_.size());
    const cache::Brief brief = row.brief();
    if (relation == Relation::parent) {
      add(brief.parent);
    } else {
      for (const std::string_view blocker : brief.blockers) add(blocker);
    }
  }
  starts_.push_back(targets_.size());
}

Graph::Graph(std::vector<Row> rows, const std::vector<std::vector<Node>>& targets)
    : rows_(std::move(rows)), starts_{0} {
  for (const std::vector<Node>& some : targets) {
    targets_.insert(targets_.end(), some.begin(), some.end());
    starts_.push_back(targets_.size());
  }
}

Graph Graph::reached_from(const Tickets& tickets, std::vector<Row> rows, Relation relation) {
  std::unordered_set<std::string_view> seen;
  for (const Row& row : rows) seen.insert(row.id);
  for (std::size_t next = 0; next < rows.size(); ++next) {
    for (const std::string_view id : rows[next].references(relation)) {
      if (const auto row = tickets.find_valid(id); row && seen.insert(row->id).second) rows.push_back(*row);
    }
  }
  return {tickets, std::move(rows), relation};
}

std::optional<Graph::Node> Graph::find(std::string_view id) const {
  const auto found = nodes_.find(id);
  return found == nodes_.end() ? std::nullopt : std::optional(found->second);
}

// A depth-first walk finds one cycle for each edge that leads back into its path. Those can
// overlap so much that printing them is quadratic, so past a budget only cycles that share no
// ticket with a reported one are kept.
std::vector<std::vector<Row>> Graph::cycles() const {
  constexpr std::size_t unseen = SIZE_MAX;
  constexpr std::size_t finished = SIZE_MAX - 1;
  struct Step {
    Node node;
    std::size_t next_target;
  };
  std::vector<std::vector<Row>> cycles;
  std::vector<std::size_t> depth(size(), unseen);
  std::vector<Step> path;
  std::size_t budget = 1000 + 4 * (rows_.size() + targets_.size());
  std::size_t reported_below = 0;
  const auto report = [&](std::size_t from) {
    const std::size_t length = path.size() - from;
    if (length > budget && from < reported_below) return;
    budget -= std::min(budget, length);
    reported_below = path.size();
    std::vector<Row>& cycle = cycles.emplace_back();
    for (std::size_t at = from; at < path.size(); ++at) cycle.push_back(rows_[path[at].node]);
    std::rotate(
        cycle.begin(),
        std::min_element(cycle.begin(), cycle.end(), [](const Row& a, const Row& b) { return a.id < b.id; }),
        cycle.end());
  };
  const auto enter = [&](Node node) {
    depth[node] = path.size();
    path.push_back({node, 0});
  };
  for (Node root = 0; root < size(); ++root) {
    if (depth[root] == unseen) enter(root);
    while (!path.empty()) {
      Step& step = path.back();
      if (step.next_target == targets(step.node).size()) {
        depth[step.node] = finished;
        path.pop_back();
        reported_below = std::min(reported_below, path.size());
      } else if (const Node target = targets(step.node)[step.next_target++]; depth[target] == unseen) {
        enter(target);
      } else if (depth[target] != finished) {
        report(depth[target]);
      }
    }
  }
  return cycles;
}

std::string cycle_text(const std::vector<Row>& cycle) {
  std::string text;
  for (const Row& row : cycle) text.append(row.id).append(" -> ");
  return text.append(cycle.front().id);
}

std::vector<Row> connected_to(const Tickets& tickets, const std::vector<Row>& rows, std::string_view id) {
  std::vector<std::vector<Graph::Node>> neighbours(rows.size());
  std::vector<Graph::Node> queue;
  for (const Relation relation : {Relation::blocker, Relation::parent}) {
    const Graph graph(tickets, rows, relation);
    if (const auto start = graph.find(id)) queue = {*start};
    for (Graph::Node node = 0; node < graph.size(); ++node) {
      for (const Graph::Node target : graph.targets(node)) {
        neighbours[node].push_back(target);
        neighbours[target].push_back(node);
      }
    }
  }
  std::vector<bool> reached(rows.size());
  while (!queue.empty()) {
    const Graph::Node node = queue.back();
    queue.pop_back();
    if (!reached[node]) queue.insert(queue.end(), neighbours[node].begin(), neighbours[node].end());
    reached[node] = true;
  }
  std::vector<Row> connected;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    if (reached[at]) connected.push_back(rows[at]);
  }
  return connected;
}

}  // namespace tk::workflow
