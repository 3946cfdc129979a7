#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tk/ticket/text/prose.hpp"
#include "tk/ticket/text/time.hpp"

/// The little that we read of a ticket's Markdown.
namespace tk::ticket {

/// The text of the first `# ` heading above the notes and outside code and comments, or of a first
/// line underlined with `=`. It is a view into `body`, without final spaces or closing `#`s.
std::optional<std::string_view> find_title(std::string_view body);
std::string without_title(std::string_view body);
/// For a reader of Markdown, which would take the notes after an unclosed fence for code.
std::string with_blocks_closed(std::string_view body);
/// What to write after `# ` for it to read back as `title`.
std::string heading_text(std::string_view title);

/// `<`, `|`, `=` or `>` if the line is one of git's conflict markers, else 0.
char conflict_marker_of(std::string_view line);
/// Where the first line that opens or closes a conflict starts, unless it is in a code fence
/// that is closed.
std::optional<std::size_t> find_conflict(std::string_view body);

/// Where the line after `## Notes` starts.
std::optional<std::size_t> find_notes(std::string_view body);

/// A line such as `**2026-01-04T19:24:00Z**`, after a blank one.
struct NoteHead {
  std::size_t begin;
  Time time;
};
std::vector<NoteHead> find_note_heads(std::string_view body, std::size_t start);

struct Note {
  /// As it is written.
  std::string_view time;
  std::string text;
};

/// Text as a note holds it: its top headings are indented by a space, so that none can end the section.
std::string as_note(std::string_view text);

/// The section `## Notes`, as offsets in the body. It ends at the first heading of its own level or
/// above that follows the last note and is not indented.
struct NotesSection {
  std::size_t begin = 0;
  /// Past the heading, and where the first note starts. Between them is text without a time.
  std::size_t content = 0;
  std::size_t first_note = 0;
  std::size_t end = 0;
  std::vector<Note> notes;
};
std::optional<NotesSection> find_notes_section(std::string_view body);

/// The parts of a body that have flags of their own. The description has no heading: it follows the title.
enum class Section : std::uint8_t { description, design, acceptance };
inline constexpr std::array<std::string_view, 3> section_headings{"", "## Design", "## Acceptance Criteria"};

struct SectionPlace {
  /// The text below its heading. If there is no such section, both are where it belongs.
  std::size_t begin;
  std::size_t end;
  bool exists;
};
/// It ends at the next `#` or `##` heading that `new_text` does not have too.
SectionPlace find_section(std::string_view body, Section section, std::string_view new_text);

}  // namespace tk::ticket
