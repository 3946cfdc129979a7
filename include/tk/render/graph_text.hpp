#pragma once

#include <vector>

#include "tk/render/output.hpp"
#include "tk/workflow/reading/graph.hpp"
#include "tk/workflow/reading/readiness.hpp"

/// Tickets and their relations, in the languages of Graphviz and Mermaid.
namespace tk::render {

/// Both graphs are of the same rows.
struct Picture {
  workflow::Graph blockers;
  workflow::Graph parents;
  /// By node.
  std::vector<workflow::State> states;

  [[nodiscard]] std::size_t edge_count() const;
};

void print_dot(Output& out, const Picture& picture);
void print_mermaid(Output& out, const Picture& picture);

}  // namespace tk::render
