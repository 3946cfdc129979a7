#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "tk/ticket/model.hpp"

namespace tk::ticket {

/// One thing as it was, and as each of two sides left it.
template <typename T>
struct Versions {
  T base;
  T ours;
  T theirs;
};

struct Merged {
  std::string text;
  /// The text holds conflict markers.
  bool conflict = false;
};

/// What a merge needs from outside: a way to merge lines, and the look of a conflict.
class TextMerge {
 public:
  TextMerge() = default;
  TextMerge(const TextMerge&) = delete;
  TextMerge& operator=(const TextMerge&) = delete;
  virtual ~TextMerge() = default;

  /// A line-by-line three-way merge, such as `git merge-file`.
  virtual Merged merge(const Versions<std::string_view>& texts) const = 0;
  /// The versions between conflict markers.
  virtual std::string mark(const Versions<std::string_view>& texts) const = 0;
};

/// The version to take, unless the two sides made different changes.
template <typename T>
std::optional<T> agreed(const Versions<T>& versions) {
  if (versions.ours == versions.base) return versions.theirs;
  if (versions.theirs == versions.base || versions.theirs == versions.ours) return versions.ours;
  return std::nullopt;
}

/// Whatever either side added is in, and whatever either side removed is out.
std::vector<std::string> merge_sets(const Versions<std::vector<std::string>>& sets);

/// Merges ticket files: field by field, lists as sets, notes in time order and the rest of the
/// body by `merge_text`. An empty base means that both sides added the file. If any version
/// cannot be read, `merge_text` gets the files whole.
Merged merge_tickets(const Versions<std::string_view>& bytes, const Vocabulary& vocabulary,
                     const TextMerge& merge_text);

/// The parts of `merge_tickets`. Both take and give text whose lines end in a line feed.
/// `merge_frontmatter` takes whole texts and gives what goes between the `---` lines.
Merged merge_frontmatter(const Versions<std::string_view>& texts, const Vocabulary& vocabulary,
                         const TextMerge& merge_text);
Merged merge_bodies(const Versions<std::string_view>& bodies, const TextMerge& merge_text);

}  // namespace tk::ticket
