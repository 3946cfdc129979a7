#pragma once

#include <map>
#include <string>
#include <vector>

#include "tk/history/forks.hpp"
#include "tk/history/history.hpp"

namespace tk::team {

/// A branch other than the default one counts for so long after its last commit.
inline constexpr std::chrono::days branch_is_forgotten_after{30};

/// Another worktree or a branch, with work on the tickets that is not merged here.
struct Place {
  /// Its branch or, for a worktree that has none, its path.
  std::string name;
  /// Empty for a branch that no other worktree has.
  std::string path{};
  /// The author of its last commit, and the time of that or of a later change.
  std::string who{};
  ticket::Time time{};
  bool is_default = false;
  std::string tip{};
  history::Fork fork{};
  /// What it has done since it left this work tree and the default branch, committed or not.
  std::vector<history::Step> steps{};
  /// The same since it left the places before it too.
  std::vector<history::Step> steps_in_turn{};
  std::vector<history::Step> uncommitted{};
};

class Places {
 public:
  enum class Work : std::uint8_t { committed, all };

  /// Git runs a fixed number of times for any number of branches. A worktree that cannot be read is named to
  /// the observer, and counts only with its commits. `history` must outlive this.
  Places(history::History& history, Work work);

  /// In the order of merging: the default branch first, and otherwise one that depends only on the names.
  [[nodiscard]] const std::vector<Place>& all() const { return places_; }

  /// The stages that our own commits, and the default branch's, have moved a ticket into since a place left
  /// them.
  [[nodiscard]] std::vector<ticket::Stage> stages_entered_here(const Place& place,
                                                               const std::string& id) const;

 private:
  struct Change {
    const history::Commit* commit;
    history::Step step;
  };

  void add_candidates(const std::vector<git::Worktree>& worktrees);
  void add_committed_steps(const std::string& head);
  void learn_own_changes(const std::string& head);
  /// Whether the place lacks it.
  [[nodiscard]] bool is_since(const Change& change, const Place& place) const;
  void add_uncommitted(Place& place, const git::Worktree& worktree);

  history::History& history_;
  std::vector<Place> places_;
  /// By ID, what our own commits and the default branch's have done while the places were at work.
  std::multimap<std::string, Change> own_changes_;
};

}  // namespace tk::team
