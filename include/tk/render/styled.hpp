#pragma once

#include <string>
#include <vector>

#include "tk/render/output.hpp"

/// Lines of text in several styles. Their text is printable, with no tab or line break.
namespace tk::render {

struct Span {
  std::string text;
  Style style = Style::plain;

  bool operator==(const Span&) const = default;
};
using Line = std::vector<Span>;

std::size_t width_of(const Line& line);
std::string text_in(const Line& line);

/// Breaks at spaces where it can, so that each line is at most `width` wide.
std::vector<Line> wrapped(const Line& line, std::size_t width);
/// `line`, ending in `…` if it had to be cut.
Line shortened(const Line& line, std::size_t width);

void print_lines(Output& out, const std::vector<Line>& lines);

}  // namespace tk::render
