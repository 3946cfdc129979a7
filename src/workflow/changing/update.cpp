#include "tk/workflow/changing/update.hpp"

#include "tk/ticket/text/text.hpp"
#include "tk/workflow/changing/references.hpp"
#include "tk/workflow/changing/values.hpp"

namespace tk::workflow {
namespace {

using ticket::Key;

void check_key(const std::string& name, bool setting) {
  if (!ticket::is_well_formed_id(name) || name.starts_with('-'))
    throw invalid(text_of("invalid key: '{}'", name), "A key is letters, digits, `_`, `-` and `.`.");
  const auto refuse = [&](const char* hint) {
    throw invalid(text_of("{} cannot be changed this way", name), hint);
  };
  const Key key = ticket::key_of(name);
  if (key == Key::id || key == Key::schema_version) refuse("It says what the file is.");
  if (key == Key::status) refuse("Use `tk status`.");
  if (key == Key::blocked_by || key == Key::deps) refuse("Use `tk block` and `tk unblock`.");
  if (key == Key::links) refuse("Use `tk link` and `tk unlink`.");
  if (key == Key::tags && setting) refuse("Use --add-tag and --remove-tag.");
}

// `--set sprint=7` means the number. `007` would not read back as it was typed.
bool is_meant_as_typed(std::string_view value) {
  const auto number = ticket::to_number<std::int64_t>(value);
  return (number && std::to_string(*number) == value) || value == "true" || value == "false" ||
         (value.find('-') == 4 && ticket::read_time(value).time);
}

void set_field(Project& project, ticket::Editor& editor, ticket::Dialect dialect, const std::string& name,
               std::string_view value) {
  switch (const Key key = ticket::key_of(name)) {
    case Key::title:
      return editor.set_title(value);
    case Key::type:
      return editor.set(key, type_to_write(project, value, dialect));
    case Key::priority:
      return editor.set(key, std::to_string(checked_priority(value, dialect)));
    case Key::renamed_from:
      return editor.set_items(name, ticket::split(value, ','));
    case Key::due:
    case Key::defer:
    case Key::unknown:
      return editor.set(name, value,
                        is_meant_as_typed(value) ? ticket::Position::any_type : ticket::Position::value);
    default:
      return editor.set(key, ticket::trim(value));
  }
}

}  // namespace

std::string_view body_for(Project& project, const ticket::Editor& ticket, std::string_view text) {
  const std::string_view body = ticket::without_frontmatter(text);
  if (body.size() == text.size()) return body;
  std::vector<std::string_view> dropped;
  const ticket::Frontmatter given = ticket::read_frontmatter(text).value();
  for (const ticket::Field& field : given.fields) {
    const ticket::Field* own = ticket.frontmatter().find(field.name);
    if (own == nullptr || own->value != field.value) dropped.push_back(field.name);
  }
  if (!dropped.empty()) project.notify({Notice::Kind::body_only, "", {ticket::join(dropped, ", ")}});
  return body;
}

void check_update(const UpdateRequest& request) {
  if (request.is_empty()) throw invalid("nothing to update", "See `tk help update` for what can be changed.");
  for (const auto& [name, value] : request.set) {
    check_key(name, true);
    ticket::check_one_line(name, value);
    if (ticket::key_of(name) == Key::title && ticket::trim(value).empty()) throw invalid("title is required");
  }
  for (const std::string& name : request.unset) check_key(name, false);
  for (const std::size_t number : request.tick) {
    if (ticket::includes(request.untick, number))
      throw invalid(text_of("box {} cannot be both ticked and unticked", number));
  }
  if (request.body && ticket::trim(ticket::without_frontmatter(*request.body)).empty())
    throw invalid("body cannot be empty");
}

void update(Project& project, Transaction& transaction, const Id& id, const UpdateRequest& request) {
  auto fields = request.set;
  for (auto& [name, value] : fields) {
    if (ticket::key_of(name) == Key::parent) value = parent_for(project, transaction, id, value).text();
  }

  transaction.edit(id, [&](ticket::Editor& editor) {
    if (request.body) editor.replace_body(body_for(project, editor, *request.body));
    for (const auto& [section, text] : request.sections) editor.set_section(section, text);
    for (const bool done : {true, false}) {
      const std::vector<std::size_t>& numbers = done ? request.tick : request.untick;
      const std::vector<std::string> texts = editor.set_boxes(numbers, done);
      for (std::size_t at = 0; at < texts.size(); ++at)
        project.notify({done ? Notice::Kind::box_ticked : Notice::Kind::box_cleared,
                        id.text(),
                        {std::to_string(numbers[at]), texts[at]}});
    }
    for (const std::string& name : request.unset) editor.unset(name);
    for (const auto& [name, value] : fields) set_field(project, editor, editor.dialect(), name, value);
    editor.add_items(name_of(Key::tags), request.add_tags);
    editor.remove_items(name_of(Key::tags), request.remove_tags);
  });

  std::erase_if(fields, [](const auto& field) {
    return meaning_of(ticket::key_of(field.first)) != ticket::Meaning::date;
  });
  for (const auto& [name, value] : fields)
    remark_on_relative_date(project, name_of(ticket::key_of(name)), value);
  if (!fields.empty()) remark_on_dates(project, transaction.get(id));
}

void add_note(Transaction& transaction, const Id& id, std::string_view note) {
  transaction.edit(id, [&](ticket::Editor& editor) { editor.add_note(note, now()); });
}

}  // namespace tk::workflow
