#pragma once

#include <string>
#include <vector>

#include "tk/history/graph.hpp"

namespace tk::history {

/// What one of several tips would bring, if they were merged one after another.
struct Fork {
  /// Those that no earlier tip has. It has none if another tip contains it.
  Order::Hashes commits{};
  /// Its merge bases with all the earlier tips, and with the trunks alone. As a rule each is one commit.
  std::vector<std::string> bases_in_turn{};
  std::vector<std::string> bases{};
};

/// One for each tip. The first tip is where they are merged to, and the first `trunks` keep their commits
/// though a later one contains them. However many there are, each commit is met a few times at most.
std::vector<Fork> forks_of(Graph& graph, const std::vector<std::string>& tips, std::size_t trunks);

}  // namespace tk::history
