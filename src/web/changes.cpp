#include <algorithm>

#include "tk/config/json_reader.hpp"
#include "tk/os/format.hpp"
#include "tk/ticket/editing/editor.hpp"
#include "tk/ticket/text/markdown.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/web/site.hpp"
#include "tk/workflow/changing/create.hpp"
#include "tk/workflow/changing/transitions.hpp"
#include "tk/workflow/changing/update.hpp"

namespace tk::web {
namespace {

using config::JsonFields;
using store::Transaction;
using ticket::Id;

// Its ID may have been changed, or given to another ticket.
Id ticket_meant(const workflow::Project& project, const Transaction& transaction, const JsonFields& change) {
  const std::string label = change.required("id");
  const auto row =
      transaction.find(std::string_view(label).substr(std::min(label.size(), project.label("").size())));
  if (!row) throw store::not_found(label);
  Id id(row->id);
  if (transaction.get(id).details().created != change.text("created"))
    throw refused(label + " is another ticket now");
  return id;
}

// By its number if the boxes are as they were, and otherwise by a text that only it has.
std::size_t box_meant(const Transaction& transaction, const Id& id, const JsonFields& change) {
  std::vector<std::string> seen;
  for (const config::JsonValue* text : change.items("boxes"))
    seen.push_back(text->IsString() ? config::string_of(*text) : "");
  const std::size_t at = ticket::to_number<std::size_t>(change.required("box")).value_or(SIZE_MAX);
  if (at >= seen.size()) throw invalid("there is no such box");
  std::vector<std::string> texts;
  for (const auto& box : ticket::boxes_in(ticket::Editor(transaction.read(id).bytes).body()))
    texts.push_back(ticket::to_utf8(box.text));
  if (texts == seen) return at + 1;
  if (std::count(seen.begin(), seen.end(), seen[at]) != 1 ||
      std::count(texts.begin(), texts.end(), seen[at]) != 1)
    throw refused("its boxes have changed meanwhile", "Look at them again.");
  return static_cast<std::size_t>(std::find(texts.begin(), texts.end(), seen[at]) - texts.begin()) + 1;
}

workflow::UpdateRequest update_for(const Transaction& transaction, const Id& id, const JsonFields& change) {
  workflow::UpdateRequest request;
  for (const char* key : {"priority", "assignee"}) {
    if (change.find(key) != nullptr) request.set.emplace_back(key, change.text(key));
  }
  change.read("add_tags", request.add_tags);
  change.read("remove_tags", request.remove_tags);
  if (change.find("box") != nullptr)
    (change.is_true("done") ? request.tick : request.untick).push_back(box_meant(transaction, id, change));
  workflow::check_update(request);
  return request;
}

std::string change_in(workflow::Project& project, Transaction& transaction, const JsonFields& change,
                      std::optional<ticket::Stage> stage) {
  if (change.find("title") != nullptr) {
    workflow::CreateRequest request;
    request.draft.summary.title = change.text("title");
    if (ticket::trim(request.draft.summary.title).empty()) throw invalid("title is required");
    return "Created " + project.label(workflow::create(project, transaction, request).text());
  }
  const Id id = ticket_meant(project, transaction, change);
  const std::string note(ticket::trim_end(change.text("note")));
  if (stage) return workflow::move_on_board(project, transaction, id, *stage, note);
  if (change.find("note") == nullptr) {
    workflow::update(project, transaction, id, update_for(transaction, id, change));
    return "Updated " + project.label(id.text());
  }
  if (note.empty()) throw invalid("the note is empty");
  workflow::add_note(transaction, id, note);
  return "Note added to " + project.label(id.text());
}

}  // namespace

std::string apply_change(std::span<team::GitProject* const> projects, std::string_view json) {
  if (!ticket::is_utf8(json)) throw invalid("the request is not UTF-8");
  config::JsonDocument document;
  config::parse_json(json, config::JsonStyle::strict, 1, document);
  const JsonFields change(document);
  const std::string name = change.text("project");
  const auto project = std::find_if(projects.begin(), projects.end(),
                                    [&](const team::GitProject* one) { return one->name() == name; });
  if (project == projects.end()) throw invalid("no such project: " + name);
  std::optional<ticket::Stage> stage;
  if (change.find("stage") != nullptr) {
    const auto* found =
        std::find(ticket::stage_names.begin(), ticket::stage_names.end(), change.text("stage"));
    if (found == ticket::stage_names.end()) throw invalid("no such stage: " + change.text("stage"));
    stage = static_cast<ticket::Stage>(found - ticket::stage_names.begin());
  }
  std::string outcome;
  (*project)->transact(
      team::lock_scope_for(stage.value_or(ticket::Stage::open)),
      [&](Transaction& transaction) { outcome = change_in(**project, transaction, change, stage); });
  return outcome;
}

}  // namespace tk::web
