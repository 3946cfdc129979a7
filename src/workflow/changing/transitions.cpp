#include "tk/workflow/changing/transitions.hpp"

#include "tk/ticket/text/markdown.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/reading/readiness.hpp"
#include "tk/workflow/reading/trees.hpp"

namespace tk::workflow {
namespace {

using ticket::Stage;
using Objection = std::optional<Error>;

Objection start_objection(Project& project, const Tickets& tickets, const Row& row, const Policy& policy) {
  if (row.stage() != Stage::open && row.stage() != Stage::other)
    return refused(text_of("ticket is not open (current status: {})", row.brief().status));
  const auto obstacle = Readiness(tickets, policy).obstacle(row);
  if (!obstacle) return std::nullopt;
  const bool is_missing =
      obstacle->kind == Obstacle::Kind::missing_blocker || obstacle->kind == Obstacle::Kind::missing_parent;
  if (obstacle->holder == row.id)
    return is_missing ? refusals_for(project, {*obstacle}).front() : refusal_for(*obstacle);
  return refused(text_of("ancestor not ready: {}", obstacle->holder),
                 text_of("{}: {}.", obstacle->holder, refusal_for(*obstacle).cause()));
}

Objection close_objection(const Tickets& tickets, const Row& row, std::string_view word) {
  if (row.is_finished()) return refused("ticket is already closed");
  if (row.stage() != Stage::in_progress && !gives_up(word)) return refused("ticket must be started first");
  const std::vector<std::string_view> open = unfinished_children(tickets, row.id);
  if (!open.empty()) return refused("ticket has open children: " + ticket::join(open, ", "));
  return std::nullopt;
}

Objection reopen_objection(const Tickets& tickets, const Row& row) {
  if (row.stage() == Stage::open) return refused("ticket is already open");
  if (row.stage() == Stage::in_progress)
    return refused(text_of("ticket is not closed (current status: {})", row.brief().status));
  const auto parent = tickets.find(row.brief().parent);
  if (parent && parent->id != row.id && parent->is_finished())
    return refused(text_of("parent ticket is closed: {}", row.brief().parent));
  return std::nullopt;
}

void check_rules(Project& project, const Tickets& tickets, const Id& id, const ticket::Status& status) {
  const Policy& policy = project.policy();
  const auto row = tickets.find_valid(id.text());
  if (!policy.enforces_rules || !row) return;
  Objection objection;
  if (status.stage == Stage::in_progress) objection = start_objection(project, tickets, *row, policy);
  if (status.stage == Stage::closed) objection = close_objection(tickets, *row, status.word);
  if (status.stage == Stage::open) objection = reopen_objection(tickets, *row);
  if (objection)
    throw objection->with_hint(
        std::string(ticket::trim(text_of("{} Use --force to go ahead. {}", objection->hint(), rules_hint))));
}

// An invalid ticket has none. If the status is what is wrong with it, setting one mends it.
ticket::Status status_of(Transaction& transaction, const Id& id) {
  const auto& parsed = transaction.read(id).parsed;
  return parsed ? parsed->summary.status : ticket::Status{"", Stage::other};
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

// Returns what `--force` has skipped, as a note. To force a ticket that is finished already owns up to how
// that was done.
std::string check_conditions(Project& project, Transaction& transaction, const Id& id,
                             const ticket::Status& status, Rules rules, bool has_reason) {
  const bool applies = is_finishing(status_of(transaction, id), status) ||
                       (rules == Rules::skip && status.stage == Stage::closed);
  if (!applies || project.location().config.close_requires.empty()) return {};
  const std::string unmet = ticket::join(
      unmet_conditions(project, transaction, transaction.read(id), status.word, has_reason), "; ");
  if (unmet.empty()) return {};
  if (rules == Rules::skip) return std::string(forced_lead) + unmet;
  throw refused("ticket is not done: " + unmet,
                "The config's close_requires asks for that. -r TEXT gives a reason, and --force goes ahead "
                "and leaves a note.");
}

void remark_on_loose_ends(Project& project, const Transaction& transaction, const Row& row) {
  constexpr std::size_t most_named = 50;
  const auto boxes = ticket::boxes_in(ticket::Editor(transaction.read(Id(row.id)).bytes).body());
  std::size_t unticked = 0;
  std::vector<std::string> numbers;
  for (std::size_t at = 0; at < boxes.size(); ++at) {
    if (boxes[at].done) continue;
    if (unticked <= most_named) numbers.push_back(unticked < most_named ? std::to_string(at + 1) : "...");
    ++unticked;
  }
  const std::string children = ticket::join(unfinished_children(transaction, row.id), ", ");
  const std::string blockers = ticket::join(unfinished_blockers(transaction, row), ", ");
  if (children.empty() && blockers.empty() && unticked == 0) return;
  project.notify({Notice::Kind::loose_ends,
                  std::string(row.id),
                  {children, blockers, ticket::join(numbers, ","), std::to_string(boxes.size())},
                  unticked});
}

// What has come of a move, that nobody might expect.
void remark_on_move(Project& project, const Transaction& transaction, const Id& id, Stage from) {
  const Row row = transaction.get(id);
  if (row.is_finished() && from != Stage::closed) {
    for (const Row& waiting : transaction.referrers(Relation::blocker, row.id, Scope::live))
      remark_if_stranded(project, transaction, waiting);
    remark_on_loose_ends(project, transaction, row);
  }
  if (row.stage() != Stage::open || from == Stage::open || from == Stage::in_progress) return;
  const std::string date(Readiness(transaction, project.policy()).deferred_until(row));
  if (date.empty()) return;
  const bool is_own = calendar().is_future(row.details().defer);
  project.notify(
      {is_own ? Notice::Kind::still_deferred : Notice::Kind::deferred_by_parent, id.text(), {date}});
}

// The same, on the config's conditions.
void move(Project& project, Transaction& transaction, const Id& id, const ticket::Status& status, Rules rules,
          std::string_view note) {
  const std::string skipped = check_conditions(project, transaction, id, status, rules, !note.empty());

  const Stage from = status_of(transaction, id).stage;
  write_status(transaction, id, status, note);
  remark_on_move(project, transaction, id, from);
  if (!skipped.empty())
    transaction.edit(id, [&](ticket::Editor& editor) { editor.add_note(skipped, now()); });
}

}  // namespace

void set_status(Project& project, Transaction& transaction, const Id& id, const ticket::Status& status,
                Rules rules, std::string_view note) {
  const ticket::Status before = status_of(transaction, id);
  const bool is_put_back = before.stage == Stage::in_progress && status.stage == Stage::open;
  const bool enters_stage = before.stage != status.stage || before == status;
  if (rules == Rules::apply && enters_stage && !is_put_back) check_rules(project, transaction, id, status);
  move(project, transaction, id, status, rules, note);
}

void enter_stage(Project& project, Transaction& transaction, const Id& id, Stage stage, Rules rules,
                 std::string_view note) {
  const ticket::Status status{std::string(name_of(stage)), stage};
  if (rules == Rules::apply) check_rules(project, transaction, id, status);
  move(project, transaction, id, status, rules, note);
}

void archive(Transaction& transaction, const Id& id) {
  const Row row = transaction.get(id);
  if (row.is_archived()) throw refused("ticket is already archived");
  if (!row.is_finished())
    throw refused(text_of("ticket is not closed (current status: {})", row.brief().status));
  transaction.set_archived(id, true);
}

void take(Project& project, Transaction& transaction, const Id& id, const std::string& assignee) {
  const std::string_view before = transaction.get(id).details().assignee;
  write_status(transaction, id, {std::string(name_of(Stage::in_progress)), Stage::in_progress});
  if (assignee.empty()) return;
  transaction.edit(id, [&](ticket::Editor& editor) { editor.set(ticket::Key::assignee, assignee); });
  if (!before.empty() && before != assignee)
    project.notify({Notice::Kind::reassigned, id.text(), {std::string(before)}});
}

}  // namespace tk::workflow
