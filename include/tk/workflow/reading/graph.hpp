#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "tk/workflow/project.hpp"

namespace tk::workflow {

/// Some tickets, and one kind of reference among them. The work on it is linear in its size, and
/// never recursive.
class Graph {
 public:
  using Node = std::uint32_t;

  /// References to tickets outside `rows` are left out.
  Graph(const Tickets& tickets, std::vector<Row> rows, Relation relation);
  /// With these targets for each node. A row may stand twice, so `find` knows none.
  Graph(std::vector<Row> rows, const std::vector<std::vector<Node>>& targets);
  /// `rows`, as the first nodes, and everything that they name, however indirectly.
  static Graph reached_from(const Tickets& tickets, std::vector<Row> rows, Relation relation);

  [[nodiscard]] Node size() const { return static_cast<Node>(rows_.size()); }
  [[nodiscard]] const Row& row(Node node) const { return rows_[node]; }
  [[nodiscard]] std::optional<Node> find(std::string_view id) const;
  /// The nodes that `node` names: its blockers, or its parent.
  [[nodiscard]] std::span<const Node> targets(Node node) const {
    return std::span(targets_).subspan(starts_[node], starts_[node + 1] - starts_[node]);
  }

  /// Cycles, each starting at its least ID. Every tangle of tickets is shown by at least one.
  [[nodiscard]] std::vector<std::vector<Row>> cycles() const;

 private:
  std::vector<Row> rows_;
  std::unordered_map<std::string_view, Node> nodes_;
  std::vector<std::size_t> starts_;
  std::vector<Node> targets_;
};

/// `A -> B -> A`.
std::string cycle_text(const std::vector<Row>& cycle);

/// The rows joined to `id` by blockers and parents in either direction, and that row itself.
std::vector<Row> connected_to(const Tickets& tickets, const std::vector<Row>& rows, std::string_view id);

}  // namespace tk::workflow
