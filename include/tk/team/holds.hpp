#pragma once

#include "tk/config/config.hpp"
#include "tk/team/branches.hpp"
#include "tk/team/claims.hpp"
#include "tk/team/worktrees.hpp"

namespace tk::team {

/// Who elsewhere has which ticket: other worktrees and, if the config names a remote, branches and claims as
/// they were last fetched. Each is looked at when it is first needed.
class Holds {
 public:
  /// All but `head` must outlive this.
  Holds(git::Objects& objects, std::string head, const config::Config& config, store::Observer& observer);

  [[nodiscard]] Worktrees& worktrees() { return worktrees_; }
  [[nodiscard]] bool has_remote() const { return !config_.remote.empty(); }
  /// Throws if the clone has no such remote.
  [[nodiscard]] const git::Remote& remote();
  [[nodiscard]] const git::Refs& refs();
  [[nodiscard]] const std::map<std::string, Claim>& claims();
  /// Null if there is none, though it may be over.
  [[nodiscard]] const Claim* claim_on(std::string_view id);
  [[nodiscard]] bool is_ours(const Claim& claim) const;

  /// Fetches, and forgets what was known before.
  void fetch();

  /// For each of these unfinished tickets, one for each holder. With `exact_times`, git is asked when the
  /// default branch last touched a ticket; otherwise its last commit stands for that.
  std::vector<std::vector<Hold>> on(std::span<const cache::Row> rows, bool exact_times);

 private:
  void add_shared(const cache::Row& row, std::vector<Hold>& holds);
  void date_trunk();
  [[nodiscard]] Hold with_later_commits(Hold claim);

  git::Objects& objects_;
  std::string head_;
  const config::Config& config_;
  Worktrees worktrees_;
  std::optional<git::Remote> remote_;
  std::optional<git::Refs> refs_;
  std::optional<std::map<std::string, Claim>> claims_;
  std::optional<std::multimap<std::string, BranchWork, std::less<>>> work_;
  bool has_exact_times_ = false;
  /// Lists write nothing to git's directory. What fetches does so anyway.
  BranchCache cache_use_ = BranchCache::read;
};

/// Adds a hold to a ticket's, or joins it to that of the same holder.
void add_hold(std::vector<Hold>& holds, Hold hold);

}  // namespace tk::team
