#include "tk/exchange/records.hpp"
#include "tk/ticket/text.hpp"
#include "tk/workflow/conduct.hpp"

namespace tk::exchange {

using store::JsonFields;
using ticket::Summary;

Record from_beads(const JsonFields& object) {
  Record record;
  ticket::Draft& draft = record.draft;
  Summary& summary = draft.summary;
  record.id = object.required("id");
  summary.title = ticket::one_line(object.text("title"));
  if (summary.title.empty()) summary.title = workflow::conduct_of(ticket::Dialect::classic).default_title;
  object.read("description", draft.description);
  object.read("design", draft.design);
  object.read("acceptance_criteria", draft.acceptance);
  object.read("notes", draft.notes);
  if (!object.text("status").empty()) object.read("status", summary.status.word);
  if (!object.text("issue_type").empty()) object.read("issue_type", summary.type);
  object.read("priority", summary.priority);
  object.read("assignee", summary.assignee);
  object.read("external_ref", summary.external_ref);
  object.read("created_at", summary.created);
  object.read("closed_at", summary.closed);
  object.read("labels", summary.tags);
  for (const auto* item : object.items("dependencies")) {
    const JsonFields dependency(*item);
    const std::string target = dependency.required("depends_on_id");
    const std::string type = dependency.text("type");
    if (type == "blocks") ticket::add_once(summary.blockers, target);
    if (type == "related") ticket::add_once(summary.links, target);
    if (type == "parent-child" && summary.parent.empty()) summary.parent = target;
  }
  return record;
}

}  // namespace tk::exchange
