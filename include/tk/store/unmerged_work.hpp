#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace tk::store {

/// What other worktrees and branches would do to a ticket, in a set that has them merged in.
struct UnmergedWork {
  /// The places that would change it, and the fields on which they disagree.
  std::vector<std::string> places{};
  std::vector<std::string> conflicts{};
  std::vector<std::string> deleted_in{};
  /// Those that have finished it, unless it is finished here too.
  std::vector<std::string> finished_in{};
  /// One of them has started or finished it.
  bool is_taken = false;
  /// Empty if the files here do not have it.
  std::string id_here{};
  /// The first of the places that is a worktree.
  std::string worktree{};
};

/// The lists that are fields of a ticket there.
struct UnmergedField {
  std::string_view name;
  std::vector<std::string> UnmergedWork::*list;
};
inline constexpr std::array unmerged_fields{UnmergedField{"unmerged", &UnmergedWork::places},
                                            UnmergedField{"conflicts", &UnmergedWork::conflicts},
                                            UnmergedField{"deleted_in", &UnmergedWork::deleted_in}};

}  // namespace tk::store
