#include <set>

#include "tk/exchange/records.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/policy.hpp"

// The names are those of `Issue`, `Dependency` and `Comment` in beads' internal/types/types.go.
namespace tk::exchange {
namespace {

using config::JsonFields;
using ticket::Summary;

/// Neither ready nor finished.
constexpr const char* internal_word = "internal";

/// Those that are read, and those that only repeat what is.
constexpr std::array<std::string_view, 24> kept_members{
    "_type",      "id",          "title",        "description",      "design",          "acceptance_criteria",
    "notes",      "status",      "issue_type",   "priority",         "assignee",        "external_ref",
    "created_at", "closed_at",   "close_reason", "labels",           "dependencies",    "comments",
    "due_at",     "defer_until", "parent",       "dependency_count", "dependent_count", "comment_count"};

void read_relations(const JsonFields& object, Record& record) {
  Summary& summary = record.draft.summary;
  for (const auto* item : object.items("dependencies")) {
    const JsonFields dependency(*item);
    const std::string target = dependency.required("depends_on_id");
    const auto is_type = [type = dependency.text("type")](std::string_view name) {
      return ticket::same_word(type, name);
    };
    if (is_type("waits-for")) {
      const auto* details = dependency.find("metadata");
      const std::string gate = details != nullptr && details->IsObject() ? JsonFields(*details).text("gate")
                                                                         : dependency.text("metadata");
      record.gates.emplace_back(target, ticket::contains(gate, "any-children"));
    }
    if (is_type("blocks") || is_type("conditional-blocks") || is_type("")) {
      summary.blockers.push_back(target);
    } else if (is_type("parent-child") && (summary.parent.empty() || summary.parent == target)) {
      summary.parent = target;
    } else {
      summary.links.push_back(target);
      if (is_type("parent-child")) record.other_parents.push_back(target);
    }
  }
  if (summary.parent.empty()) object.read("parent", summary.parent);
  ticket::drop_repeats(summary.blockers);
  ticket::drop_repeats(summary.links);
}

void read_notes(const JsonFields& object, Record& record) {
  object.read("notes", record.draft.notes);
  for (const auto* item : object.items("comments")) {
    const JsonFields comment(*item);
    add_note(record, comment.text("created_at"), comment.text("author"), comment.text("text"));
  }
  if (const std::string reason = object.text("close_reason"); !ticket::trim(reason).empty())
    add_note(record, object.text(object.text("closed_at").empty() ? "updated_at" : "closed_at"), "",
             "Closed: " + reason);
}

// What is ready is in internal/storage/issueops/ready_work.go there.
void read_readiness(const JsonFields& object, Record& record) {
  constexpr std::array internal_types{"merge-request", "gate", "molecule", "message", "agent", "role", "rig"};
  std::string& word = record.draft.summary.status.word;
  const bool is_no_work = ticket::includes(internal_types, record.draft.summary.type) ||
                          object.is_true("pinned") || object.is_true("ephemeral") ||
                          object.is_true("is_template");
  if (word != "deleted" && !(is_no_work && (word == "open" || word == "in_progress"))) return;
  record.draft.own_lines += ticket::own_line("beads_status", {ticket::Value::Kind::text, word});
  word = word == "deleted" ? "tombstone" : internal_word;
}

void count_left_out(const JsonFields& object, LeftOut& left_out) {
  for (const std::string& name : object.filled_names()) {
    if (!ticket::includes(kept_members, name)) ++left_out["values of " + name];
    if (name == "comment_count" && object.items("comments").empty())
      left_out["comments that the export only counts"] +=
          ticket::to_number<std::size_t>(object.text("comment_count")).value_or(1);
  }
}

// Once all the children are known, a gate becomes blockers.
void resolve_gates(Records& input) {
  std::multimap<std::string_view, const Record*> children;
  for (const Record& record : input.records) children.emplace(record.draft.summary.parent, &record);
  std::set<std::string_view> closed;
  for (const Record& record : input.records) {
    if (is_finished(record)) closed.insert(record.id);
  }
  const auto is_closed = [](const auto& child) { return is_finished(*child.second); };
  for (Record& record : input.records) {
    for (const auto& [parent, wants_one] : record.gates) {
      const auto [first, last] = children.equal_range(parent);
      // Its children may be yet to come.
      if (first == last && !closed.contains(parent)) ticket::add_once(record.draft.summary.blockers, parent);
      if (wants_one && std::any_of(first, last, is_closed)) continue;
      if (wants_one && std::distance(first, last) > 1)
        ++input.left_out["gates for any one child, which now wait for all"];
      for (auto child = first; child != last; ++child) {
        if (child->second != &record) ticket::add_once(record.draft.summary.blockers, child->second->id);
      }
    }
  }
}

}  // namespace

std::optional<Record> from_beads(const JsonFields& object, LeftOut& left_out) {
  const std::string kind = object.text("_type");
  if (kind.empty() ? object.find("id") == nullptr && object.find("title") == nullptr : kind != "issue") {
    ++left_out["lines that are not issues"];
    return std::nullopt;
  }
  Record record;
  ticket::Draft& draft = record.draft;
  Summary& summary = draft.summary;
  record.id = object.required("id");
  summary.title = ticket::one_line(object.text("title"));
  if (summary.title.empty()) summary.title = workflow::policy_of(ticket::Dialect::classic).default_title;
  object.read("description", draft.description);
  object.read("design", draft.design);
  object.read("acceptance_criteria", draft.acceptance);
  if (!object.text("status").empty()) object.read("status", summary.status.word);
  if (!object.text("issue_type").empty()) object.read("issue_type", summary.type);
  summary.priority = 0;  // Some versions leave that value out.
  object.read("priority", summary.priority);
  object.read("assignee", summary.assignee);
  object.read("external_ref", summary.external_ref);
  object.read("created_at", summary.created);
  object.read("closed_at", summary.closed);
  object.read("labels", summary.tags);
  object.read("due_at", summary.due);
  object.read("defer_until", summary.defer);
  read_relations(object, record);
  read_readiness(object, record);
  read_notes(object, record);
  count_left_out(object, left_out);
  return record;
}

void hold_back_as_beads(Records& input) {
  resolve_gates(input);
  std::set<std::string> pinned;
  std::vector<Record*> records;
  for (Record& record : input.records) {
    records.push_back(&record);
    const std::string& word = record.draft.summary.status.word;
    if (word == "pinned") pinned.insert(record.id);
    if (word == internal_word)
      ++input.changed["issues that beads never offers as work, to the status internal"];
    if (word == "tombstone" && !record.draft.own_lines.empty())
      ++input.changed["status deleted to tombstone"];
  }
  for (Record& record : input.records) {
    Summary& summary = record.draft.summary;
    std::erase_if(summary.blockers, [&](const std::string& id) {
      if (!pinned.contains(id)) return false;
      ticket::add_once(summary.links, id);
      ++input.changed["pinned blockers, which block nothing in beads, to links"];
      return true;
    });
  }
  hand_down_blockers(records, input.changed);
}

}  // namespace tk::exchange
