#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tk/git/objects.hpp"

/// Which files in the ticket directory differ between two points. Only git's plumbing is run, which
/// the user's settings do not change.
namespace tk::git {

struct FileChange {
  /// From the ticket directory.
  std::string name;
  /// The hash of its content in each parent, and afterwards. Empty where there is no such file.
  std::vector<std::string> before;
  std::string after;
};

/// Reads one record of git's raw diff format. `head` is the part that starts with `:`.
FileChange read_raw_change(const Checkout& checkout, std::string_view head, std::string_view path);

/// Two commits to compare. With no `from` there is no commit yet, and with no `to` the files are meant.
struct Range {
  std::optional<std::string> from;
  std::optional<std::string> to;
};

/// Reads `REV`, `A..B` or `A...B` as `git diff` does. Empty text is HEAD. Throws for a bad revision.
Range range_of(const Checkout& checkout, Objects& objects, std::string_view text);

/// Against the files, this gives those that may differ, tracked or not, and leaves `after` empty.
std::vector<FileChange> changes_in(const Checkout& checkout, const Range& range);

}  // namespace tk::git
