#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string_view>

#include "tk/ticket/model.hpp"
#include "tk/ticket/value.hpp"

/// The keys of a ticket file, its limits, and how the two dialects' files differ.
namespace tk::ticket {

inline constexpr std::size_t max_file_size = std::size_t{16} << 20U;
inline constexpr std::size_t max_frontmatter_size = std::size_t{64} << 10U;
inline constexpr std::size_t max_nesting = 32;

/// The keys we give a meaning to.
enum class Key : std::uint8_t {
  id,
  status,
  created,
  type,
  priority,
  schema_version,
  closed,
  assignee,
  parent,
  external_ref,
  title,
  blocked_by,
  deps,
  tags,
  links,
  unknown,
};
inline constexpr std::array<std::string_view, 15> key_names{
    "id",     "status",       "created", "type",       "priority", "schema_version", "closed", "assignee",
    "parent", "external-ref", "title",   "blocked-by", "deps",     "tags",           "links"};

constexpr std::string_view name_of(Key key) { return key_names.at(static_cast<std::size_t>(key)); }
constexpr bool holds_text(Key key) { return key < Key::blocked_by; }
constexpr bool holds_list(Key key) { return key >= Key::blocked_by && key != Key::unknown; }
Key key_of(std::string_view name);

/// These count only when they hold a date. Any other value is the user's own, and so they are not `Key`s.
inline constexpr std::string_view due_key = "due";
inline constexpr std::string_view defer_key = "defer";

/// Either is read in either dialect.
inline constexpr std::array blocker_keys{Key::blocked_by, Key::deps};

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
  Place value_place;
  Place item_place;
};

const FileFormat& format_of(Dialect dialect);

}  // namespace tk::ticket
