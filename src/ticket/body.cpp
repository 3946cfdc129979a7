#include "tk/ticket/body.hpp"

#include "tk/ticket/text.hpp"

namespace tk::ticket {
namespace {

// Stops at the first line outside a code fence that `wanted` accepts, given without its indentation.
template <typename Predicate>
std::optional<Lines> find_line(std::string_view body, const Predicate& wanted) {
  std::string_view fence;
  for (Lines lines(body); lines.next();) {
    if (lines.line().find_first_not_of(' ') > 3) continue;  // Blank, or indented code.
    const std::string_view line = trim_end(lines.line().substr(lines.line().find_first_not_of(' ')));
    const bool marked = line.starts_with("```") || line.starts_with("~~~");
    const std::string_view marks = marked ? line.substr(0, line.find_first_not_of(line.front())) : "";
    if (!fence.empty()) {
      if (marks.starts_with(fence) && marks.size() == line.size()) fence = {};
    } else if (marked && !contains(line.substr(marks.size()), "`")) {
      fence = marks;
    } else if (wanted(line)) {
      return lines;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string_view> find_title(std::string_view body) {
  const auto found = find_line(
      body, [](std::string_view line) { return line.starts_with("# ") || line.starts_with("#\t"); });
  if (!found) return std::nullopt;
  return trim(found->line()).substr(2);
}

std::optional<std::size_t> find_notes(std::string_view body) {
  const auto found = find_line(body, [](std::string_view line) { return same_word(line, notes_heading); });
  if (!found) return std::nullopt;
  return found->end();
}

std::optional<Time> note_time(std::string_view line) {
  line = trim_end(line);
  if (line.size() <= 4 || !line.starts_with("**") || !line.ends_with("**")) return std::nullopt;
  return read_time(line.substr(2, line.size() - 4)).time;
}

}  // namespace tk::ticket
