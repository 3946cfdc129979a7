#include "tk/render/details_json.hpp"

#include <set>

#include "tk/ticket/text/markdown.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::render {
namespace {

void put_notes(Output& out, std::string_view body) {
  const auto section = ticket::find_notes_section(body);
  put_json_array(out, section ? section->notes : std::vector<ticket::Note>(), [&](const ticket::Note& note) {
    JsonObject(out).text("time", note.time).text("text", note.text).close();
  });
}

void put_related(Output& out, const std::vector<workflow::Related>& tickets) {
  put_json_array(out, tickets, [&](const workflow::Related& one) { put_json(out, one.id); });
}

}  // namespace

void put_json(Output& out, const ticket::Value& value) {
  if (value.kind == ticket::Value::Kind::list) return put_json_array(out, value.items);
  put_json(out, value.text);
}

void put_own_fields(Output& out, const ticket::Frontmatter& frontmatter) {
  JsonObject object(out);
  std::set<std::string_view> seen;
  for (const ticket::Field& field : frontmatter.fields) {
    if (field.is_own() && seen.insert(field.name).second) put_json(object.key(field.name), field.value);
  }
  object.close();
}

void add_details(JsonObject& object, const ticket::Editor& file, const workflow::Relations& relations) {
  const std::string body = ticket::replace_all(ticket::to_utf8(file.body()), "\r\n", "\n");
  object.text("body", body);
  put_notes(object.key("notes"), body);
  Output& out = object.key("checklist");
  put_json_array(out, ticket::boxes_in(body), [&](const ticket::Markdown::Box& box) {
    JsonObject(out).text("text", box.text).flag("done", box.done).close();
  });
  put_own_fields(object.key("fields"), file.frontmatter());
  put_related(object.key("children"), relations.children);
  put_related(object.key("blocking"), relations.blocking);
}

}  // namespace tk::render
