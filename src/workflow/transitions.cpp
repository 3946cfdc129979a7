#include "tk/workflow/transitions.hpp"

#include <set>

#include "tk/ticket/text.hpp"
#include "tk/workflow/readiness.hpp"

namespace tk::workflow {
namespace {

using ticket::Stage;
using ticket::Summary;
using Objection = std::optional<Error>;

Objection blocker_objection(Transaction& transaction, std::string_view id, const Summary& summary) {
  for (const std::string& blocker : summary.blockers) {
    if (!transaction.exists(blocker)) return missing_blocker(id, blocker);
    const Summary* found = transaction.find(blocker);
    if (found == nullptr || !found->is_finished()) return refused("blocked by open blocker: " + blocker);
  }
  return std::nullopt;
}

Objection ancestor_objection(Transaction& transaction, const Id& id, const Summary& summary) {
  if (summary.parent.empty()) return std::nullopt;
  if (!transaction.exists(summary.parent)) return missing_parent(id.text(), summary.parent);
  const Summary* parent = transaction.find(summary.parent);
  if (parent == nullptr || parent->status.stage == Stage::open)
    return refused("parent ticket must be started first: " + summary.parent);
  std::set<std::string_view> seen;
  for (std::string_view name = summary.parent; seen.insert(name).second;) {
    const Summary* ancestor = transaction.find(name);
    if (ancestor == nullptr) break;
    if (const auto objection = blocker_objection(transaction, name, *ancestor))
      return refused(text_of("ancestor not ready: {}", name), text_of("{}: {}.", name, objection->cause()));
    name = ancestor->parent;
  }
  return std::nullopt;
}

Objection start_objection(Transaction& transaction, const Id& id, const Summary& summary,
                          const Conduct& conduct) {
  if (summary.status.stage != Stage::open)
    return refused(text_of("ticket is not open (current status: {})", summary.status.word));
  if (auto objection = blocker_objection(transaction, id.text(), summary)) return objection;
  return conduct.ready_follows_parents ? ancestor_objection(transaction, id, summary) : std::nullopt;
}

Objection close_objection(Transaction& transaction, const Id& id, const Summary& summary,
                          std::string_view word) {
  if (summary.is_finished()) return refused("ticket is already closed");
  const bool is_dropped = word == "wontfix" || word == "cancelled";
  if (summary.status.stage != Stage::in_progress && !is_dropped)
    return refused("ticket must be started first");
  std::vector<std::string> open;
  for (const Id& child : transaction.referrers(store::Relation::parent, id, Freshness::usual)) {
    if (child != id && !transaction.get(child).is_finished()) open.push_back(child.text());
  }
  if (!open.empty()) return refused("ticket has open children: " + ticket::join(open, ", "));
  return std::nullopt;
}

Objection reopen_objection(Transaction& transaction, const Id& id, const Summary& summary) {
  if (summary.status.stage == Stage::open) return refused("ticket is already open");
  if (!summary.is_finished())
    return refused(text_of("ticket is not closed (current status: {})", summary.status.word));
  const Summary* parent = summary.parent == id.text() ? nullptr : transaction.find(summary.parent);
  if (parent != nullptr && parent->is_finished())
    return refused("parent ticket is closed: " + summary.parent);
  return std::nullopt;
}

void check_rules(Project& project, Transaction& transaction, const Id& id, const ticket::Status& status) {
  const Stage stage = status.stage;
  const Conduct& conduct = project.conduct();
  if (!conduct.enforces_rules || transaction.find(id.text()) == nullptr) return;
  const Summary& summary = transaction.get(id);
  Objection objection;
  if (stage == Stage::in_progress) objection = start_objection(transaction, id, summary, conduct);
  if (stage == Stage::closed) objection = close_objection(transaction, id, summary, status.word);
  if (stage == Stage::open) objection = reopen_objection(transaction, id, summary);
  if (objection)
    throw objection->with_hint(
        std::string(ticket::trim(text_of("{} Use --force to go ahead. {}", objection->hint(), rules_hint))));
}

// A copy that an editor, a merge tool or a sync tool left beside the ticket.
bool is_stray_copy(Project& project, Transaction& transaction, const Id& id) {
  const auto original = transaction.follow(transaction.get(id).written_id);
  if (!original || *original == id) return false;
  project.remark(
      text_of("note: passing over {}, which looks like a copy of {}", id.text(), original->text()));
  return true;
}

// The IDs of the open rows; or, if any are `named`, those of them in their order.
std::vector<Id> open_among(const std::vector<Row>& rows, std::vector<Id> named) {
  std::vector<Id> ids;
  for (const Row& row : rows) {
    if (row.stage() == Stage::open) ids.emplace_back(row.id);
  }
  if (named.empty()) return ids;
  std::erase_if(named, [&](const Id& id) { return !ticket::includes(ids, id); });
  return named;
}

void assign(Project& project, Transaction& transaction, const Id& id, const std::string& assignee) {
  const std::string before = transaction.get(id).assignee;
  transaction.edit(id, [&](ticket::Editor& editor) { editor.set(ticket::Key::assignee, assignee); });
  if (!before.empty() && before != assignee)
    project.remark(text_of("note: {} was assigned to {}", id.text(), before));
}

// An invalid ticket has none. If the status is what is wrong with it, setting one mends it.
ticket::Status status_of(Transaction& transaction, const Id& id) {
  const Summary* summary = transaction.find(id.text());
  return summary != nullptr ? summary->status : ticket::Status{"", Stage::other};
}

void write_status(Transaction& transaction, const Id& id, const ticket::Status& status,
                  std::string_view note = "") {
  const ticket::Status before = status_of(transaction, id);
  transaction.edit(id, [&](ticket::Editor& editor) {
    editor.set_status(before, status, now());
    if (!note.empty()) editor.add_note(note, now());
  });
  if (status.stage != Stage::closed) transaction.set_archived(id, false);
}

}  // namespace

void set_status(Project& project, Transaction& transaction, const Id& id, const ticket::Status& status,
                Rules rules) {
  const ticket::Status before = status_of(transaction, id);
  const bool is_put_back = before.stage == Stage::in_progress && status.stage == Stage::open;
  const bool enters_stage = before.stage != status.stage || before == status;
  if (rules == Rules::apply && enters_stage && !is_put_back) check_rules(project, transaction, id, status);
  write_status(transaction, id, status);
}

void enter_stage(Project& project, Transaction& transaction, const Id& id, Stage stage, Rules rules,
                 std::string_view note) {
  const ticket::Status status{std::string(name_of(stage)), stage};
  if (rules == Rules::apply) check_rules(project, transaction, id, status);
  write_status(transaction, id, status, note);
}

std::optional<Id> claim(Project& project, Transaction& transaction, const Criteria& criteria,
                        const std::vector<std::string>& typed, const std::string& assignee) {
  ticket::check_one_line("--as", assignee);
  if (criteria.archived) throw invalid("an archived ticket cannot be claimed", "Reopen it first.");
  Criteria cheap_criteria = criteria;
  cheap_criteria.unclaimed = false;  // Other worktrees are asked about each ticket in its turn.
  const std::vector<Id> named = transaction.resolve_all(typed);
  // The cache only proposes. The files decide, and reading them has mended their entries.
  const auto holds_up = [&](const Id& id) {
    const Summary* summary = transaction.find(id.text());
    if (summary == nullptr || start_objection(transaction, id, *summary, project.conduct())) return false;
    if (calendar().is_future(summary->defer)) return false;
    return transaction.query(Freshness::names, [&](const Snapshot& snapshot) {
      const store::Filter filter = make_filter(criteria, snapshot, project);
      const auto row = snapshot.find(id.text());
      return row && store::Matcher(filter).matches(*row);
    });
  };
  std::set<Id> tried;
  const auto take_first = [&](const std::vector<Id>& ids) -> std::optional<Id> {
    for (const Id& id : ids) {
      if (!holds_up(id) || !tried.insert(id).second || is_stray_copy(project, transaction, id)) continue;
      if (project.is_held(cache::OwnedRow(id.text(), transaction.get(id)).row())) continue;
      enter_stage(project, transaction, id, Stage::in_progress, Rules::skip);
      if (!assignee.empty()) assign(project, transaction, id, assignee);
      return id;
    }
    return std::nullopt;
  };
  // The first is nearly always free, so the list is asked for in growing pages.
  const auto take_from_list = [&](Freshness freshness) -> std::optional<Id> {
    for (std::size_t limit = named.empty() ? 1 : store::unlimited;; limit *= 16) {
      std::size_t listed = 0;
      const std::vector<Id> ids = transaction.query(freshness, [&](const Snapshot& snapshot) {
        const std::vector<Row> rows =
            list(project, snapshot, {.view = View::ready, .criteria = cheap_criteria, .limit = limit}).rows;
        listed = rows.size();
        return open_among(rows, named);
      });
      if (auto id = take_first(ids); id || listed < limit) return id;
    }
  };
  auto id = take_from_list(Freshness::usual);
  return id || !project.store().doubts_empty_answer(Freshness::usual) ? id : take_from_list(Freshness::exact);
}

}  // namespace tk::workflow
