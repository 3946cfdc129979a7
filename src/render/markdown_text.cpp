#include "tk/render/markdown.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::render {
namespace {

bool is_in_word(char c) { return ticket::is_letter(c) || ticket::is_digit(c); }

// Backslashes would become part of the link that is made of it.
bool is_bare_address(std::string_view word) {
  return (word.starts_with("http://") || word.starts_with("https://")) &&
         word.find_first_of("<>[]`\\") == std::string_view::npos;
}

// Where the mark is that would make a heading, a quote, a list, a fence or a box of the line.
std::size_t block_mark_of(std::string_view line) {
  const std::string_view word = line.substr(0, line.find(' '));
  const std::size_t digits = word.find_first_not_of("0123456789");
  if (!word.empty() && digits > 0 && digits + 1 == word.size() && (word.back() == '.' || word.back() == ')'))
    return digits;
  return word.find_first_not_of("#-+*") == std::string_view::npos || line.starts_with('>') ||
                 line.starts_with('[')
             ? 0
             : std::string_view::npos;
}

}  // namespace

std::string as_markdown_text(std::string_view line) {
  // Most marks need a partner.
  std::string paired;
  for (const char c : std::string_view("`*_~$")) {
    if (line.find(c) != line.rfind(c)) paired += c;
  }
  const bool has_link =
      ticket::contains(line, "](") || ticket::contains(line, "][") || ticket::contains(line, "]:");
  const std::size_t block_mark = block_mark_of(line);
  std::string text;
  bool is_in_address = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    const char c = line[at];
    const char before = at > 0 ? line[at - 1] : ' ';
    const char after = at + 1 < line.size() ? line[at + 1] : ' ';
    if (before == ' ') is_in_address = !has_link && is_bare_address(line.substr(at, line.find(' ', at) - at));
    const bool is_inert =
        (c == '_' && is_in_word(before) && is_in_word(after)) || (c != '`' && before == ' ' && after == ' ');
    const bool is_entity = c == '&' && line.find(';', at) < line.find(' ', at);
    const bool is_markup = at == block_mark || (ticket::includes(paired, c) && !is_inert) ||
                           (c == '[' && has_link) || is_entity ||
                           (c == '<' && after != ' ' && after != '=' && after != '-') ||
                           (c == '\\' && !is_in_word(after) && after != ' ');
    if (is_markup && !is_in_address) text += '\\';
    text += c;
  }
  return text;
}

}  // namespace tk::render
