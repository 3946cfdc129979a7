#pragma once

#include <cstddef>
#include <span>

#include "tk/ticket/keys.hpp"
#include "tk/ticket/value.hpp"

/// The limits of a ticket file, and how the two dialects' files differ.
namespace tk::ticket {

inline constexpr std::size_t max_file_size = std::size_t{16} << 20U;
inline constexpr std::size_t max_frontmatter_size = std::size_t{64} << 10U;
inline constexpr std::size_t max_nesting = 32;

struct FileFormat {
  std::span<const Key> required;
  /// The keys of a new file, in order.
  std::span<const Key> layout;
  /// The lists that are written as `[]` when empty. Other empty keys are left out.
  std::span<const Key> kept_when_empty;
  Key blocker_key;
  Priority highest_priority;
  /// A title is required, and a status, type, priority or date that we don't know is a fault.
  bool strict;
  /// Spaces after the heading's `# ` belong to the title, as they do to the shell `tk`.
  bool keeps_title_indent;
  bool records_closing_time;
  bool ends_with_blank_line;
  /// How the values and list items of our own keys are quoted.
  Position value_place;
  Position item_place;

  [[nodiscard]] constexpr Position place_of(Key key) const {
    const Meaning meaning = meaning_of(key);
    const bool is_typed =
        meaning == Meaning::priority || meaning == Meaning::time || meaning == Meaning::date;
    return is_typed ? Position::any_type : value_place;
  }
};

const FileFormat& format_of(Dialect dialect);

}  // namespace tk::ticket
