#pragma once

#include <memory>
#include <optional>

#include "tk/git/checkout.hpp"
#include "tk/team/revision.hpp"
#include "tk/team/worktrees.hpp"
#include "tk/workflow/project.hpp"

namespace tk::team {

using store::Freshness;
using store::Row;
using store::Snapshot;
using store::Transaction;
using ticket::Id;
using workflow::now;
using workflow::Project;

/// A transaction that starts tickets takes its turn with the other worktrees.
enum class Turn : std::uint8_t { skip, take };
inline Turn turn_for(ticket::Stage entered) {
  return entered == ticket::Stage::in_progress ? Turn::take : Turn::skip;
}

/// A project together with the git repository that it may be in. Git is looked for on first use, so that
/// commands that don't need it pay nothing.
class GitProject final : public Project {
 public:
  using Project::Project;
  /// One that can only be read.
  GitProject(Revision revision, std::string_view program_name, store::Observer& observer);

  /// The commit or index that the tickets are those of. Null for the files.
  [[nodiscard]] git::Tree* tree() const { return tree_.get(); }
  /// The revision that stands for HEAD.
  [[nodiscard]] std::string head() const {
    return tree_ && !tree_->commit().empty() ? tree_->commit() : "HEAD";
  }
  /// Throws outside a repository.
  [[nodiscard]] git::Objects& objects();

  /// Nothing outside a repository.
  [[nodiscard]] std::optional<git::Checkout> checkout() const;
  [[nodiscard]] Worktrees& worktrees();
  /// For a program that runs long enough for them to change.
  void forget_worktrees() { worktrees_.reset(); }

  /// With a word to the user if the tickets turn out to be in an unlikely place.
  void transact(const std::function<void(Transaction&)>& body) override;
  void transact(Turn turn, const std::function<void(Transaction&)>& body);

  [[nodiscard]] std::string user_name() const override;
  std::vector<workflow::Closing> closings_of(const std::vector<Row>& rows) override;
  std::string held_by(const Row& row) override;

 private:
  void hide_cache() const override;

  std::shared_ptr<git::Objects> objects_;
  std::shared_ptr<git::Tree> tree_;
  std::unique_ptr<Worktrees> worktrees_;
};

}  // namespace tk::team
