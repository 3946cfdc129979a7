#include "tk/exchange/records.hpp"
#include "tk/ticket/text/text.hpp"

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
        ticket::one_line(label->IsString() ? config::string_of(*label) : JsonFields(*label).text("name"));
    if (name.empty()) continue;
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

/// Those that are read, and those that only repeat what is.
constexpr std::array<std::string_view, 26> issue_members{"number",      "id",
                                                         "node_id",     "url",
                                                         "title",       "body",
                                                         "state",       "closed",
                                                         "labels",      "assignee",
                                                         "assignees",   "comments",
                                                         "createdAt",   "created_at",
                                                         "closedAt",    "closed_at",
                                                         "stateReason", "state_reason",
                                                         "issueType",   "type",
                                                         "milestone",   "parent",
                                                         "subIssues",   "blockedBy",
                                                         "blocking",    "issue_dependencies_summary"};

// The name of a member that is an object, or the member itself if it is text.
std::string name_in(const JsonFields& object, const char* member, const char* name) {
  const auto* value = object.find(member);
  return ticket::one_line(value != nullptr && value->IsObject() ? JsonFields(*value).text(name)
                                                                : object.text(member));
}

// With only its number, an issue is of the same repository.
std::string sibling_of(const std::string& address, const std::string& number) {
  return address.substr(0, address.find_last_not_of("0123456789") + 1) + number;
}

constexpr const char* counted_blockers =
    "blockers that the input only counts, so their issues may look ready";

void read_planning(const JsonFields& object, Record& record) {
  Summary& summary = record.draft.summary;
  const auto keep = [&](std::string_view name, const std::string& text) {
    if (!text.empty()) record.draft.own_lines += ticket::own_line(name, {ticket::Value::Kind::text, text});
  };
  const std::string type =
      name_in(object, object.find("issueType") != nullptr ? "issueType" : "type", "name");
  if (!type.empty()) summary.type = ticket::lowered(type);
  const std::string reason = ticket::lowered(either(object, "stateReason", "state_reason"));
  if (summary.status.word == "closed" && reason == "not_planned") summary.status.word = "wontfix";
  if (reason == "duplicate") keep("state_reason", reason);
  keep("milestone", name_in(object, "milestone", "title"));
  summary.parent = page_address(object.find("parent") != nullptr ? name_in(object, "parent", "url")
                                                                 : object.text("parent_issue_url"));

  if (const std::string number = name_in(object, "parent", "number");
      summary.parent.empty() && !number.empty())
    summary.parent = sibling_of(summary.external_ref, number);
}

// `gh` gives `{nodes, totalCount}`, and its first hundred or so nodes. The REST API only counts them.
std::vector<std::string> addresses_in(const JsonFields& object, const char* member,
                                      const std::string& own_address, LeftOut& left_out) {
  const auto* list = object.find(member);
  const auto nodes =
      list != nullptr && list->IsObject() ? JsonFields(*list).items("nodes") : object.items(member);
  std::vector<std::string> addresses;
  for (const auto* node : nodes) {
    const std::string address = page_address(either(JsonFields(*node), "html_url", "url"));
    addresses.push_back(address.empty() ? sibling_of(own_address, JsonFields(*node).required("number"))
                                        : address);
  }
  const std::size_t total = ticket::to_number<std::size_t>(list != nullptr && list->IsObject()
                                                               ? name_in(object, member, "totalCount")
                                                               : "")
                                .value_or(0);
  if (total > nodes.size()) left_out[counted_blockers] += total - nodes.size();
  return addresses;
}

Record read_issue(const JsonFields& object, const std::string& number, LeftOut& left_out) {
  Record record;
  Summary& summary = record.draft.summary;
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
  read_planning(object, record);
  summary.blockers = addresses_in(object, "blockedBy", summary.external_ref, left_out);
  record.blocks = addresses_in(object, "blocking", summary.external_ref, left_out);
  const std::size_t counted =
      ticket::to_number<std::size_t>(name_in(object, "issue_dependencies_summary", "blocked_by")).value_or(0);
  if (counted > summary.blockers.size()) left_out[counted_blockers] += counted - summary.blockers.size();
  for (const std::string& name : object.filled_names()) {
    if (!ticket::includes(issue_members, name) && !name.ends_with("_url")) ++left_out["values of " + name];
  }
  return record;
}

}  // namespace

std::string page_address(std::string_view address) {
  return ticket::replace_all(ticket::replace_all(address, "://api.github.com/repos/", "://github.com/"),
                             "/api/v3/repos/", "/");
}

Error in_issue(const Error& error, std::string_view number) {
  return {error.kind(), text_of("issue #{}: {}", number, error.cause_without_line())};
}

std::optional<Record> from_github(const JsonFields& object, LeftOut& left_out) {
  if (object.find("pull_request") != nullptr) {
    ++left_out["pull requests"];
    return std::nullopt;
  }
  const std::string number = object.required("number");
  if (!ticket::to_number<std::uint64_t>(number)) throw invalid("invalid number: " + number);
  try {
    return read_issue(object, number, left_out);
  } catch (const Error& error) {
    throw in_issue(error, number);
  }
}

}  // namespace tk::exchange
