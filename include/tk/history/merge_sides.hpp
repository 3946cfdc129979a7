#pragma once

#include "tk/history/past.hpp"

namespace tk::history {

/// The commits that a merge, rebase, cherry-pick, revert or stash is bringing together, by their hashes.
struct MergeSides {
  /// The base is empty if the two share nothing.
  ticket::Versions<std::string> commits;
  /// Our side without what a rebase has picked so far, which is theirs too.
  std::string onto;
  /// Only the last change of theirs is being taken, and not all that led to it.
  bool is_pick = false;
  /// Git has not noted it, and it was only found among the commits that could be meant.
  bool is_guess = false;
};

/// Git tells neither a driver nor anyone after it whose files it had. So this tries the commits that the
/// operation under way has noted, and then those that HEAD lacks and that changed one of these tickets, until
/// one `fits`.
std::optional<MergeSides> find_merge_sides(History& history, const std::vector<std::string>& ids,
                                           const std::function<bool(const MergeSides&)>& fits);

/// What a side has surely renamed since the base.
ticket::Renames renames_on(History& history, const MergeSides& sides, ticket::Side side);

/// See `ticket::MergeRules`. `ids` are those that the tickets have on that side.
StagesById stages_entered(History& history, const MergeSides& sides, ticket::Side side, const Walk::Ids& ids);

}  // namespace tk::history
