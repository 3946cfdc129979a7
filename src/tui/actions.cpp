#include "tk/tui/actions.hpp"

#include "tk/ticket/text.hpp"
#include "tk/workflow/create.hpp"
#include "tk/workflow/transitions.hpp"
#include "tk/workflow/update.hpp"

namespace tk::tui {

using team::GitProject;
using ticket::Id;
using ticket::Stage;
using workflow::Transaction;

std::string move_to(GitProject& project, const Id& id, Stage stage) {
  constexpr std::array<std::string_view, 3> verbs{"Reopened", "Started", "Closed"};
  std::optional<team::Hold> hold;
  const auto move = [&](Transaction& transaction) {
    if (stage == Stage::in_progress) hold = project.worktrees().hold_on(transaction.get(id));
    if (stage != Stage::open)
      return workflow::enter_stage(project, transaction, id, stage, workflow::Rules::apply);
    workflow::set_status(project, transaction, id, {}, workflow::Rules::apply);
  };
  project.transact(stage == Stage::in_progress ? team::Turn::take : team::Turn::skip, move);
  return text_of("{} {}{}", verbs.at(static_cast<std::size_t>(stage)), id.text(),
                 hold ? ", but it is already " + hold->text() : "");
}

std::string set_priority(GitProject& project, const Id& id, char digit) {
  workflow::UpdateRequest request;
  request.set.emplace_back("priority", std::string(1, digit));
  project.transact([&](Transaction& transaction) { workflow::update(project, transaction, id, request); });
  return text_of("{} is P{}", id.text(), digit);
}

std::string add_note(GitProject& project, const Id& id, const std::string& text) {
  if (ticket::trim(text).empty()) throw invalid("the note is empty");
  project.transact([&](Transaction& transaction) {
    transaction.edit(
        id, [&](ticket::Editor& editor) { editor.add_note(ticket::trim_end(text), workflow::now()); });
  });
  return "Note added to " + id.text();
}

Id create(GitProject& project, const std::string& title) {
  if (ticket::trim(title).empty()) throw invalid("title is required");
  workflow::CreateRequest request;
  request.draft.summary.title = title;
  std::optional<Id> id;
  project.transact([&](Transaction& transaction) { id = workflow::create(project, transaction, request); });
  return id.value();
}

}  // namespace tk::tui
