#include "tk/ticket/reading/frontmatter.hpp"

#include <map>

#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::ticket {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

bool is_fence(std::string_view line) { return line.starts_with("---") && trim_end(line).size() == 3; }

struct KeyText {
  std::string_view name;
  Key key;
  std::size_t colon;
};

std::optional<KeyText> find_quoted_key(std::string_view line) {
  const std::size_t size = quoted_size(line);
  const std::size_t colon = line.find_first_not_of(" \t", size);
  if (colon == nowhere || line[colon] != ':') return std::nullopt;
  const std::string_view name = line.substr(1, size - 2);
  return KeyText{name, key_of(name), colon};
}

// The key of a line that has no indentation.
std::optional<KeyText> find_key(std::string_view line) {
  if (line.front() == '"' || line.front() == '\'') return find_quoted_key(line);
  const std::size_t first = line.find(':');
  if (first == nowhere || first == 0) return std::nullopt;
  const std::string_view name = trim_end(line.substr(0, first));
  if (const Key key = key_of(name); key != Key::unknown) return KeyText{name, key, first};
  if (includes(std::string_view("[]{},"), line.front()) || line.starts_with("- ") || line.starts_with("-\t"))
    return std::nullopt;
  // A key may hold a colon, as `og:title: x` does. With no space after any colon, it is `key:value`.
  for (std::size_t colon = first; colon != nowhere; colon = line.find(':', colon + 1)) {
    if (colon + 1 == line.size() || is_space(line[colon + 1]))
      return KeyText{trim_end(line.substr(0, colon)), Key::unknown, colon};
  }
  if (contains(name, " ")) return std::nullopt;
  return KeyText{name, Key::unknown, first};
}

// Inside a `|` or `>` block, an indented `#` line is text.
bool opens_block(std::string_view text, const Field& field) {
  const std::string_view value = trim_start(text.substr(field.after_colon, field.end - field.after_colon));
  return value.starts_with('|') || value.starts_with('>');
}

void add_line(std::string_view text, const Lines& lines, Frontmatter& frontmatter) {
  std::vector<Field>& fields = frontmatter.fields;
  const std::string_view content = trim_start(lines.line());
  const std::size_t indent = lines.line().size() - content.size();
  if (content.empty()) return;
  if (content.front() == '#') {
    if (!fields.empty() && indent > frontmatter.indent && opens_block(text, fields.back()))
      fields.back().end = lines.end();
    return;
  }
  if (fields.empty()) frontmatter.indent = indent;
  if (const auto key = indent <= frontmatter.indent ? find_key(content) : std::nullopt) {
    Field& field = fields.emplace_back();
    field.name = key->name;
    // What a key for a date holds may be anything, so it is read as one of the user's own is.
    field.key = meaning_of(key->key) == Meaning::date ? Key::unknown : key->key;
    field.line = lines.number();
    field.begin = lines.begin();
    field.after_colon = lines.begin() + indent + key->colon + 1;
    field.end = lines.end();
  } else if (fields.empty()) {
    throw invalid_at(lines.number(), "expected `key: value`");
  } else {
    fields.back().end = lines.end();
  }
}

// Of `due` and `Due` in one file, the plain spelling or else the first is ours, and the other the user's own.
void recognise_dates(std::vector<Field>& fields) {
  for (const Key key : {Key::due, Key::defer}) {
    std::string_view spelling;
    for (const Field& field : fields) {
      if (field.key != Key::unknown || !same_word(field.name, name_of(key))) continue;
      if (spelling.empty() || field.name == name_of(key)) spelling = field.name;
    }
    if (spelling.empty()) continue;
    for (Field& field : fields) {
      if (field.name == spelling) field.key = key;
    }
  }
}

bool says_nothing(const Value& value) {
  return value.text.empty() && value.items.empty() && value.kind != Value::Kind::text;
}

// A tool that adds a key below a template's `links: []` leaves it there twice. Both lines then have the one
// value.
void join_repeats(std::vector<Field>& fields) {
  std::array<const Field*, key_count> known{};
  std::map<std::string_view, const Field*> others;
  const auto chosen_for = [&](const Field& field) -> const Field*& {
    return field.key == Key::unknown ? others[field.name] : known[static_cast<std::size_t>(field.key)];
  };
  bool has_empty_repeat = false;
  for (const Field& field : fields) {
    const Field*& chosen = chosen_for(field);
    if (chosen != nullptr && chosen->value != field.value) {
      if (!says_nothing(chosen->value) && !says_nothing(field.value))
        throw invalid_at(field.line, text_of("duplicate key with different values: {}", field.name));
      has_empty_repeat = true;
    }
    if (chosen == nullptr || says_nothing(chosen->value)) chosen = &field;
  }
  if (!has_empty_repeat) return;
  for (Field& field : fields) {
    const Value value = chosen_for(field)->value;
    field.is_empty_repeat = field.value != value;
    field.value = value;
  }
}

}  // namespace

bool Field::is_own() const {
  return key == Key::unknown || (meaning_of(key) == Meaning::date && !read_time(value.text).time);
}

const Field* Frontmatter::find(Key key) const {
  const auto found =
      std::find_if(fields.begin(), fields.end(), [&](const Field& field) { return field.key == key; });
  return found == fields.end() ? nullptr : &*found;
}

const Field* Frontmatter::find(std::string_view name) const {
  const auto found =
      std::find_if(fields.begin(), fields.end(), [&](const Field& field) { return field.is_named(name); });
  return found == fields.end() ? nullptr : &*found;
}

std::string_view without_comment(std::string_view typed) {
  return has_line_break(typed) ? typed : trim_end(typed.substr(0, typed.find(" # ")));
}

std::optional<Frontmatter> read_frontmatter(std::string_view text) {
  Lines lines(text);
  while (lines.next() && trim(lines.line()).empty()) {
  }
  if (!is_fence(trim_start(lines.line()))) return std::nullopt;
  const int opening_line = lines.number();
  const std::size_t fence_indent = lines.line().find('-');
  Frontmatter frontmatter;
  frontmatter.begin = lines.end();
  frontmatter.fields.reserve(12);
  while (lines.next()) {
    if (lines.begin() - frontmatter.begin > max_frontmatter_size) {
      throw invalid_at(opening_line, "frontmatter too large (max 64 KiB), or no closing ---");
    }
    const std::string_view line = lines.line();
    if (is_fence(line.substr(std::min({fence_indent, line.find_first_not_of(" \t"), line.size()}))) ||
        line == "...") {
      frontmatter.end = lines.begin();
      frontmatter.body = lines.end();
      read_values(text, frontmatter);
      recognise_dates(frontmatter.fields);
      join_repeats(frontmatter.fields);
      return frontmatter;
    }
    if (conflict_marker_of(line) != '\0')
      throw invalid_at(lines.number(), "merge conflict markers in frontmatter", Error::Kind::conflict);
    add_line(text, lines, frontmatter);
  }
  throw invalid_at(opening_line, "unclosed frontmatter: no closing ---");
}

}  // namespace tk::ticket
