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
  /// All must outlive this. With `names_branches`, a hold says which branch it is on, which may take a run of
  /// git for each.
  Worktrees(const OpenHistory& history, const git::Checkout& checkout, const ticket::Vocabulary& vocabulary,
            store::Observer& observer, bool names_branches)
      : history_(history),
        checkout_(checkout),
        vocabulary_(vocabulary),
        observer_(observer),
        names_branches_(names_branches) {}

  [[nodiscard]] bool empty() { return others().empty(); }
  /// Those whose tickets can be read.
  [[nodiscard]] std::vector<git::Worktree> readable();
  /// Forgets which there are, and where their HEADs were.
  void look_again() {
    others_.reset();
    has_asked_git_ = false;
  }
  /// Keeps all other worktrees from taking a ticket. Take it before the store's lock. Throws if there are
  /// others, and nothing can be locked.
  [[nodiscard]] std::vector<os::Lock> lock();

  /// Adds, for each of these unfinished tickets, the worktrees that have started or finished it. What one
  /// merely has from the last commit that it shares with us does not count.
  void add_holds(std::span<const cache::Row> rows, std::span<std::vector<Hold>> holds);
  /// By path, those that have put a ticket off to a time that is still to come, as they have written it.
  std::map<std::string, std::string> deferrals_of(const cache::Row& row);

 private:
  /// A ticket directory and its archive. Either may be null.
  struct Folders {
    std::unique_ptr<store::Source> live;
    std::unique_ptr<store::Source> archive{};
    /// By former ID and `title_key`, its tickets whose names we lack. They are looked for when one is missed.
    std::optional<std::multimap<std::string, std::string>> renamed{};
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
    ticket::Identity identity;
    history::Work work;
    ticket::Time changed;
    std::string defer;
  };

  std::vector<Other>& others();
  void pass_over(const Error& error);
  Folders folders_in(const git::Object& commit);
  void find_bases();
  std::vector<std::optional<Seen>> read(const Folders& folders, const std::vector<std::string>& ids,
                                        bool& reported);
  const std::multimap<std::string, std::string>& renamed_in(Folders& folders);
  std::vector<std::optional<Seen>> versions_of(std::span<const cache::Row> rows, Folders& folders,
                                               bool& reported);
  void add_holds_of(Other& other, std::span<const cache::Row> rows, std::span<std::vector<Hold>> holds);

  const OpenHistory& history_;
  const git::Checkout& checkout_;
  const ticket::Vocabulary& vocabulary_;
  store::Observer& observer_;
  bool names_branches_;
  std::optional<std::vector<Other>> others_;
  bool has_asked_git_ = false;
  std::set<std::string> told_;
};

}  // namespace tk::team
