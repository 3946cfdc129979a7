#include "tk/ticket/editing/list_shape.hpp"

#include "tk/ticket/text/text.hpp"
#include "tk/ticket/value.hpp"

namespace tk::ticket {

namespace {

// In `[api, #ui]` and `[issue #4]`, a comment would swallow the closing bracket.
bool is_text_in_brackets(std::string_view text, std::size_t hash) {
  const std::string_view rest = text.substr(hash + 1, text.find('\n', hash) - hash - 1);
  return !rest.empty() && !is_space(rest.front()) && contains(rest, "]") &&
         trim(text.substr(hash + 1 + rest.size())).empty();
}

}  // namespace

Extent scalar_at(std::string_view text, std::size_t begin, std::string_view stops) {
  if (is_quote(text[begin])) {
    if (const std::size_t size = quoted_size(text.substr(begin)); size != std::string_view::npos)
      return {begin, begin + size};
  }
  const auto ends_at = [&](std::size_t at) {
    return text[at] == '\n' || includes(stops, text[at]) ||
           (at > begin && text[at] == '#' && is_space(text[at - 1]) &&
            (stops.empty() || !is_text_in_brackets(text, at)));
  };
  std::size_t end = begin;
  while (end < text.size() && !ends_at(end)) ++end;
  return {begin, begin + trim_end(text.substr(begin, end - begin)).size()};
}

ListShape shape_of_list(std::string_view text, std::size_t begin) {
  ListShape shape;
  bool in_brackets = false;
  bool item_due = false;
  for (std::size_t at = begin; at < text.size();) {
    const char c = text[at];
    const char next = at + 1 < text.size() ? text[at + 1] : '\n';
    const bool flow = shape.bracket != std::string_view::npos;
    // In `[#1, #2]` and `- #2`, the # was meant as text.
    if (c == '#' && !(item_due && (is_digit(next) || (in_brackets && is_text_in_brackets(text, at))))) {
      at = std::min(text.find('\n', at), text.size());
    } else if (c == '[' && !flow && shape.items.empty() && !item_due) {
      shape.bracket = at++;
      in_brackets = item_due = true;
    } else if (in_brackets ? c == ',' || c == ']' : !flow && c == '-' && is_space(next)) {
      item_due = c != ']';
      in_brackets = c == ',';
      ++at;
    } else if (is_space(c)) {
      ++at;
    } else {
      shape.regular = shape.regular && item_due && c != '[';
      item_due = false;
      shape.items.push_back(scalar_at(text, at, in_brackets ? ",]" : ""));
      at = std::max(at + 1, shape.items.back().end);
    }
  }
  shape.regular = shape.regular && !in_brackets;
  return shape;
}

}  // namespace tk::ticket
