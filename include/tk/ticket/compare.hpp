#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tk/ticket/model.hpp"
#include "tk/ticket/value.hpp"

/// What differs between two versions of a ticket, apart from how they are written.
namespace tk::ticket {

/// The names of what is not a frontmatter key. Those have their names in JSON, as `blocked_by`.
inline constexpr std::string_view body_field = "body";
inline constexpr std::string_view note_field = "note";
/// Its value is the reason why the frontmatter cannot be read.
inline constexpr std::string_view invalid_field = "invalid";

/// Its value is `true` for a ticket in the archive.
inline constexpr std::string_view archived_field = "archived";

struct Version {
  /// The title, the keys that are set, and the body without title and notes.
  std::vector<std::pair<std::string, Value>> fields;
  /// The time and text of each.
  std::vector<std::pair<std::string, std::string>> notes;

  /// Null if it is not set.
  [[nodiscard]] Value value_of(std::string_view field) const;
};

/// Reads as much as it can of any version, valid or not. Nothing if it is Markdown but not a ticket.
std::optional<Version> read_version(std::string_view bytes, std::string_view id,
                                    const Vocabulary& vocabulary);

struct Difference {
  std::string field;
  Value from;
  Value to;
};

/// A file that is not there is an empty `Version`. Each note that came or went is a difference of its own.
std::vector<Difference> differences(const Version& before, const Version& after);

}  // namespace tk::ticket
