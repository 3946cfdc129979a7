#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "tk/workflow/project.hpp"

namespace tk::workflow {

/// Tells whether one ticket is below another, in time that grows with the logarithm of their depth. Each
/// ancestor is looked at once, so it must not be kept across a change.
class Ancestry {
 public:
  explicit Ancestry(const Tickets& tickets) : tickets_(tickets) {}

  /// In a ring of parents, each is below all, and so is whatever hangs from it.
  bool is_below(const Row& row, const Row& above);

 private:
  using Number = std::uint32_t;
  struct Node {
    /// A ticket at the top is its own parent, and so is each of a ring.
    Number parent;
    /// An ancestor further up. These make a skew-binary list, as in Myers's applicative stack.
    Number jump;
    Number depth = 0;
    /// The ring that it is in or hangs from, counted from 1.
    Number ring = 0;
  };

  Number number_of(const Row& row);

  const Tickets& tickets_;
  std::unordered_map<std::string_view, Number> numbers_;
  std::vector<Node> nodes_;
};

}  // namespace tk::workflow
