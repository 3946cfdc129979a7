#include <algorithm>

#include "tk/config/json_reader.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/web/site.hpp"

namespace tk::web {
namespace {

using config::JsonFields;

ticket::Stage stage_named(const std::string& name) {
  const auto* found = std::find(ticket::stage_names.begin(), ticket::stage_names.end(), name);
  if (found == ticket::stage_names.end()) throw invalid("no such stage: " + name);
  return static_cast<ticket::Stage>(found - ticket::stage_names.begin());
}

app::action::Tick tick_in(const JsonFields& change) {
  app::action::Tick tick{
      {}, ticket::to_number<std::size_t>(change.required("box")).value_or(SIZE_MAX), change.is_true("done")};
  for (const config::JsonValue* text : change.items("boxes"))
    tick.seen.push_back(text->IsString() ? config::string_of(*text) : "");
  return tick;
}

app::Action action_in(const JsonFields& change) {
  const std::string note(ticket::trim_end(change.text("note")));
  if (change.find("stage") != nullptr)
    return app::action::Move{.stage = stage_named(change.text("stage")), .reason = note, .puts_back = true};
  if (change.find("note") != nullptr) return app::action::AddNote{note};
  if (change.find("box") != nullptr) return tick_in(change);
  workflow::UpdateRequest request;
  for (const char* key : {"priority", "assignee"}) {
    if (change.find(key) != nullptr) request.set.emplace_back(key, change.text(key));
  }
  change.read("add_tags", request.add_tags);
  change.read("remove_tags", request.remove_tags);
  return app::action::Update{request};
}

}  // namespace

app::Step step_from(app::Projects& projects, std::string_view json) {
  if (!ticket::is_utf8(json)) throw invalid("the request is not UTF-8");
  config::JsonDocument document;
  config::parse_json(json, config::JsonStyle::strict, 1, document);
  const JsonFields change(document);
  app::Project& project = projects.named(change.text("project"));
  if (change.find("title") != nullptr) return {{&project, ""}, app::action::titled(change.text("title"))};
  return {{&project, projects.id_within(project, change.required("id")), false, change.text("created")},
          action_in(change)};
}

}  // namespace tk::web
