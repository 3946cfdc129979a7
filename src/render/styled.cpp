#include "tk/render/styled.hpp"

#include "tk/render/display.hpp"

namespace tk::render {

std::size_t width_of(const Line& line) {
  std::size_t width = 0;
  for (const Span& span : line) width += display_width(span.text);
  return width;
}

std::string text_in(const Line& line) {
  std::string text;
  for (const Span& span : line) text += span.text;
  return text;
}

std::vector<Line> wrapped(const Line& line, std::size_t width) {
  const std::string text = text_in(line);
  std::vector<Line> lines;
  auto span = line.begin();
  std::size_t span_begin = 0;
  for (const std::string_view piece : wrapped(text, width)) {
    Line& part = lines.emplace_back();
    const auto begin = static_cast<std::size_t>(piece.data() - text.data());
    for (std::size_t at = begin; at < begin + piece.size();) {
      for (; span_begin + span->text.size() <= at; ++span) span_begin += span->text.size();
      const std::size_t end = std::min(begin + piece.size(), span_begin + span->text.size());
      part.push_back({text.substr(at, end - at), span->style});
      at = end;
    }
  }
  if (lines.empty()) lines.emplace_back();
  return lines;
}

Line shortened(const Line& line, std::size_t width) {
  Line result;
  for (const Span& span : line) {
    result.push_back({shortened(span.text, width), span.style});
    if (result.back().text != span.text) break;
    width -= display_width(span.text);
  }
  return result;
}

void print_lines(Output& out, const std::vector<Line>& lines) {
  for (const Line& line : lines) {
    for (const Span& span : line) out.text(span.text, span.style);
    out.put('\n');
  }
}

}  // namespace tk::render
