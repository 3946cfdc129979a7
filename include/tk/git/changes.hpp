#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tk/git/objects.hpp"

/// Which files in the ticket directory differ between two points. Only git's plumbing is run, which
/// the user's settings do not change.
namespace tk::git {

struct FileChange {
  /// From the top.
  std::string path;
  /// The hashes of its content. Each is empty where there is no such file.
  std::string before;
  std::string after;
};

/// Reads one record of git's raw diff format. `head` is the part that starts with `:`.
FileChange read_raw_change(std::string_view head, std::string path);

/// The commit that a revision leads to. Throws if there is none.
Object commit_named(Objects& objects, std::string_view revision);

/// Two commits to compare. With no `from` there is no commit yet, and with no `to` the files are meant.
struct Range {
  std::optional<std::string> from;
  std::optional<std::string> to;
  /// The files are those of the index.
  bool is_staged = false;
};

/// Against the files, this gives those that may differ, tracked or not, and leaves `after` empty.
std::vector<FileChange> changes_in(Objects& objects, const Range& range);

}  // namespace tk::git
