#pragma once

#include "tk/team/git_project.hpp"
#include "tk/ticket/merging/merge.hpp"

namespace tk::team {

/// What came of one ticket's conflict.
struct Resolution {
  std::string id;
  /// If it has a conflict, the file has been left with markers for just that.
  ticket::Merged merged{};
  /// Why the file was left as it was.
  std::optional<Error> refusal{};
  bool is_deleted = false;

  [[nodiscard]] bool is_settled() const { return !merged.conflict && !refusal; }
};

/// Merges the tickets that are in conflict, or those of them that are `typed`, and stages those that it
/// settles.
std::vector<Resolution> resolve(GitProject& project, const std::vector<std::string>& typed,
                                std::optional<ticket::Side> favoured);

}  // namespace tk::team
