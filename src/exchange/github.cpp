#include "tk/exchange/records.hpp"
#include "tk/ticket/text.hpp"

namespace tk::exchange {

using store::JsonFields;
using ticket::Summary;

Record from_github(const JsonFields& object) {
  Record record;
  Summary& summary = record.draft.summary;
  const std::string number = object.required("number");
  if (!ticket::to_number<std::uint64_t>(number)) throw invalid("invalid number: " + number);
  record.id = "gh-" + number;
  record.known_by_reference = true;
  summary.external_ref = object.text("url").empty() ? record.id : object.text("url");
  summary.title = ticket::one_line(object.required("title"));
  object.read("body", record.draft.description);
  if (ticket::same_word(object.text("state"), "closed")) summary.status.word = "closed";
  object.read("createdAt", summary.created);
  object.read("closedAt", summary.closed);
  for (const auto* label : object.items("labels")) {
    const std::string name = JsonFields(*label).required("name");
    ticket::add_once(summary.tags, name);
    const ticket::Type type =
        ticket::same_word(name, "enhancement") ? ticket::Type::feature : ticket::type_of(name);
    if (type != ticket::Type::other && summary.type == name_of(ticket::Type::task))
      summary.type = name_of(type);
  }
  if (const auto assignees = object.items("assignees"); !assignees.empty())
    summary.assignee = JsonFields(*assignees.front()).required("login");
  return record;
}

}  // namespace tk::exchange
