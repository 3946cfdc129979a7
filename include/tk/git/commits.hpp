#pragma once

#include <set>

#include "tk/git/ancestry.hpp"
#include "tk/git/changes.hpp"
#include "tk/ticket/time.hpp"

namespace tk::git {

struct Commit {
  std::string hash;
  std::string author;
  ticket::Time time;
  std::string subject;
  std::string message;
  std::size_t parents = 0;
  /// It merges two commits, and the last `before` of each file is that of their merge base.
  bool has_base = false;
  /// Those that differ from any of these.
  std::vector<FileChange> files;
  /// A shallow clone ends here, so all its files look new.
  bool is_cut_off = false;
};

/// Commits with their changes, newest first. Git compares files only as far ahead as a pipe holds.
class Commits {
 public:
  enum class Bases : std::uint8_t { skip, find };

  /// `revisions` are those of `Ancestry`. Only changes to the tickets `ids` are given; or to all files in the
  /// ticket directory if there are none, or many.
  Commits(const Checkout& checkout, const std::vector<std::string>& revisions,
          const std::vector<std::string>& ids, Bases bases = Bases::skip);

  /// Nothing after the last. Throws if git failed.
  std::optional<Commit> next();
  [[nodiscard]] const Ancestry& ancestry() const { return ancestry_; }

 private:
  std::string take();
  std::vector<FileChange> read_comparison(Commit& commit);

  Git diff_;
  Ancestry ancestry_;
  Ancestry::Node next_ = 0;
  std::set<Ancestry::Node> with_base_;
  std::set<std::string, std::less<>> shallow_;
  /// The hash that starts the next comparison has been read, which is how the last was known to have ended.
  bool has_read_hash_ = false;
};

}  // namespace tk::git
