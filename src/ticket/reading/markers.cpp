#include "tk/ticket/reading/markers.hpp"

#include <unordered_set>

#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/reading/frontmatter.hpp"
#include "tk/ticket/text/encoding.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::ticket {
namespace {

std::size_t marker_size(std::string_view line) {
  return std::min(line.size(), line.find_first_not_of(line.front()));
}

std::vector<std::string> words_of(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](char c) { return is_ascii(c) && !is_letter(c) && !is_digit(c); }, ' ');
  return split(text, ' ');
}

// `part` is the marker that began the part we are in, or 0 outside a conflict.
bool may_follow(char part, char marker) {
  if (marker == '<') return part == '\0';
  if (marker == '>') return part == '=';
  return part == '<' || (part == '|' && marker == '=');
}

}  // namespace

std::optional<Unmarked> unmark(std::string_view bytes, InCode in_code) {
  const Document document = decode(bytes);
  const std::string_view text = document.text;
  Unmarked result;
  auto& [base, ours, theirs] = result.versions;
  char part = '\0';
  std::size_t size = 0;
  Prose prose(text);
  Lines lines(text);
  const auto out_of_place = [&] {
    return invalid_at(lines.number(), "the conflict markers do not pair up")
        .with_hint("Edit the file by hand.");
  };
  while (lines.next()) {
    const char marker = conflict_marker_of(lines.line());
    // Outside a conflict a row of `=` underlines a heading, and inside one so does a row of another length.
    const bool is_example = in_code == InCode::example && prose.is_in_code();
    const bool is_text = marker == '\0' || (part == '\0' ? is_example || marker == '=' || marker == '|'
                                                         : marker_size(lines.line()) != size);
    if (is_text) {
      const std::string_view line = text.substr(lines.begin(), lines.end() - lines.begin());
      if (part == '\0' || part == '<') prose.take(lines.line());
      if (part == '\0' || part == '<') ours += line;
      if (part == '\0' || part == '|') base += line;
      if (part == '\0' || part == '=') theirs += line;
      continue;
    }
    if (!may_follow(part, marker)) throw out_of_place();
    if (marker == '<') size = marker_size(lines.line());
    if (marker == '=' && part == '<') result.has_base = false;
    part = marker == '>' ? '\0' : marker;
  }
  if (part != '\0') throw out_of_place();
  if (size == 0) return std::nullopt;
  for (std::string* version : {&base, &ours, &theirs}) *version = encode({*version, document.encoding});
  return result;
}

std::optional<std::string> lost_typing(std::string_view file, const std::vector<std::string_view>& originals,
                                       std::string_view result) {
  std::unordered_set<std::string> old_lines;
  for (const std::string_view original : originals) {
    for (std::string& line : split(decode_to_utf8(original), '\n')) old_lines.insert(std::move(line));
  }
  const std::vector<std::string> all = words_of(decode_to_utf8(result));
  const std::unordered_set<std::string_view> kept(all.begin(), all.end());
  for (const std::string& line : split(decode_to_utf8(file), '\n')) {
    if (old_lines.contains(line) || conflict_marker_of(line) != '\0') continue;
    const std::vector<std::string> words = words_of(line);
    if (!std::all_of(words.begin(), words.end(),
                     [&](const std::string& word) { return kept.contains(word); }))
      return line;
  }
  return std::nullopt;
}

}  // namespace tk::ticket
