#include "tk/ticket/editing/draft.hpp"

#include "tk/ticket/editing/editor.hpp"
#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::ticket {
namespace {

// What follows `key: `, or nothing if the key is left out.
std::string source_for(Key key, const Id& id, const Summary& summary) {
  const FileFormat& format = format_of(summary.dialect);
  const KeySpec<Summary>& spec = spec_of(key);
  if (key == Key::schema_version) return "1";
  if (key == Key::priority) return std::to_string(summary.priority);
  if (spec.list != nullptr) {
    const std::vector<std::string>& items = summary.*spec.list;
    for (const std::string& item : items) check_one_line(spec.name, item);
    return items.empty() && !includes(format.kept_when_empty, key) ? "" : yaml_list(items, format.item_place);
  }
  std::string_view text = key == Key::id ? id.text() : summary.status.word;
  if (spec.text != nullptr) text = summary.*spec.text;
  check_one_line(spec.name, text);
  return trim(text).empty() ? "" : yaml_scalar(trim(text), format.place_of(key));
}

void add_section(std::string& file, std::string_view heading, std::string_view text) {
  if (trim(text).empty()) return;
  while (text.ends_with('\n') || text.ends_with('\r')) text.remove_suffix(1);
  if (!heading.empty()) file.append("\n").append(heading).append("\n");
  file.append("\n").append(replace_all(to_utf8(text), "\r\n", "\n")).append("\n");
}

}  // namespace

std::string render(const Id& id, const Draft& draft) {
  const FileFormat& format = format_of(draft.summary.dialect);
  check_one_line("title", draft.summary.title);
  std::string file = "---\n";
  for (const Key key : format.layout) {
    const std::string source = source_for(key, id, draft.summary);
    if (!source.empty()) file.append(name_of(key)).append(": ").append(source).append("\n");
  }
  file.append(draft.own_lines)
      .append("---\n# ")
      .append(heading_text(to_utf8(trim(draft.summary.title))))
      .append("\n");
  add_section(file, "", draft.description);
  add_section(file, section_headings[1], draft.design);
  add_section(file, section_headings[2], draft.acceptance);
  const bool has_notes = !draft.timed_notes.empty() && find_notes(draft.description);
  add_section(file, notes_heading, as_note(draft.notes));
  if (trim(draft.notes).empty() && !draft.timed_notes.empty() && !has_notes)
    file += text_of("\n{}\n", notes_heading);
  for (const auto& [time, text] : draft.timed_notes)
    add_section(file, text_of("**{}**", time_text(time)), as_note(text));
  if (format.ends_with_blank_line) file += '\n';
  return file;
}

bool can_be_own_key(std::string_view name) {
  const Meaning meaning = meaning_of(key_of(name));
  return !name.empty() && (meaning == Meaning::own || meaning == Meaning::date) &&
         std::none_of(name.begin(), name.end(),
                      [](char c) { return is_control(c) || c == '"' || c == '\\'; });
}

std::string own_line(std::string_view name, const Value& value) {
  const bool is_plain = is_well_formed_id(name) && !name.starts_with('-');
  return text_of(
      "{}: {}\n", is_plain ? std::string(name) : yaml_quoted(name, '"'),
      value.kind == Value::Kind::list ? yaml_list(value.items) : yaml_scalar(value.text, Position::any_type));
}

}  // namespace tk::ticket
