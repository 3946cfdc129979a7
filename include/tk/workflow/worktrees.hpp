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

namespace tk::workflow {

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
  Worktrees(const std::string& directory, const ticket::Vocabulary& vocabulary, store::Observer& observer);

  /// Keeps all other worktrees from taking a ticket. Take it before the store's lock.
  [[nodiscard]] std::optional<os::Lock> lock();

  /// The first worktree that has started or finished a ticket that is unfinished `here`. What it
  /// merely has from the last commit that it shares with us does not count.
  std::optional<Hold> hold_on(std::string_view id, const ticket::Summary& here);

 private:
  struct Other {
    git::Worktree worktree;
    store::TicketFiles files;
    bool reported = false;
  };

  std::vector<Other>& others();
  void pass_over(const Error& error);
  bool is_inherited(const git::Worktree& worktree, std::string_view id, const ticket::Summary& there);
  std::optional<std::string> base_with(const git::Worktree& worktree);

  const ticket::Vocabulary& vocabulary_;
  store::Observer& observer_;
  std::optional<git::Checkout> checkout_;
  std::optional<std::vector<Other>> others_;
  std::optional<git::Objects> objects_;
  /// By the hash of the other HEAD.
  std::map<std::string, std::optional<std::string>> bases_;
  bool git_failed_ = false;
};

}  // namespace tk::workflow
