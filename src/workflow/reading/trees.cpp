#include "tk/workflow/reading/trees.hpp"

#include <numeric>
#include <tuple>
#include <unordered_set>

namespace tk::workflow {
namespace {

using Node = Graph::Node;

// A pre-order walk. `below(node)` is asked for a node's children when the node's turn has
// come; `path` marks the nodes from the root down to it.
template <typename Below>
void walk_tree(Node root, std::vector<bool>& path, const Below& below, const TreeVisitor& visit) {
  struct Level {
    Node node;
    std::vector<Node> children;
    std::size_t next = 0;
  };
  std::vector<Level> levels;
  const auto enter = [&](Node node, bool is_last) {
    visit({node, levels.size(), is_last});
    path[node] = true;
    levels.push_back({node, below(node)});
  };
  enter(root, true);
  while (!levels.empty()) {
    Level& level = levels.back();
    if (level.next == level.children.size()) {
      path[level.node] = false;
      levels.pop_back();
    } else {
      const Node child = level.children[level.next++];
      enter(child, level.next == level.children.size());
    }
  }
}

// Each node after all that it leads to, but for edges that close a cycle.
std::vector<Node> post_order(const Graph& graph) {
  std::vector<Node> order;
  std::vector<bool> seen(graph.size());
  std::vector<std::pair<Node, std::size_t>> path{{0, 0}};
  seen[0] = true;
  while (!path.empty()) {
    auto& [node, next] = path.back();
    if (next == graph.targets(node).size()) {
      order.push_back(node);
      path.pop_back();
    } else if (const Node target = graph.targets(node)[next++]; !seen[target]) {
      seen[target] = true;
      path.emplace_back(target, 0);
    }
  }
  return order;
}

struct Levels {
  std::vector<std::size_t> own;      ///< The longest way from the root.
  std::vector<std::size_t> beneath;  ///< The deepest level that the node leads to.
};

Levels levels_of(const Graph& graph) {
  const std::vector<Node> order = post_order(graph);
  std::vector<std::size_t> rank(graph.size());
  for (std::size_t at = 0; at < order.size(); ++at) rank[order[at]] = at;
  Levels levels{std::vector<std::size_t>(graph.size()), {}};
  for (auto node = order.rbegin(); node != order.rend(); ++node) {
    for (const Node target : graph.targets(*node)) {
      // An edge that does not lead to an earlier rank closes a cycle, and adds no depth.
      if (rank[target] < rank[*node])
        levels.own[target] = std::max(levels.own[target], levels.own[*node] + 1);
    }
  }
  levels.beneath = levels.own;
  for (const Node node : order) {
    for (const Node target : graph.targets(node)) {
      if (rank[target] < rank[node])
        levels.beneath[node] = std::max(levels.beneath[node], levels.beneath[target]);
    }
  }
  return levels;
}

}  // namespace

void walk_blockers(const Graph& graph, Repeats repeats, const TreeVisitor& visit) {
  const Levels levels = levels_of(graph);
  std::vector<bool> path(graph.size());
  std::vector<bool> placed(graph.size());
  const auto below = [&](Node node) {
    std::vector<Node> children;
    for (const Node target : graph.targets(node)) {
      if (path[target]) continue;
      if (repeats == Repeats::none && (placed[target] || levels.own[target] != levels.own[node] + 1))
        continue;
      placed[target] = true;
      children.push_back(target);
    }
    std::sort(children.begin(), children.end(), [&](Node a, Node b) {
      return std::tie(levels.beneath[a], graph.row(a).id) < std::tie(levels.beneath[b], graph.row(b).id);
    });
    return children;
  };
  walk_tree(0, path, below, visit);
}

std::vector<TreeLine> shown_lines(const std::vector<TreeLine>& lines, const std::vector<bool>& shown) {
  std::vector<TreeLine> kept;
  // For each level of the whole tree down to the present line, how many shown ancestors lie above it.
  std::vector<std::size_t> depths{0};
  // For each depth, the latest line that may yet get a sibling.
  std::vector<std::size_t> latest;
  for (const TreeLine& line : lines) {
    depths.resize(line.depth + 1);
    const std::size_t depth = depths.back();
    depths.push_back(shown[line.node] ? depth + 1 : depth);
    if (!shown[line.node]) continue;
    if (depth < latest.size()) kept[latest[depth]].is_last = false;
    latest.resize(depth);
    latest.push_back(kept.size());
    kept.push_back({line.node, depth, true});
  }
  return kept;
}

std::vector<TreeLine> family_tree(const Tickets& tickets, const std::vector<Row>& rows,
                                  std::optional<std::string_view> root, const SortRows& sort_children) {
  const Graph graph = Graph::reached_from(tickets, rows, Relation::parent);
  std::vector<Node> by_name(graph.size());
  std::iota(by_name.begin(), by_name.end(), 0);
  std::stable_sort(by_name.begin(), by_name.end(),
                   [&](Node a, Node b) { return cache::comes_before(graph.row(a).id, graph.row(b).id); });
  std::vector<std::vector<Node>> children(graph.size());
  std::vector<Node> tops;
  std::vector<Row> with_parents;
  for (const Node node : by_name)
    graph.targets(node).empty() ? tops.push_back(node) : with_parents.push_back(graph.row(node));
  std::unordered_map<const cache::Entry*, Node> nodes;
  for (const Node node : by_name) nodes.emplace(graph.row(node).entry, node);
  if (sort_children) sort_children(with_parents);
  for (const Row& row : with_parents)
    children[graph.targets(nodes.at(row.entry)).front()].push_back(nodes.at(row.entry));
  // A ticket has one parent, so cycles are apart from each other and from every other top.
  for (const std::vector<Row>& cycle : graph.cycles()) tops.push_back(graph.find(cycle.front().id).value());
  if (root) tops = {graph.find(*root).value()};

  std::vector<bool> path(graph.size());
  const auto below = [&](Node node) {
    std::erase_if(children[node], [&](Node child) { return static_cast<bool>(path[child]); });
    return children[node];
  };
  std::vector<TreeLine> lines;
  for (const Node top : tops)
    walk_tree(top, path, below, [&](const TreeLine& line) { lines.push_back(line); });
  std::vector<bool> shown(rows.size(), true);
  shown.resize(graph.size(), false);
  return shown_lines(lines, shown);
}

Progresses::Progresses(const Tickets& tickets) {
  for (const Row& child : tickets.select({.scope = Scope::all})) {
    const auto parent =
        child.entry->has(cache::Flag::has_parent) ? tickets.find(child.brief().parent) : std::nullopt;
    if (!parent) continue;
    // Of two files with one name, the live one is the ticket.
    if (child.is_archived() && !tickets.find(child.id).value_or(child).is_archived()) continue;
    Progress& progress = by_parent_[parent->id];
    ++progress.children;
    if (child.is_finished()) ++progress.closed;
  }
}

Progress Progresses::of(std::string_view id) const {
  const auto found = by_parent_.find(id);
  return found == by_parent_.end() ? Progress{} : found->second;
}

std::vector<std::string_view> unfinished_children(const Tickets& tickets, std::string_view id) {
  std::vector<std::string_view> ids;
  for (const Row& child : tickets.referrers(Relation::parent, id, Scope::live)) {
    if (child.id != id && !child.is_finished()) ids.push_back(child.id);
  }
  return ids;
}

}  // namespace tk::workflow
