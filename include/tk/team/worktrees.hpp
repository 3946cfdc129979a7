#pragma once

#include <map>
#include <set>

#include "tk/git/tree.hpp"
#include "tk/os/lock.hpp"
#include "tk/store/observer.hpp"
#include "tk/team/hold.hpp"

namespace tk::team {

/// What the repository's other worktrees have done with the tickets, read from their files and
/// never written. One that cannot be read is named to the observer, once, and passed over.
class Worktrees {
 public:
  /// `head` is the revision that we are at. The other three must outlive this.
  Worktrees(git::Objects& objects, std::string head, const ticket::Vocabulary& vocabulary,
            store::Observer& observer)
      : objects_(objects), head_(std::move(head)), vocabulary_(vocabulary), observer_(observer) {}

  [[nodiscard]] bool empty() { return others().empty(); }
  /// Forgets which there are, and where their HEADs were.
  void look_again() {
    others_.reset();
    has_asked_git_ = false;
  }
  /// Keeps all other worktrees from taking a ticket. Take it before the store's lock.
  [[nodiscard]] std::optional<os::Lock> lock();

  /// Adds, for each of these unfinished tickets, the worktrees that have started or finished it. What one
  /// merely has from the last commit that it shares with us does not count.
  void add_holds(std::span<const cache::Row> rows, std::span<std::vector<Hold>> holds);

 private:
  /// A ticket directory and its archive. Either may be null.
  struct Folders {
    std::unique_ptr<store::Source> live;
    std::unique_ptr<store::Source> archive{};
  };
  /// A worktree's files or, while it is being rebased, the commit that it had before.
  struct Other {
    git::Worktree worktree;
    std::string revision;
    Folders folders;
    /// These two are known once git has been asked. The first is set if it has commits that we lack.
    std::optional<git::Object> tip{};
    std::shared_ptr<Folders> base{};
    bool reported = false;
  };
  struct Seen {
    ticket::Summary summary;
    ticket::Time changed;
  };

  std::vector<Other>& others();
  void pass_over(const Error& error);
  Folders folders_in(const git::Object& commit);
  void find_bases();
  std::vector<std::optional<Seen>> read(const Folders& folders, const std::vector<std::string>& ids,
                                        bool& reported);
  void add_holds_of(Other& other, std::span<const cache::Row> rows, std::span<std::vector<Hold>> holds);

  git::Objects& objects_;
  std::string head_;
  const ticket::Vocabulary& vocabulary_;
  store::Observer& observer_;
  std::optional<std::vector<Other>> others_;
  bool has_asked_git_ = false;
  std::set<std::string> told_;
};

}  // namespace tk::team
