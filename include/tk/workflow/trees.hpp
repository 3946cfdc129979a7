#pragma once

#include <functional>

#include "tk/workflow/graph.hpp"

/// Walking a graph as the lines of a tree.
namespace tk::workflow {

struct TreeLine {
  Graph::Node node;
  std::size_t depth;  ///< 0 for a root.
  bool is_last;       ///< Among its siblings.
};
using TreeVisitor = std::function<void(const TreeLine&)>;

enum class Repeats : std::uint8_t {
  none,  ///< A ticket stands once, at the deepest level it is found at.
  all,   ///< It stands under everything that waits for it, except itself.
};

/// Walks a `Graph::blockers_from`, line by line. Siblings go by the deepest level beneath them, then ID.
void walk_blockers(const Graph& graph, Repeats repeats, const TreeVisitor& visit);

/// A graph of parents, turned over so that it can be walked downward.
class Family {
 public:
  Family(const Snapshot& snapshot, std::vector<Row> rows);

  [[nodiscard]] const Graph& graph() const { return graph_; }
  [[nodiscard]] const std::vector<Graph::Node>& children(Graph::Node node) const { return children_[node]; }
  /// Walks the tree under `root`, or all trees. Each ticket stands once, even in a cycle.
  void walk(std::optional<Graph::Node> root, const TreeVisitor& visit) const;
  /// The lines of that walk for the nodes that are `shown`, each under its nearest ancestor that is.
  [[nodiscard]] std::vector<TreeLine> lines(std::optional<Graph::Node> root,
                                            const std::vector<bool>& shown) const;

 private:
  Graph graph_;
  std::vector<std::vector<Graph::Node>> children_;
};

}  // namespace tk::workflow
