#include "tk/ticket/splice.hpp"

#include "tk/ticket/list_shape.hpp"
#include "tk/ticket/text.hpp"

namespace tk::ticket {
namespace {

constexpr std::size_t absent = std::string_view::npos;

std::string spliced(std::string_view text, Span span, std::string_view replacement) {
  return std::string(text.substr(0, span.begin)).append(replacement).append(text.substr(span.end));
}

std::size_t line_start(std::string_view text, std::size_t at) { return text.rfind('\n', at) + 1; }
std::size_t line_end(std::string_view text, std::size_t at) {
  return std::min(text.find('\n', at), text.size() - 1) + 1;
}
std::string_view between(std::string_view text, std::size_t begin, std::size_t end) {
  return text.substr(begin, end - begin);
}

// Past any comments and line breaks if there is a value after them, else just past the spaces.
std::size_t value_start(std::string_view text, const Field& field) {
  const std::size_t first = text.find_first_not_of(" \t", field.after_colon);
  if (field.as_typed || field.value.kind != Value::Kind::text) return first;
  std::size_t at = first;
  while (at < field.end && (is_space(text[at]) || text[at] == '#'))
    at = text[at] == '#' ? line_end(text, at) : at + 1;
  return at < field.end ? at : first;
}

ListShape shape_of(std::string_view text, const Field& field) {
  return shape_of_list(text.substr(0, field.end), field.after_colon);
}

// Whether the item shares its line with nothing but a `-`, a comma and a comment.
bool has_own_line(std::string_view text, Span item) {
  const std::string_view before = trim(between(text, line_start(text, item.begin), item.begin));
  std::string_view after = trim(between(text, item.end, line_end(text, item.end)));
  if (after.starts_with(',')) after = trim(after.substr(1));
  return (before.empty() || before == "-") && (after.empty() || after.starts_with('#'));
}

bool has_comma(std::string_view text, Span item) {
  return trim_start(text.substr(item.end)).starts_with(',');
}

}  // namespace

char quote_of(std::string_view text, const Field& field) {
  const char first = text[value_start(text, field)];
  return is_quote(first) && !field.as_typed ? first : '\0';
}

std::string with_value(std::string_view text, const Field& field, std::string_view source) {
  const std::size_t begin = value_start(text, field);
  Span span{begin, std::max(begin, trim_end(text.substr(0, field.end)).size())};
  if (line_end(text, begin) == field.end) {
    span = field.as_typed ? Span{begin, begin + without_comment(between(text, span.begin, span.end)).size()}
                          : scalar_at(text, begin, "");
    if (text[begin] == '#' && !field.as_typed) span.end = begin;
  }
  const bool was_empty = span.begin == span.end || is_space(text[begin]);
  std::string replacement(source);
  if (was_empty && begin == field.after_colon) replacement.insert(0, 1, ' ');
  if (was_empty && text[span.end] == '#') replacement += ' ';
  return spliced(text, span, replacement);
}

std::string with_item(std::string_view text, const Field& field, std::string_view item, Place place,
                      std::string_view line_ending) {
  const ListShape shape = shape_of(text, field);
  const bool flow = shape.bracket != absent;
  if (shape.items.empty()) {
    if (!flow) return std::string(text);
    return spliced(text, {shape.bracket + 1, shape.bracket + 1}, yaml_scalar(item, place));
  }
  const Span last = shape.items.back();
  // A list of numbers stays one.
  if (const std::string_view model = between(text, last.begin, last.end);
      !is_quote(model.front()) && yaml_scalar(model, Place::list_item) != model)
    place = Place::bare_item;
  const std::string scalar =
      is_quote(text[last.begin]) ? yaml_quoted(item, text[last.begin]) : yaml_scalar(item, place);
  if (has_own_line(text, last)) {
    const bool comma = flow && has_comma(text, last);
    const std::size_t end = line_end(text, last.end);
    const std::string_view lead = between(text, line_start(text, last.begin), last.begin);
    const std::string added =
        spliced(text, {end, end}, text_of("{}{}{}{}", lead, scalar, comma ? "," : "", line_ending));
    return flow && !comma ? spliced(added, {last.end, last.end}, ",") : added;
  }
  if (!flow) return std::string(text);
  const bool tight = shape.items.size() > 1 && between(text, shape.items[0].end, shape.items[1].begin) == ",";
  return spliced(text, {last.end, last.end}, (tight ? "," : ", ") + scalar);
}

std::string without_item(std::string_view text, const Field& field, std::size_t position) {
  const ListShape shape = shape_of(text, field);
  if (shape.items.size() != field.value.items.size()) return std::string(text);
  const bool flow = shape.bracket != absent;
  const Span item = shape.items[position];
  if (has_own_line(text, item)) {
    std::string result = spliced(text, {line_start(text, item.begin), line_end(text, item.end)}, "");
    if (flow && position > 0 && !has_comma(text, item) && result[shape.items[position - 1].end] == ',') {
      result.erase(shape.items[position - 1].end, 1);
    }
    if (!flow && shape.items.size() == 1) result.insert(field.after_colon, " []");
    return result;
  }
  if (!flow) return std::string(text);
  if (position > 0 && !has_line_break(between(text, shape.items[position - 1].end, item.begin))) {
    return spliced(text, {shape.items[position - 1].end, item.end}, "");
  }
  std::size_t end = item.end;
  if (has_comma(text, item)) end = text.find_first_not_of(" \t", text.find(',', end) + 1);
  return spliced(text, {item.begin, end}, text[end] == '#' ? " " : "");
}

}  // namespace tk::ticket
