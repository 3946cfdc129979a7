#pragma once

#include <memory>
#include <optional>
#include <set>

#include "tk/git/checkout.hpp"
#include "tk/git/grep.hpp"
#include "tk/git/run.hpp"
#include "tk/team/everywhere.hpp"
#include "tk/team/git_past.hpp"
#include "tk/team/holds.hpp"
#include "tk/team/revision.hpp"
#include "tk/workflow/project.hpp"

namespace tk::team {

using store::Need;
using store::Row;
using store::Snapshot;
using store::Transaction;
using ticket::Id;
using workflow::Notice;
using workflow::now;
using workflow::Project;

/// Whom a transaction keeps waiting. One that starts tickets takes its turn with the other worktrees.
enum class LockScope : std::uint8_t {
  this_directory,
  all_worktrees,
  all_if_possible,  ///< Where no lock can be had, it goes on with a warning.
};

/// A project together with the git repository that it may be in. Git is looked for on first use, so that
/// commands that don't need it pay nothing.
class GitProject final : public Project {
 public:
  GitProject(config::Location location, store::CacheUse cache_use, std::string_view program_name,
             workflow::Observer& observer);
  /// One that can only be read.
  GitProject(Revision revision, history::IndexUse index_use, std::string_view program_name,
             workflow::Observer& observer);

  /// The commit or index that the tickets are those of. Null for the files.
  [[nodiscard]] git::Tree* tree() const { return tree_.get(); }
  /// These two throw outside a repository.
  [[nodiscard]] git::Objects& objects();
  [[nodiscard]] history::History& history();

  /// Nothing outside a repository.
  [[nodiscard]] std::optional<git::Checkout> checkout() const;
  /// The remote for claims: that of `--remote`, of this clone's `tk.remote` or of the config. Empty for none.
  [[nodiscard]] const std::string& remote_name();
  /// Null outside a repository, unless there is a remote: then that is a fault.
  [[nodiscard]] Holds* holds();
  /// For when the holds, the refs or the index may have changed.
  void forget_git();

  /// Null outside a repository, and for a revision. It fetches nothing, and throws if git fails.
  [[nodiscard]] const Everywhere* everywhere();
  /// From now on the tickets are those of `everywhere`, and cannot be changed. Rows become invalid.
  void look_everywhere();
  /// They are the files again.
  void look_here();
  /// The same, and the places are to be read again.
  void forget_everywhere();
  /// From now on, a hold with no sign of work since then keeps nobody from a ticket.
  void disregard_holds_before(ticket::Time time) { stale_before_ = time; }
  [[nodiscard]] bool disregards_holds() const { return stale_before_.has_value(); }
  /// Where no remote is named, a start that was left on a branch does not keep a ticket from the one whom it
  /// is assigned to here.
  void claim_as(std::string name) { claimer_ = std::move(name); }
  [[nodiscard]] bool is_stale(const Hold& hold) const { return !hold.is_final && hold.since < stale_before_; }
  /// For a view, which fetches nothing: the first hold on each of these tickets. If that cannot be told, it
  /// says so once and gives none.
  std::vector<std::optional<Hold>> first_holds(std::span<const Row> rows);
  std::optional<Hold> first_hold(const Row& row) { return first_holds({&row, 1}).front(); }

  /// Tells the user if the tickets were found above the repository that we are in.
  void remark_if_outside();
  /// The same after a write, which may also have made their directory in an unlikely place.
  void remark_on_write(bool is_first);
  /// Tells the user, once, if a sparse checkout leaves tickets out. This is for when there seem to be none.
  void remark_if_sparse();

  using Project::transact;
  void transact(LockScope scope, const std::function<void(Transaction&)>& body);

  /// Git's `user.name`, or nothing.
  [[nodiscard]] std::string user_name() const { return git::user_name(location().directory); }
  /// A search of the files that the tickets go with: those of the work tree, of the index or of their commit.
  [[nodiscard]] git::Grep grep(std::vector<std::string> texts, std::vector<std::string> paths = {});

  [[nodiscard]] workflow::Past& past() override { return past_ ? *past_ : past_.emplace(*this); }
  [[nodiscard]] workflow::IdSlot id_slot() const override;
  void drop_held(std::vector<Row>& rows) override;
  [[nodiscard]] std::string top() const override;

 private:
  mutable std::optional<git::Checkout> checkout_;
  mutable bool has_sought_checkout_ = false;
  std::shared_ptr<git::Objects> objects_;
  std::shared_ptr<git::Tree> tree_;
  history::IndexUse index_use_;
  std::unique_ptr<history::History> history_;
  std::optional<std::string> remote_name_;
  std::unique_ptr<Holds> holds_;
  std::optional<Everywhere> everywhere_;
  std::optional<ticket::Time> stale_before_;
  std::string claimer_;
  /// Those that `drop_held` has dropped, which it need not look at again.
  std::set<std::string, std::less<>> held_;
  std::optional<GitPast> past_;
  bool holds_are_unknown_ = false;
  bool has_looked_for_sparse_ = false;
};

}  // namespace tk::team
