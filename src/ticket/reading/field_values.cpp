#include "tk/ticket/editing/list_shape.hpp"
#include "tk/ticket/id.hpp"
#include "tk/ticket/reading/frontmatter.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

// Each field is read by itself, so that a value which is not YAML costs no other field its meaning.
namespace tk::ticket {
namespace {

std::string_view source_of(std::string_view text, const Field& field) {
  return trim_end(text.substr(field.after_colon, field.end - field.after_colon));
}

// The field as a document of its own, mending what people type and YAML forbids: no space after
// the colon, and tabs for indentation.
std::string as_document(std::string_view source, std::size_t indent) {
  std::string document = "k: ";
  for (Lines lines(source); lines.next();) {
    std::string_view line = lines.line();
    if (lines.number() > 1)
      line.remove_prefix(std::min({indent, line.find_first_not_of(" \t"), line.size()}));
    for (; line.starts_with('\t'); line.remove_prefix(1)) document += "  ";
    document.append(line) += '\n';
  }
  return to_utf8(document);
}

// Values that yaml-cpp would accept and get wrong, from the point of view of whoever typed them.
bool misleads_yaml(std::string_view source, Key key) {
  const std::string_view typed = trim_start(source);
  if (std::any_of(typed.begin(), typed.end(), [](char c) { return is_control(c) && !is_space(c); }))
    return true;
  if (typed.starts_with('"') || typed.starts_with('\'')) return quoted_size(typed) == std::string_view::npos;
  if (has_line_break(source)) return false;
  // `#12` and `PR #4`, which YAML would cut off as a comment.
  const bool is_free_text = key == Key::external_ref || key == Key::assignee;
  const std::size_t hash = typed.starts_with('#') ? 0 : without_comment(typed).find(" #") + 1;
  if (hash + 1 >= typed.size() || typed[hash] != '#' || is_space(typed[hash + 1])) return false;
  if (is_digit(typed[hash + 1])) return hash == 0 || is_free_text || key == Key::title;
  return hash == 0 ? is_free_text : key == Key::external_ref;
}

// Lists whose items yaml-cpp stumbles over: `[@ui, #2, why?]`, or the same as `- ` lines.
std::optional<Value> loose_list(std::string_view typed, Key key) {
  const ListShape shape = shape_of_list(typed, 0);
  const bool in_block = shape.bracket == std::string_view::npos;
  if (!shape.regular || (shape.items.empty() && in_block) ||
      !(holds_list(key) || (in_block ? has_line_break(typed) : key == Key::unknown)))
    return std::nullopt;
  Value list{Value::Kind::list};
  for (const Extent span : shape.items) {
    const std::string_view item = typed.substr(span.begin, span.end - span.begin);
    const auto quoted = is_quote(item.front()) && !misleads_yaml(item, key)
                            ? read_yaml(text_of("k: {}\n", item))
                            : std::nullopt;
    list.items.push_back(quoted ? quoted->front().text : std::string(item));
  }
  return list;
}

// Several lines that are not YAML are kept as text only if that cannot hide a field or a body.
void check_harmless(std::string_view source, const Field& field, std::size_t indent) {
  Lines lines(source);
  lines.next();
  while (lines.next()) {
    const std::string_view content = trim_start(lines.line());
    if (content.empty() || content.starts_with('#')) continue;
    const int number = field.line + lines.number() - 1;
    if (lines.line().size() - content.size() <= indent && !content.starts_with('-') &&
        !content.starts_with(']')) {
      throw invalid_at(number, "expected `key: value`, or no closing --- above this text");
    }
    const Meaning inner = meaning_of(key_of(content.substr(0, content.find(':'))));
    if (field.key != Key::unknown || (inner != Meaning::own && inner != Meaning::date)) {
      throw invalid_at(number, text_of("invalid YAML in the value of {}", field.name));
    }
  }
}

void read_as_typed(std::string_view source, Field& field) {
  const std::string valid = to_utf8(source);
  field.as_typed = true;
  field.value = loose_list(valid, field.key)
                    .value_or(Value{Value::Kind::text, std::string(without_comment(trim(valid)))});
}

std::optional<std::vector<Value>> read_yaml_at(const std::string& document, int line) {
  try {
    return read_yaml(document);
  } catch (const Error& limit) {
    throw invalid_at(line, limit.cause());
  }
}

// Takes what yaml-cpp made of a field, unless it is not the kind of thing the key holds.
void adopt(std::optional<Value> value, std::string_view source, Field& field, std::size_t indent) {
  const std::string_view typed = trim(source);
  if (!value) {
    read_as_typed(source, field);
    if (field.value.kind != Value::Kind::list) check_harmless(source, field, indent);
    return;
  }
  // To YAML, `!sam` is a tag with no value.
  const bool swallowed = value->text.empty() && value->items.empty() && !has_line_break(source) &&
                         typed.find_first_of("!&|>-") == 0;
  if (field.key != Key::unknown && (value->kind == Value::Kind::nested || swallowed))
    return read_as_typed(source, field);
  field.value = std::move(*value);
  if (field.value.kind == Value::Kind::nested) field.value.text = to_utf8(typed);
}

void read_alone(std::string_view source, Field& field, std::size_t indent) {
  auto values =
      misleads_yaml(source, field.key) ? std::nullopt : read_yaml_at(as_document(source, indent), field.line);
  adopt(values && values->size() == 1 ? std::optional(std::move(values->front())) : std::nullopt, source,
        field, indent);
}

bool may_hold_anchors(std::string_view source) {
  for (std::size_t at = source.find_first_of("&*"); at != std::string_view::npos;
       at = source.find_first_of("&*", at + 1)) {
    const std::string_view before = trim_end(source.substr(0, at));
    if (before.empty() || includes(std::string_view("[{,:-"), before.back())) return true;
  }
  return false;
}

// An alias needs its anchor, so the fields that could hold either are first tried as one document.
void read_together(std::string_view text, const std::vector<Field*>& fields, std::size_t indent) {
  std::string document;
  for (const Field* field : fields) document += as_document(source_of(text, *field), indent);
  auto values = read_yaml_at(document, fields.front()->line);
  for (std::size_t at = 0; at < fields.size(); ++at) {
    const std::string_view source = source_of(text, *fields[at]);
    if (values && values->size() == fields.size()) {
      adopt(std::move((*values)[at]), source, *fields[at], indent);
    } else {
      read_alone(source, *fields[at], indent);
    }
  }
}

void shape_as_text(std::string_view source, Field& field) {
  Value& value = field.value;
  if (value.kind == Value::Kind::list && !value.items.empty()) {
    field.as_typed = !has_line_break(source);
    value.text = field.as_typed ? to_utf8(without_comment(source)) : join(value.items, ", ");
    value.items.clear();
  }
  value.text = one_line(std::move(value.text));
  value.kind = value.text.empty() ? Value::Kind::null : Value::Kind::text;
}

void shape_as_list(Value& value) {
  if (value.kind == Value::Kind::text) {
    // One bare value, or `a, b` with the brackets forgotten.
    value.items = split(value.text, ',');
    if (!std::all_of(value.items.begin(), value.items.end(), is_well_formed_id)) value.items = {value.text};
    value.text.clear();
  }
  value.kind = Value::Kind::list;
  for (std::string& item : value.items) item = one_line(std::move(item));
  std::erase(value.items, "");
}

void shape(std::string_view source, Field& field) {
  if (holds_text(field.key)) shape_as_text(source, field);
  if (holds_list(field.key)) shape_as_list(field.value);
}

}  // namespace

void read_values(std::string_view text, Frontmatter& frontmatter) {
  const bool valid = is_utf8(text.substr(frontmatter.begin, frontmatter.end - frontmatter.begin));
  std::vector<Field*> with_anchors;
  for (Field& field : frontmatter.fields) {
    const std::string_view source = source_of(text, field);
    if (valid ? scan_value(source, field.value) : scan_value(to_utf8(source), field.value)) {
      if (holds_list(field.key) || field.value.kind == Value::Kind::list) shape(source, field);
    } else if (may_hold_anchors(source) && !misleads_yaml(source, field.key)) {
      with_anchors.push_back(&field);
    } else {
      read_alone(source, field, frontmatter.indent);
      shape(source, field);
    }
  }
  if (!with_anchors.empty()) read_together(text, with_anchors, frontmatter.indent);
  for (Field* field : with_anchors) shape(source_of(text, *field), *field);
}

}  // namespace tk::ticket
