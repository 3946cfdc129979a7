#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "tk/git/changes.hpp"
#include "tk/git/run.hpp"

/// Commits and their changes as git tells them, from runs of it that last for many questions.
namespace tk::git {

struct ListedCommit {
  std::string hash;
  /// Their hashes, between spaces.
  std::string parents;
  /// In seconds, as digits.
  std::string committed;
  std::string authored;
  /// `Name <address>`, as it is written.
  std::string author;
  std::string message;
};

/// Some commits and all before them, roughly newest first. Git reads only as far ahead as a pipe holds.
class CommitList {
 public:
  CommitList(const Checkout& checkout, const std::vector<std::string>& tips);
  /// Those of the commits that `git rev-list` takes `revisions` for which change one of these paths from the
  /// top.
  CommitList(const Checkout& checkout, os::CommandLine revisions, const std::vector<std::string>& paths);
  /// Nothing after the last. Throws if git failed.
  std::optional<ListedCommit> next();

 private:
  Git git_;
};

/// The hashes of the commits that `tip` has and `since` lacks.
std::set<std::string, std::less<>> commits_since(const Checkout& checkout, const std::string& tip,
                                                 const std::string& since);

/// Compares the ticket directories of pairs of commits. It works ahead on all that it has been asked.
class Comparer {
 public:
  explicit Comparer(const Checkout& checkout);
  /// With no `other`, the commit must have no parent, and must not have been compared before.
  void ask(std::string_view commit, std::string_view other);
  /// The answer to the oldest question that has had none.
  std::vector<FileChange> take();

 private:
  Git git_;
};

/// Gives authors the names that `.mailmap` does.
class Mailmap {
 public:
  explicit Mailmap(const Checkout& checkout) : checkout_(checkout) {}
  const std::string& name_of(std::string_view author);

 private:
  const Checkout& checkout_;
  std::optional<Git> git_;
  std::map<std::string, std::string, std::less<>> names_;
};

}  // namespace tk::git
