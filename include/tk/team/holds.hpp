#pragma once

#include "tk/config/config.hpp"
#include "tk/team/branches.hpp"
#include "tk/team/claims.hpp"
#include "tk/team/worktrees.hpp"
#include "tk/workflow/notice.hpp"

namespace tk::team {

/// Who elsewhere has which ticket: other worktrees, branches and, if there is a remote, claims as
/// they were last fetched. Each is looked at when it is first needed.
class Holds {
 public:
  /// All must outlive this.
  Holds(OpenHistory history, const git::Checkout& checkout, const config::Config& config,
        std::string remote_name, workflow::Observer& observer);

  [[nodiscard]] Worktrees& worktrees() { return worktrees_; }
  [[nodiscard]] bool has_remote() const { return !remote_name_.empty(); }
  /// Whether it is plain that nobody holds any ticket.
  [[nodiscard]] bool are_none() { return !has_remote() && worktrees_.empty() && all_work().empty(); }
  /// Forgets which worktrees there are, and what they and the branches had done.
  void look_again() {
    worktrees_.look_again();
    if (!has_remote()) work_.reset();
  }
  /// Throws if the clone has no such remote.
  [[nodiscard]] const git::Remote& remote();
  [[nodiscard]] const git::Refs& refs();
  [[nodiscard]] const std::map<std::string, Claim>& claims();
  /// Null if there is none, though it may be over.
  [[nodiscard]] const Claim* claim_on(std::string_view id);
  /// Those on a ticket, under any ID that it has had.
  [[nodiscard]] std::vector<const Claim*> claims_on(const cache::Row& row);
  [[nodiscard]] bool is_ours(const Claim& claim) const;

  /// Fetches, and forgets what was known before.
  void fetch();
  /// Whether each of these refs, as it was last fetched, is as that part of its swap says.
  [[nodiscard]] bool refs_are(const std::vector<git::Swap>& swaps, std::string git::Swap::*state);
  /// Ends the claims that these swaps expect, or throws the remote's reason.
  void drop(std::vector<git::Swap> swaps);
  /// From now on the claims with these hashes count as over. Returns those that did before.
  std::set<std::string> disown(std::set<std::string> hashes);

  /// For each of these unfinished tickets, one for each holder. With `exact_times`, git is asked when the
  /// default branch last touched a ticket; otherwise its last commit stands for that.
  std::vector<std::vector<Hold>> on(std::span<const cache::Row> rows, bool exact_times);

  /// Moves a hold's time on to the last sign of work that has been fetched.
  void add_signs_of_work(const cache::Row& row, Hold& hold);
  /// Whether the default branch, as fetched, has a change to the ticket that this work tree lacks.
  [[nodiscard]] bool has_changed_on_trunk(const cache::Row& row);
  /// Tells the user, once, if there are branches that this clone cannot see.
  void remark_on_blind_spots();

 private:
  void add_shared(const cache::Row& row, std::vector<Hold>& holds);
  [[nodiscard]] bool is_renamed_without_record(const ticket::Identity& theirs, const cache::Row& row);
  /// By the name that it was found under.
  std::vector<std::pair<std::string, const BranchWork*>> work_on(const cache::Row& row);
  void date_trunk();
  /// Calls `ask`. If that would take a fetch which is not allowed, the user is told once, and we go on
  /// without it.
  void unless_unfetched(const std::function<void()>& ask);
  [[nodiscard]] bool is_on_trunk(const Hold& hold);
  std::multimap<std::string, BranchWork, std::less<>>& all_work();
  std::multimap<std::string, BranchWork, std::less<>> work_without_remote();

  OpenHistory history_;
  const git::Checkout& checkout_;
  const config::Config& config_;
  std::string remote_name_;
  workflow::Observer& observer_;
  Worktrees worktrees_;
  std::optional<git::Remote> remote_;
  std::optional<git::Refs> refs_;
  std::optional<std::map<std::string, Claim>> claims_;
  /// By `title_key`, and those whose ticket the default branch has renamed by its ID there.
  std::multimap<std::string, const Claim*, std::less<>> renamed_claims_;
  std::multimap<std::string, const Claim*, std::less<>> by_former_id_;
  std::optional<std::multimap<std::string, BranchWork, std::less<>>> work_;
  std::set<std::string> disowned_;
  bool has_exact_times_ = false;
  bool has_remarked_ = false;
  bool lacks_objects_ = false;
};

/// Adds a hold to a ticket's, or joins it to that of the same holder.
void add_hold(std::vector<Hold>& holds, Hold hold);

}  // namespace tk::team
