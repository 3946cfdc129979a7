#include "tk/workflow/reading/ancestry.hpp"

namespace tk::workflow {

Ancestry::Number Ancestry::number_of(const Row& row) {
  const auto first = static_cast<Number>(nodes_.size());
  std::optional<Number> met;
  for (std::optional above = row; above && !met;
       above = above->is_valid() ? tickets_.find(above->brief().parent) : std::nullopt) {
    const auto next = static_cast<Number>(nodes_.size());
    const auto [known, is_new] = numbers_.try_emplace(above->id, next);
    if (is_new) nodes_.push_back({next, next});
    if (!is_new) met = known->second;
  }
  // Those from `first` on are new, and each is the child of the next. The last ones may be a top or a ring.
  auto end = static_cast<Number>(nodes_.size());
  if (end == first) return *met;
  if (!met) met = --end;
  for (const bool is_ring = *met >= first && *met < end; is_ring && end > *met;)
    nodes_[--end].ring = *met + 1;
  for (Number parent = *met; end > first; parent = end) {
    const Node& above = nodes_[parent];
    const Node& far = nodes_[above.jump];
    const bool joins_jumps = above.depth - far.depth == far.depth - nodes_[far.jump].depth;
    nodes_[--end] = {parent, joins_jumps ? far.jump : parent, above.depth + 1, above.ring};
  }
  return first;
}

bool Ancestry::is_below(const Row& row, const Row& above) {
  Number at = number_of(row);
  const Number top = number_of(above);
  const Number depth = nodes_[top].depth;
  if (depth == 0 && nodes_[top].ring != 0) return nodes_[at].ring == nodes_[top].ring;
  if (nodes_[at].depth <= depth) return false;
  while (nodes_[at].depth > depth)
    at = nodes_[nodes_[at].jump].depth >= depth ? nodes_[at].jump : nodes_[at].parent;
  return at == top;
}

}  // namespace tk::workflow
