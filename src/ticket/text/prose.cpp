#include "tk/ticket/text/prose.hpp"

#include "tk/ticket/text/text.hpp"

namespace tk::ticket {
namespace {

std::string_view marks_of(std::string_view line) {
  return line.starts_with("```") || line.starts_with("~~~")
             ? line.substr(0, line.find_first_not_of(line.front()))
             : "";
}

/// A fence or comment as Markdown reads it.
struct Stretch {
  /// It ends at the first line within it that would begin the notes or a note, if there is one.
  UnclosedBlock block;
  bool holds_note = false;
  /// It holds a line such as "```sh", which only ever opens.
  bool holds_opener = false;
  bool names_language = false;
  bool is_closed = false;
};

// From `start` on, up to the first that swallows a note and holds an opener.
std::vector<Stretch> stretches_of(std::string_view body, std::size_t start) {
  std::vector<Stretch> stretches;
  Prose prose;
  bool after_blank = true;
  for (Lines lines(body, start); lines.next(); after_blank = trim(lines.line()).empty()) {
    const std::string_view line = trim(lines.line());
    const bool was_open = !prose.closer().empty();
    prose.take(lines.line());
    if (!was_open && !prose.closer().empty())
      stretches.push_back({.block = {lines.begin(), body.size(), prose.closer()},
                           .names_language = !line.ends_with(prose.closer())});
    if (!was_open) continue;
    Stretch& stretch = stretches.back();
    stretch.is_closed = prose.closer().empty();
    const bool is_note = after_blank && note_time(trim_end(lines.line()));
    if (is_note || same_word(line, notes_heading))
      stretch.block.end = std::min(stretch.block.end, lines.begin());
    stretch.holds_note = stretch.holds_note || is_note;
    if (stretch.holds_note && !stretch.is_closed && line.starts_with(stretch.block.closer))
      stretch.holds_opener = true;
    if (stretch.holds_opener) break;
  }
  return stretches;
}

}  // namespace

// The form that we and the shell `tk` write. A bold date in someone's text is not a note.
std::optional<Time> note_time(std::string_view line) {
  if (line.size() < 23 || !line.starts_with("**") || !line.ends_with("**") || line[12] != 'T')
    return std::nullopt;
  return read_time(line.substr(2, line.size() - 4)).time;
}

// A fence that is left open is closed by the next one that was meant to open, and so on down. The last is
// then left open in its place, and the one at fault is the first that swallowed a note.
std::vector<UnclosedBlock> find_unclosed_blocks(std::string_view body) {
  std::vector<UnclosedBlock> blocks;
  if (!contains(body, "```") && !contains(body, "~~~") && !contains(body, "<!--")) return blocks;
  for (std::size_t start = 0; start < body.size(); start = blocks.back().end) {
    const std::vector<Stretch> stretches = stretches_of(body, start);
    if (stretches.empty() || stretches.back().is_closed) break;
    const Stretch& last = stretches.back();
    const auto swallower = std::find_if(stretches.begin(), stretches.end(), [&](const Stretch& one) {
      return one.holds_note && one.block.closer == last.block.closer;
    });
    const bool was_meant_to_open = last.names_language || swallower == stretches.end();
    blocks.push_back(was_meant_to_open ? last.block : swallower->block);
  }
  return blocks;
}

void Prose::pass_unclosed_before(std::size_t offset) {
  for (; next_unclosed_ < unclosed_.size() && unclosed_[next_unclosed_].end <= offset; ++next_unclosed_) {
    fence_ = {};
    in_comment_ = false;
  }
  in_unclosed_ = next_unclosed_ < unclosed_.size() && unclosed_[next_unclosed_].begin <= offset;
}

std::string_view Prose::take(std::string_view line) {
  if (!unclosed_.empty()) pass_unclosed_before(static_cast<std::size_t>(line.data() - body_.data()));
  const std::size_t indent = line.find_first_not_of(' ');
  if (indent == std::string_view::npos) return {};
  line = trim_end(line.substr(indent));
  if (!fence_.empty()) {
    if (line.starts_with(fence_) && marks_of(line).size() == line.size()) fence_ = {};
    return {};
  }
  if (indent > 3 && !in_comment_) return {};
  if (in_comment_ || line.starts_with("<!--")) {
    in_comment_ = !contains(line, "-->");
    return {};
  }
  const std::string_view content = line.starts_with("- ") || line.starts_with("* ") ? line.substr(2) : line;
  const std::string_view marks = marks_of(content);
  if (marks.empty() || (marks.front() == '`' && contains(content.substr(marks.size()), "`"))) return line;
  fence_ = marks;
  return {};
}

}  // namespace tk::ticket
