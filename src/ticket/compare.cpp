#include "tk/ticket/compare.hpp"

#include <set>

#include "tk/ticket/body.hpp"
#include "tk/ticket/editor.hpp"
#include "tk/ticket/parse.hpp"
#include "tk/ticket/text.hpp"
#include "tk/ticket/unicode.hpp"

namespace tk::ticket {
namespace {

Value text_value(std::string_view text) {
  return text.empty() ? Value{} : Value{Value::Kind::text, std::string(text)};
}

void add_field(Version& version, std::string_view name, const Value& value) {
  if (value.text.empty() && value.items.empty()) return;
  const auto same_name = [&](const auto& field) { return field.first == name; };
  const auto known = std::find_if(version.fields.begin(), version.fields.end(), same_name);
  if (known == version.fields.end()) return static_cast<void>(version.fields.emplace_back(name, value));
  for (const std::string& item : value.items) add_once(known->second.items, item);
}

void add_key(Version& version, const Field& field, const Vocabulary& vocabulary) {
  if (field.key == Key::id || field.key == Key::schema_version) return;
  if (field.key == Key::unknown) return add_field(version, to_utf8(field.name), field.value);
  Value value = field.value;
  if (const auto status = field.key == Key::status ? vocabulary.find(value.text) : std::nullopt)
    value.text = status->word;
  if (field.key == Key::type && type_of(value.text) != Type::other) value.text = name_of(type_of(value.text));
  if (const auto priority = field.key == Key::priority ? priority_of(value.text) : std::nullopt)
    value.text = std::to_string(*priority);
  add_field(version, replace_all(name_of(field.key == Key::deps ? Key::blocked_by : field.key), "-", "_"),
            value);
}

Version readable_version(const Editor& file, const Vocabulary& vocabulary) {
  Version version;
  const std::string body = replace_all(to_utf8(file.body()), "\r\n", "\n");
  std::string prose = body;
  if (const auto section = find_notes_section(body)) {
    for (const Note& note : section->notes) version.notes.emplace_back(note.time, note.text);
    const bool has_preface =
        !trim(std::string_view(body).substr(0, section->first_note).substr(section->content)).empty();
    const std::size_t begin = has_preface ? section->first_note : section->begin;
    prose = text_of("{}\n\n{}", trim_end(std::string_view(body).substr(0, begin)), body.substr(section->end));
  }
  add_field(version, name_of(Key::title), text_value(trim(find_title(prose).value_or(""))));
  for (const Field& field : file.frontmatter().fields) add_key(version, field, vocabulary);
  add_field(version, body_field, text_value(trim(without_title(prose))));
  return version;
}

void add_notes(const Version& before, const Version& after, std::vector<Difference>& found) {
  std::multiset gone(before.notes.begin(), before.notes.end());
  for (const auto& note : after.notes) {
    if (const auto kept = gone.find(note); kept != gone.end()) {
      gone.erase(kept);
    } else {
      found.push_back({std::string(note_field), {}, text_value(note.second)});
    }
  }
  for (const auto& note : gone) found.push_back({std::string(note_field), text_value(note.second), {}});
}

}  // namespace

Value Version::value_of(std::string_view field) const {
  for (const auto& [name, value] : fields) {
    if (name == field) return value;
  }
  return {};
}

std::optional<Version> read_version(std::string_view bytes, std::string_view id,
                                    const Vocabulary& vocabulary) {
  std::string fault;
  try {
    if (!parse(bytes, id, vocabulary)) return std::nullopt;
  } catch (const Error& error) {
    fault = error.cause();
  }
  try {
    return readable_version(Editor(bytes), vocabulary);
  } catch (const Error&) {
    return Version{{{std::string(invalid_field), text_value(fault)}}, {}};
  }
}

std::vector<Difference> differences(const Version& before, const Version& after) {
  std::vector<Difference> found;
  const auto compare = [&](std::string_view field) {
    Difference difference{std::string(field), before.value_of(field), after.value_of(field)};
    if (difference.from != difference.to) found.push_back(std::move(difference));
  };
  if (before.value_of(invalid_field) != Value{} || after.value_of(invalid_field) != Value{}) {
    compare(invalid_field);
    return found;
  }
  for (const auto& field : after.fields) compare(field.first);
  for (const auto& field : before.fields) {
    if (after.value_of(field.first) == Value{}) compare(field.first);
  }
  add_notes(before, after, found);
  return found;
}

}  // namespace tk::ticket
