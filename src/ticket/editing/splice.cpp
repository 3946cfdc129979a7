#include "tk/ticket/editing/list_shape.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::ticket {
namespace {

constexpr std::size_t absent = std::string_view::npos;

std::string spliced(std::string_view text, Extent span, std::string_view replacement) {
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
bool has_own_line(std::string_view text, Extent item) {
  const std::string_view before = trim(between(text, line_start(text, item.begin), item.begin));
  std::string_view after = trim(between(text, item.end, line_end(text, item.end)));
  if (after.starts_with(',')) after = trim(after.substr(1));
  return (before.empty() || before == "-") && (after.empty() || after.starts_with('#'));
}

bool has_comma(std::string_view text, Extent item) {
  return trim_start(text.substr(item.end)).starts_with(',');
}

void erase_item(std::string& text, const ListShape& shape, std::size_t position) {
  const bool flow = shape.bracket != absent;
  const Extent item = shape.items[position];
  const std::size_t end_before = position > 0 ? shape.items[position - 1].end : absent;
  const bool shares_line = position > 0 && !has_line_break(between(text, end_before, item.begin));
  if (flow && shares_line) {
    text.erase(end_before, item.end - end_before);
  } else if (has_own_line(text, item)) {
    const bool was_last = flow && position > 0 && !has_comma(text, item);
    const std::size_t begin = line_start(text, item.begin);
    text.erase(begin, line_end(text, item.end) - begin);
    if (was_last && text[end_before] == ',') text.erase(end_before, 1);
  } else if (flow) {
    const std::size_t end =
        has_comma(text, item) ? text.find_first_not_of(" \t", text.find(',', item.end) + 1) : item.end;
    text.replace(item.begin, end - item.begin, text[end] == '#' ? " " : "");
  }
}

}  // namespace

char quote_of(std::string_view text, const Field& field) {
  const char first = text[value_start(text, field)];
  return is_quote(first) && !field.as_typed ? first : '\0';
}

std::string with_value(std::string_view text, const Field& field, std::string_view source) {
  const std::size_t begin = value_start(text, field);
  Extent span{begin, std::max(begin, trim_end(text.substr(0, field.end)).size())};
  if (line_end(text, begin) == field.end) {
    span = field.as_typed ? Extent{begin, begin + without_comment(between(text, span.begin, span.end)).size()}
                          : scalar_at(text, begin, "");
    if (text[begin] == '#' && !field.as_typed) span.end = begin;
  }
  const bool was_empty = span.begin == span.end || is_space(text[begin]);
  std::string replacement(source);
  if (was_empty && begin == field.after_colon) replacement.insert(0, 1, ' ');
  if (was_empty && text[span.end] == '#') replacement += ' ';
  return spliced(text, span, replacement);
}

std::string with_items(std::string_view text, const Field& field, const std::vector<std::string>& items,
                       Position place, std::string_view line_ending) {
  const ListShape shape = shape_of(text, field);
  const bool flow = shape.bracket != absent;
  const std::string_view model =
      shape.items.empty() ? "" : between(text, shape.items.back().begin, shape.items.back().end);
  char quote = !model.empty() && is_quote(model.front()) ? model.front() : '\0';
  // Quotes that the last item could not do without are no style, and the shell `tk` would take more for text.
  if (quote != '\0' && place == Position::bare_item &&
      yaml_scalar(model.substr(1, model.size() - 2), place) == model)
    quote = '\0';
  // A list of numbers stays one.
  if (!model.empty() && quote == '\0' && yaml_scalar(model, Position::list_item) != model)
    place = Position::bare_item;
  std::vector<std::string> scalars = items;
  for (std::string& scalar : scalars)
    scalar = quote != '\0' ? yaml_quoted(scalar, quote) : yaml_scalar(scalar, place);
  if (shape.items.empty())
    return flow ? spliced(text, {shape.bracket + 1, shape.bracket + 1}, join(scalars, ", "))
                : std::string(text);
  const Extent last = shape.items.back();
  if (has_own_line(text, last)) {
    const bool comma = flow && has_comma(text, last);
    const std::size_t end = line_end(text, last.end);
    const std::string_view lead = between(text, line_start(text, last.begin), last.begin);
    const std::string lines = join(scalars, text_of("{}{}{}", flow ? "," : "", line_ending, lead));
    const std::string added =
        spliced(text, {end, end}, text_of("{}{}{}{}", lead, lines, comma ? "," : "", line_ending));
    return flow && !comma ? spliced(added, {last.end, last.end}, ",") : added;
  }
  if (!flow) return std::string(text);
  const bool tight = shape.items.size() > 1 && between(text, shape.items[0].end, shape.items[1].begin) == ",";
  const std::string separator = tight ? "," : ", ";
  return spliced(text, {last.end, last.end}, separator + join(scalars, separator));
}

std::string with_item_replaced(std::string_view text, const Field& field, std::string_view old,
                               std::string_view item, Position place) {
  const ListShape shape = shape_of(text, field);
  std::string changed(text);
  if (shape.items.size() != field.value.items.size()) return changed;
  for (std::size_t at = shape.items.size(); at-- > 0;) {
    const char first = text[shape.items[at].begin];
    if (field.value.items[at] == old)
      changed = spliced(changed, shape.items[at],
                        is_quote(first) ? yaml_quoted(item, first) : yaml_scalar(item, place));
  }
  return changed;
}

std::string without_items(std::string_view text, const Field& field,
                          const std::vector<std::size_t>& positions) {
  const ListShape shape = shape_of(text, field);
  if (shape.items.size() != field.value.items.size()) return std::string(text);
  std::string list(text.substr(0, field.end));
  // From the last, so that the places of earlier items stay true.
  for (auto position = positions.rbegin(); position != positions.rend(); ++position)
    erase_item(list, shape, *position);
  if (shape.bracket == absent && positions.size() == shape.items.size())
    list.insert(field.after_colon, " []");
  return list.append(text.substr(field.end));
}

}  // namespace tk::ticket
