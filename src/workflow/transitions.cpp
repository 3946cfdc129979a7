#include "tk/workflow/transitions.hpp"

#include <set>

#include "tk/ticket/text.hpp"
#include "tk/workflow/readiness.hpp"
#include "tk/workflow/trees.hpp"

namespace tk::workflow {
namespace {

using ticket::Stage;
using Objection = std::optional<Error>;

Objection start_objection(const Tickets& tickets, const Row& row, const Conduct& conduct) {
  if (row.stage() != Stage::open)
    return refused(text_of("ticket is not open (current status: {})", row.brief().status));
  const auto obstacle = Readiness(tickets, conduct).obstacle(row);
  if (!obstacle) return std::nullopt;
  if (obstacle->holder == row.id) return refusal_for(*obstacle);
  return refused(text_of("ancestor not ready: {}", obstacle->holder),
                 text_of("{}: {}.", obstacle->holder, refusal_for(*obstacle).cause()));
}

Objection close_objection(const Tickets& tickets, const Row& row, std::string_view word) {
  if (row.is_finished()) return refused("ticket is already closed");
  const bool is_dropped = word == "wontfix" || word == "cancelled";
  if (row.stage() != Stage::in_progress && !is_dropped) return refused("ticket must be started first");
  const std::vector<std::string_view> open = unfinished_children(tickets, row.id);
  if (!open.empty()) return refused("ticket has open children: " + ticket::join(open, ", "));
  return std::nullopt;
}

Objection reopen_objection(const Tickets& tickets, const Row& row) {
  if (row.stage() == Stage::open) return refused("ticket is already open");
  if (!row.is_finished())
    return refused(text_of("ticket is not closed (current status: {})", row.brief().status));
  const auto parent = tickets.find(row.brief().parent);
  if (parent && parent->id != row.id && parent->is_finished())
    return refused(text_of("parent ticket is closed: {}", row.brief().parent));
  return std::nullopt;
}

void check_rules(Project& project, const Tickets& tickets, const Id& id, const ticket::Status& status) {
  const Conduct& conduct = project.conduct();
  const auto row = tickets.find_valid(id.text());
  if (!conduct.enforces_rules || !row) return;
  Objection objection;
  if (status.stage == Stage::in_progress) objection = start_objection(tickets, *row, conduct);
  if (status.stage == Stage::closed) objection = close_objection(tickets, *row, status.word);
  if (status.stage == Stage::open) objection = reopen_objection(tickets, *row);
  if (objection)
    throw objection->with_hint(
        std::string(ticket::trim(text_of("{} Use --force to go ahead. {}", objection->hint(), rules_hint))));
}

// A copy that an editor, a merge tool or a sync tool left beside the ticket.
bool is_stray_copy(Project& project, const Tickets& tickets, const Row& row) {
  const auto original = tickets.find(row.details().written_id);
  if (!original || original->id == row.id) return false;
  project.remark(text_of("note: passing over {}, which looks like a copy of {}", row.id, original->id));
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
  const std::string_view before = transaction.get(id).details().assignee;
  transaction.edit(id, [&](ticket::Editor& editor) { editor.set(ticket::Key::assignee, assignee); });
  if (!before.empty() && before != assignee)
    project.remark(text_of("note: {} was assigned to {}", id.text(), before));
}

// An invalid ticket has none. If the status is what is wrong with it, setting one mends it.
ticket::Status status_of(Transaction& transaction, const Id& id) {
  const auto& parsed = transaction.read(id).parsed;
  return parsed ? parsed->summary.status : ticket::Status{"", Stage::other};
}

void write_status(Project& project, Transaction& transaction, const Id& id, const ticket::Status& status,
                  std::string_view note = "") {
  const ticket::Status before = status_of(transaction, id);
  const std::string hold =
      status.stage == Stage::in_progress ? project.held_by(transaction.read(id).row) : "";
  transaction.edit(id, [&](ticket::Editor& editor) {
    editor.set_status(before, status, now());
    if (!note.empty()) editor.add_note(note, now());
  });
  if (status.stage != Stage::closed) transaction.set_archived(id, false);
  if (!hold.empty()) project.remark(text_of("note: {} is already {}", id.text(), hold));
}

}  // namespace

void set_status(Project& project, Transaction& transaction, const Id& id, const ticket::Status& status,
                Rules rules) {
  const ticket::Status before = status_of(transaction, id);
  const bool is_put_back = before.stage == Stage::in_progress && status.stage == Stage::open;
  const bool enters_stage = before.stage != status.stage || before == status;
  if (rules == Rules::apply && enters_stage && !is_put_back) check_rules(project, transaction, id, status);
  write_status(project, transaction, id, status);
}

void enter_stage(Project& project, Transaction& transaction, const Id& id, Stage stage, Rules rules,
                 std::string_view note) {
  const ticket::Status status{std::string(name_of(stage)), stage};
  if (rules == Rules::apply) check_rules(project, transaction, id, status);
  write_status(project, transaction, id, status, note);
}

void archive(Transaction& transaction, const Id& id) {
  const Row row = transaction.get(id);
  if (row.is_archived()) throw refused("ticket is already archived");
  if (!row.is_finished())
    throw refused(text_of("ticket is not closed (current status: {})", row.brief().status));
  transaction.set_archived(id, true);
}

std::optional<Id> claim(Project& project, Transaction& transaction, const Criteria& criteria,
                        const std::vector<std::string>& typed, const std::string& assignee) {
  ticket::check_one_line("--as", assignee);
  if (criteria.scope != Scope::live)
    throw invalid("an archived ticket cannot be claimed", "Reopen it first.");
  Criteria cheap_criteria = criteria;
  cheap_criteria.unclaimed = false;  // Other worktrees are asked about each ticket in its turn.
  const std::vector<Id> named = transaction.resolve_all(typed);
  // The cache only proposes. The files decide, and reading them has mended their entries.
  const store::Filter filter =
      transaction.query([&](const Snapshot& snapshot) { return make_filter(criteria, snapshot, project); });
  std::set<Id> tried;
  const auto take_first = [&](const std::vector<Id>& ids) -> std::optional<Id> {
    for (const Id& id : ids) {
      const auto row = transaction.find_valid(id.text());
      const bool holds_up = row && row->stage() == Stage::open && store::Matcher(filter).matches(*row) &&
                            Readiness(transaction, project.conduct()).is_ready(*row);
      if (!holds_up || !tried.insert(id).second || is_stray_copy(project, transaction, *row) ||
          !project.held_by(*row).empty())
        continue;
      enter_stage(project, transaction, id, Stage::in_progress, Rules::skip);
      if (!assignee.empty()) assign(project, transaction, id, assignee);
      return id;
    }
    return std::nullopt;
  };
  // The first is nearly always free, so the list is asked for in growing pages.
  const auto take_from_list = [&]() -> std::optional<Id> {
    for (std::size_t limit = named.empty() ? 1 : store::unlimited;; limit *= 16) {
      std::size_t listed = 0;
      const std::vector<Id> ids = transaction.query([&](const Snapshot& snapshot) {
        const std::vector<Row> rows =
            list(project, snapshot, {.view = View::ready, .criteria = cheap_criteria, .limit = limit}).rows;
        listed = rows.size();
        return open_among(rows, named);
      });
      if (auto id = take_first(ids); id || listed < limit) return id;
    }
  };
  auto id = take_from_list();
  return id || !project.store().look_closer(true) ? id : take_from_list();
}

}  // namespace tk::workflow
