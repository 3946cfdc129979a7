#include "tk/render/display.hpp"

#include <utf8proc.h>

#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::render {
namespace {

// C1 controls, and the overrides that would reorder the rest of the line.
bool is_unsafe(char32_t code) {
  return (code >= 0x80 && code < 0xa0) || (code >= 0x202a && code <= 0x202e) ||
         (code >= 0x2066 && code <= 0x2069);
}

struct Cluster {
  std::size_t size = 0;
  std::size_t width = 0;
};

// What a reader sees as one character: a letter with its accents, a joined emoji or a flag.
Cluster first_cluster(std::string_view text) {
  Cluster cluster;
  utf8proc_int32_t before = 0;
  utf8proc_int32_t state = 0;
  while (cluster.size < text.size()) {
    const ticket::Character character = ticket::first_character(text.substr(cluster.size));
    const auto code = static_cast<utf8proc_int32_t>(character.code);
    if (cluster.size > 0 && utf8proc_grapheme_break_stateful(before, code, &state)) break;
    cluster.width =
        std::min<std::size_t>(2, cluster.width + static_cast<std::size_t>(utf8proc_charwidth(code)));
    cluster.size += character.size;
    before = code;
  }
  return cluster;
}

}  // namespace

std::string printable(std::string_view text) {
  constexpr char32_t control_pictures = 0x2400;
  std::string result;
  while (!text.empty()) {
    if (text.starts_with("\r\n")) text.remove_prefix(1);
    const ticket::Character character = ticket::first_character(text);
    text.remove_prefix(character.size);
    char32_t code = character.code;
    if (code < 0x20 && code != '\n' && code != '\t') code += control_pictures;
    if (code == 0x7f) code = U'␡';
    ticket::append_utf8(result, is_unsafe(code) ? U'\ufffd' : code);
  }
  return result;
}

std::string printable_line(std::string_view text) {
  std::string line = printable(text);
  std::replace_if(line.begin(), line.end(), ticket::is_space, ' ');
  return line;
}

std::size_t display_width(std::string_view text) {
  if (ticket::is_all_ascii(text)) return text.size();
  std::size_t width = 0;
  while (!text.empty()) {
    const Cluster cluster = first_cluster(text);
    width += cluster.width;
    text.remove_prefix(cluster.size);
  }
  return width;
}

std::string_view fitting_start(std::string_view text, std::size_t width) {
  std::size_t size = 0;
  while (size < text.size()) {
    const Cluster cluster = first_cluster(text.substr(size));
    if (cluster.width > width) break;
    width -= cluster.width;
    size += cluster.size;
  }
  return text.substr(0, size);
}

std::string shortened(std::string_view text, std::size_t width) {
  if (fitting_start(text, width).size() == text.size()) return std::string(text);
  return width == 0 ? "" : std::string(ticket::trim_end(fitting_start(text, width - 1))) + "…";
}

std::vector<std::string_view> wrapped(std::string_view text, std::size_t width) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    std::string_view line = fitting_start(text, std::max<std::size_t>(width, 2));
    if (line.size() < text.size() && text[line.size()] != ' ') {
      // A space far back is not worth a short line, as in text that has few spaces.
      const std::size_t space = line.rfind(' ');
      if (space != std::string_view::npos && space >= line.size() / 3) line = line.substr(0, space + 1);
    }
    lines.push_back(ticket::trim_end(line));
    text = ticket::trim_start(text.substr(line.size()));
  }
  return lines;
}

}  // namespace tk::render
