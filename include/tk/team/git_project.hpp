#pragma once

#include <memory>
#include <optional>

#include "tk/git/checkout.hpp"
#include "tk/team/worktrees.hpp"
#include "tk/workflow/check.hpp"
#include "tk/workflow/project.hpp"

namespace tk::team {

using store::Freshness;
using store::Row;
using store::Snapshot;
using store::Transaction;
using ticket::Id;
using workflow::Finding;
using workflow::now;
using workflow::Project;
using workflow::Severity;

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

  /// Nothing outside a repository.
  [[nodiscard]] std::optional<git::Checkout> checkout() const;
  [[nodiscard]] Worktrees& worktrees();
  /// For a program that runs long enough for them to change.
  void forget_worktrees() { worktrees_.reset(); }

  /// With a word to the user if the tickets turn out to be in an unlikely place.
  void transact(const std::function<void(Transaction&)>& body) override;
  void transact(Turn turn, const std::function<void(Transaction&)>& body);

  [[nodiscard]] std::string user_name() const override;
  std::string held_by(const Row& row) override;

 private:
  void hide_cache() const override;

  std::unique_ptr<Worktrees> worktrees_;
};

/// What is wrong with the way git keeps the tickets.
std::vector<Finding> git_findings(GitProject& project);

}  // namespace tk::team
