#pragma once

#include <functional>
#include <map>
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

enum class Side : std::uint8_t { ours, theirs };
constexpr std::string_view name_of(Side side) { return side == Side::ours ? "ours" : "theirs"; }
constexpr Side other_than(Side side) { return side == Side::ours ? Side::theirs : Side::ours; }
template <typename T>
const T& version_on(Side side, const Versions<T>& versions) {
  return side == Side::ours ? versions.ours : versions.theirs;
}

/// One side's value that a rule, or the choice of the other side, has let go.
struct Dropped {
  std::string field;
  Side side;
  std::string value;
  /// Empty if the field is gone.
  std::string kept;

  static Dropped lines(std::string part, Side side) {
    return {std::move(part), side, "the lines that conflicted", ""};
  }
};

/// How a conflict comes to be between two tickets, or two IDs, and not two versions of one.
enum class Clash : std::uint8_t {
  none,
  one_name,      ///< Each side made a ticket of this name.
  two_names,     ///< Each side renamed the ticket.
  false_rename,  ///< Git took a ticket that went and one that came for the same.
  in_doubt,      ///< The files alone cannot tell.
};

struct Merged {
  std::string text;
  /// The text holds conflict markers.
  bool conflict = false;
  /// What they are about: keys, `title` and `body`. Empty if the files could not be merged by field.
  std::vector<std::string> disputed{};
  std::vector<Dropped> dropped{};
  Clash clash = Clash::none;
};

/// By each old ID, the new one.
using Renames = std::map<std::string, std::string, std::less<>>;

struct MergeRules {
  Vocabulary vocabulary{};
  /// The stages that a side's commits have moved the ticket into since the sides parted. It is asked only
  /// when their stages differ.
  std::function<std::vector<Stage>(Side)> stages_entered{};
  /// What a side has renamed since then. It is asked only when the files suggest that it could matter.
  std::function<Renames(Side)> renames{};
  /// The caller has seen both sides whole, and knows these for versions of one ticket.
  bool is_one_ticket = false;
  /// The side that settles what would otherwise be a conflict.
  std::optional<Side> favoured{};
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
  /// The same, with one side's lines wherever they conflict.
  virtual std::string settle(const Versions<std::string_view>& texts, Side side) const {
    return std::string(version_on(side, texts));
  }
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
Merged merge_tickets(const Versions<std::string_view>& bytes, const MergeRules& rules,
                     const TextMerge& merge_text);

/// The parts of `merge_tickets`. All take and give text whose lines end in a line feed.
/// `merge_frontmatter` takes whole texts and gives what goes between the `---` lines.
Merged merge_frontmatter(const Versions<std::string_view>& texts, const MergeRules& rules,
                         const TextMerge& merge_text);
/// This one also merges boxes and the title by themselves, where lines would conflict.
Merged merge_ticket_bodies(const Versions<std::string_view>& bodies, std::optional<Side> favoured,
                           const TextMerge& merge_text);
Merged merge_bodies(const Versions<std::string_view>& bodies, const TextMerge& merge_text);

/// What becomes of two statuses in different stages.
struct StatusOutcome {
  /// Nothing for a conflict.
  std::optional<Side> winner;
  /// The other side had made a decision of its own, which is lost.
  bool overrules = false;
};

/// Nothing if the stages are the same or unknown, and the status is a field like any other.
std::optional<StatusOutcome> merge_stages(const Versions<std::string>& words, const MergeRules& rules);

/// Whether both sides have started, or gone further with, a ticket that was not started before.
bool both_took(const Versions<std::string>& words, const Vocabulary& vocabulary);

}  // namespace tk::ticket
