#include "tk/ticket/draft.hpp"

#include "tk/ticket/body.hpp"
#include "tk/ticket/editor.hpp"
#include "tk/ticket/text.hpp"
#include "tk/ticket/unicode.hpp"

namespace tk::ticket {
namespace {

// What follows `key: `, or nothing if the key is left out.
std::string source_for(Key key, const Id& id, const Summary& summary) {
  const FileFormat& format = format_of(summary.dialect);
  const auto scalar = [&](std::string_view text, std::optional<Place> place = std::nullopt) {
    check_one_line(name_of(key), text);
    return trim(text).empty() ? std::string() : yaml_scalar(trim(text), place.value_or(format.value_place));
  };
  const auto list = [&](const std::vector<std::string>& items) {
    for (const std::string& item : items) check_one_line(name_of(key), item);
    return items.empty() && !includes(format.kept_when_empty, key) ? std::string()
                                                                   : yaml_list(items, format.item_place);
  };
  switch (key) {
    case Key::id:
      return scalar(id.text());
    case Key::schema_version:
      return "1";
    case Key::status:
      return scalar(summary.status.word);
    case Key::created:
      return scalar(summary.created, Place::any_type);
    case Key::closed:
      return scalar(summary.closed, Place::any_type);
    case Key::type:
      return scalar(summary.type);
    case Key::priority:
      return std::to_string(summary.priority);
    case Key::assignee:
      return scalar(summary.assignee);
    case Key::parent:
      return scalar(summary.parent);
    case Key::external_ref:
      return scalar(summary.external_ref);
    case Key::blocked_by:
    case Key::deps:
      return list(summary.blockers);
    case Key::tags:
      return list(summary.tags);
    case Key::links:
      return list(summary.links);
    default:
      return {};
  }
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
  for (const auto& [name, value] :
       {std::pair{due_key, draft.summary.due}, {defer_key, draft.summary.defer}}) {
    check_one_line(name, value);
    if (!value.empty()) file += text_of("{}: {}\n", name, yaml_scalar(value, Place::any_type));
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
  return !name.empty() && key_of(name) == Key::unknown && std::none_of(name.begin(), name.end(), [](char c) {
    return is_control(c) || c == '"' || c == '\\';
  });
}

std::string own_line(std::string_view name, const Value& value) {
  const bool is_plain = is_well_formed_id(name) && !name.starts_with('-');
  return text_of(
      "{}: {}\n", is_plain ? std::string(name) : yaml_quoted(name, '"'),
      value.kind == Value::Kind::list ? yaml_list(value.items) : yaml_scalar(value.text, Place::any_type));
}

}  // namespace tk::ticket
