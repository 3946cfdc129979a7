#pragma once

#include <set>

#include "tk/git/changes.hpp"
#include "tk/ticket/time.hpp"

namespace tk::git {

struct Commit {
  std::string hash;
  std::string author;
  ticket::Time time;
  std::string subject;
  std::string message;
  /// For a merge, the files that differ from every parent.
  std::vector<FileChange> files;
  /// A shallow clone ends here, so all its files look new.
  bool is_cut_off = false;
};

/// Every commit from `head` back, newest first. Git compares files only as far ahead as a pipe holds.
class Commits {
 public:
  /// Only changes to `names`, which are below the ticket directory, are given; or to all files if there are
  /// none.
  Commits(const Checkout& checkout, const std::string& head, const std::vector<std::string>& names);

  /// Nothing after the last. Throws if git failed.
  std::optional<Commit> next();

 private:
  std::string take();

  Git walk_;
  Git diff_;
  std::set<std::string, std::less<>> shallow_;
  /// The hash of the next commit, which is how the last one's files are known to have ended.
  std::optional<std::string> upcoming_;
};

}  // namespace tk::git
