#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tk/git/objects.hpp"
#include "tk/os/lock.hpp"
#include "tk/os/path.hpp"
#include "tk/store/observer.hpp"
#include "tk/store/ticket_files.hpp"

namespace tk::team {

/// Another worktree's work on a ticket.
struct Hold {
  std::string worktree;
  /// The status that the ticket has there.
  std::string status;

  /// As `in_progress in worktree /src/side`.
  [[nodiscard]] std::string text() const { return text_of("{} in worktree {}", status, worktree); }
  /// As `in_progress in side`.
  [[nodiscard]] std::string short_text() const {
    return text_of("{} in {}", status, os::base_name(worktree));
  }
};

/// What the repository's other worktrees have done with the tickets, read from their files and
/// never written. One that cannot be read is named to the observer, once, and passed over.
class Worktrees {
 public:
  /// `vocabulary` and `observer` must outlive this.
  Worktrees(const std::string& directory, std::string head, const ticket::Vocabulary& vocabulary,
            store::Observer& observer);

  /// Keeps all other worktrees from taking a ticket. Take it before the store's lock.
  [[nodiscard]] std::optional<os::Lock> lock();

  /// The first worktree that has started or finished a ticket that is unfinished here. What it
  /// merely has from the last commit that it shares with us does not count.
  std::optional<Hold> hold_on(const cache::Row& row);

 private:
  struct Other {
    git::Worktree worktree;
    std::unique_ptr<store::Source> files;
    std::unique_ptr<store::Source> archive{};
    bool reported = false;
  };

  std::vector<Other>& others();
  void pass_over(const Error& error);
  std::optional<ticket::Summary> read_from(Other& other, std::string_view id);
  /// The ticket in a commit, or in the last commit that `head` shares with us. Nothing if git fails.
  std::optional<ticket::Summary> in_commit(const std::string& commit, std::string_view id);
  std::optional<ticket::Summary> at_base(const std::string& head, std::string_view id);
  void give_up_on_git(const Error& error);
  git::Objects& objects();

  std::string head_;
  const ticket::Vocabulary& vocabulary_;
  store::Observer& observer_;
  std::optional<git::Checkout> checkout_;
  std::optional<std::vector<Other>> others_;
  std::optional<git::Objects> objects_;
  /// By the other side's revision.
  std::map<std::string, std::optional<std::string>> bases_;
  /// By commit. Null where it has no tickets.
  std::map<std::string, std::unique_ptr<store::Source>> sources_;
  bool git_failed_ = false;
};

}  // namespace tk::team
