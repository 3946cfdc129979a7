#include "tk/exchange/records.hpp"
#include "tk/ticket/text.hpp"

// Issues as `gh issue list --json` prints them, or as the REST API does. Where they differ, the
// name that `gh` uses is given first.
namespace tk::exchange {
namespace {

using config::JsonFields;
using ticket::Summary;

std::string either(const JsonFields& object, const char* name, const char* other_name) {
  return object.text(object.find(name) != nullptr ? name : other_name);
}

void read_labels(const JsonFields& object, Summary& summary) {
  for (const auto* label : object.items("labels")) {
    const std::string name =
        label->IsString() ? config::string_of(*label) : JsonFields(*label).required("name");
    summary.tags.push_back(name);
    const ticket::Type type =
        ticket::same_word(name, "enhancement") ? ticket::Type::feature : ticket::type_of(name);
    if (type != ticket::Type::other && summary.type == name_of(ticket::Type::task))
      summary.type = name_of(type);
  }
  ticket::drop_repeats(summary.tags);
}

void read_comments(const JsonFields& object, Record& record, LeftOut& left_out) {
  if (const auto* comments = object.find("comments"); comments != nullptr && comments->IsUint()) {
    if (comments->GetUint() > 0) left_out["comments that the input only counts"] += comments->GetUint();
    return;
  }
  for (const auto* item : object.items("comments")) {
    const JsonFields comment(*item);
    const auto* author = comment.find(comment.find("author") != nullptr ? "author" : "user");
    add_note(record, either(comment, "createdAt", "created_at"),
             author != nullptr ? JsonFields(*author).text("login") : "", comment.text("body"));
  }
}

}  // namespace

std::string page_address(std::string_view address) {
  return ticket::replace_all(ticket::replace_all(address, "://api.github.com/repos/", "://github.com/"),
                             "/api/v3/repos/", "/");
}

std::optional<Record> from_github(const JsonFields& object, LeftOut& left_out) {
  if (object.find("pull_request") != nullptr) {
    ++left_out["pull requests"];
    return std::nullopt;
  }
  Record record;
  Summary& summary = record.draft.summary;
  const std::string number = object.required("number");
  if (!ticket::to_number<std::uint64_t>(number)) throw invalid("invalid number: " + number);
  record.id = "gh-" + number;
  record.known_by_reference = true;
  summary.external_ref = page_address(either(object, "html_url", "url"));
  if (summary.external_ref.empty()) summary.external_ref = record.id;
  summary.title = ticket::one_line(object.required("title"));
  object.read("body", record.draft.description);
  if (ticket::same_word(object.text("state"), "closed")) summary.status.word = "closed";
  summary.created = either(object, "createdAt", "created_at");
  summary.closed = either(object, "closedAt", "closed_at");
  read_labels(object, summary);
  const auto assignees = object.items("assignees");
  if (const auto* first = assignees.empty() ? object.find("assignee") : assignees.front())
    summary.assignee = JsonFields(*first).required("login");
  if (assignees.size() > 1) left_out["further assignees"] += assignees.size() - 1;
  read_comments(object, record, left_out);
  return record;
}

}  // namespace tk::exchange
