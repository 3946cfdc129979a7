#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tk/ticket/model.hpp"
#include "tk/ticket/value.hpp"

/// What differs between two versions of a ticket, apart from how they are written.
namespace tk::ticket {

/// One thing that a version has. A user's key may have any name, so the name alone does not say which.
struct Part {
  enum class Kind : std::uint8_t {
    key,  ///< One of ours, under its name in JSON, as `blocked_by`. The title is one.
    own_key,
    body,  ///< Without the title and notes.
    note,
    archived,  ///< Its value is `true` for a ticket in the archive.
    invalid,   ///< Its value is the reason why the frontmatter cannot be read.
  };
  Kind kind;
  std::string name;

  bool operator==(const Part&) const = default;
};

struct Version {
  /// All that is set, but for the notes.
  std::vector<std::pair<Part, Value>> parts;
  /// The time and text of each.
  std::vector<std::pair<std::string, std::string>> notes;

  /// Null if it is not set.
  [[nodiscard]] Value value_of(const Part& part) const;
  [[nodiscard]] std::string title() const { return value_of({Part::Kind::key, "title"}).text; }
  void mark_archived() { parts.push_back({{Part::Kind::archived, "archived"}, {Value::Kind::text, "true"}}); }
};

/// Reads as much as it can of any version of a ticket. `fault` is why it is invalid, if it is.
Version read_version(std::string_view bytes, const std::optional<Error>& fault, const Vocabulary& vocabulary);

struct Difference {
  Part part;
  Value from;
  Value to;
};

/// A file that is not there is an empty `Version`. Each note that came or went is a difference of its own.
std::vector<Difference> differences(const Version& before, const Version& after);

/// What a merge would have given if it had kept every side's change, so that its differences from `merged`
/// are what the merge dropped, overrode or made up. Where sides made different changes it has one that lost.
/// Without a `base`, any parent's value counts as kept.
Version unspoilt_merge(const std::vector<Version>& parents, const std::optional<Version>& base,
                       const Version& merged);

}  // namespace tk::ticket
