#pragma once

#include <functional>
#include <unordered_map>

#include "tk/workflow/reading/graph.hpp"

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

/// Walks a `Graph::reached_from` one ticket by its blockers, line by line. Siblings go by the deepest level
/// beneath them, then ID.
void walk_blockers(const Graph& graph, Repeats repeats, const TreeVisitor& visit);

/// The lines of a tree whose nodes are `shown`, each under its nearest ancestor that is.
std::vector<TreeLine> shown_lines(const std::vector<TreeLine>& lines, const std::vector<bool>& shown);

using SortRows = std::function<void(std::vector<Row>&)>;

/// These rows under their parents, or else their nearest ancestors among them, with siblings by file name
/// unless `sort_children` reorders them. A node is a place in `rows`. With a `root`, just its tree. Each row
/// stands once, even in a cycle.
std::vector<TreeLine> family_tree(const Tickets& tickets, const std::vector<Row>& rows,
                                  std::optional<std::string_view> root = {},
                                  const SortRows& sort_children = {});

/// Of a ticket's own children.
struct Progress {
  std::size_t closed = 0;
  std::size_t children = 0;
};
/// The progress of every parent, from one pass over the tickets and the archive.
class Progresses {
 public:
  explicit Progresses(const Tickets& tickets);
  [[nodiscard]] Progress of(std::string_view id) const;

 private:
  std::unordered_map<std::string_view, Progress> by_parent_;
};

std::vector<std::string_view> unfinished_children(const Tickets& tickets, std::string_view id);

}  // namespace tk::workflow
