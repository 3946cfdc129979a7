// What the board does with text that is typed.

#include "tk/tui/board.hpp"
#include "tk/workflow/changing/create.hpp"
#include "tk/workflow/changing/references.hpp"
#include "tk/workflow/changing/transitions.hpp"
#include "tk/workflow/changing/update.hpp"

namespace tk::tui {

using store::Transaction;

void Board::press_in_prompt(Key key) {
  Input& input = typed_.at(static_cast<std::size_t>(prompt_));
  const bool is_filter = prompt_ == Prompt::filter;
  const std::string before = input.text();
  if (pasting_ && (key == keys::enter || key == keys::tab)) {
    input.insert(std::string(1, prompt_ == Prompt::note ? static_cast<char>(key) : ' '));
  } else if (key == keys::enter) {
    submit();
  } else if (key == keys::escape || key == keys::control('c')) {
    prompt_ = Prompt::none;
    if (is_filter) input = {};
  } else {
    input.press(key);
  }
  if (!is_filter) return;
  if (input.text() != before) arrange(selected_id());
  if (!input.text().empty() && (input.text() != before || key == keys::enter)) select_first();
}

void Board::ask(Prompt prompt, const ticket::Id& id) {
  try {
    prompt_for_ = id;
    if (prompt > Prompt::reason) {
      const store::TicketFile file = acting_->store().read(id.text());
      const ticket::Summary& now = file.parsed ? file.parsed->summary : throw Error(file.fault.value());
      items_before_ = prompt == Prompt::tags ? now.tags : now.blockers;
      const std::string list = ticket::join(items_before_, ", ") + (items_before_.empty() ? "" : ", ");
      typed_.at(static_cast<std::size_t>(prompt)).assign(prompt == Prompt::assignee ? now.assignee : list);
    }
    prompt_ = prompt;
  } catch (const Error& error) {
    status_.warn(error);
  }
}

// Of a list, only what was typed or erased is applied, so that a change from outside stays.
std::string Board::save(Transaction& transaction, const std::string& text) {
  const ticket::Id& id = prompt_for_.value();
  const std::vector<std::string> added = ticket::without(ticket::split(text, ','), items_before_);
  const std::vector<std::string> removed = ticket::without(items_before_, ticket::split(text, ','));
  if (prompt_ == Prompt::note) {
    if (ticket::trim(text).empty()) throw invalid("the note is empty");
    workflow::add_note(transaction, id, ticket::trim_end(text));
    return "Note added to " + acting_->label(id.text());
  }
  if (prompt_ == Prompt::reason)
    return workflow::move_on_board(*acting_, transaction, id, ticket::Stage::closed, ticket::trim(text));
  if (prompt_ == Prompt::assignee) workflow::update(*acting_, transaction, id, {.set = {{"assignee", text}}});
  if (prompt_ == Prompt::tags)
    workflow::update(*acting_, transaction, id, {.add_tags = added, .remove_tags = removed});
  if (prompt_ == Prompt::blockers) {
    workflow::check_unfinished(transaction, id);
    for (const std::string& blocker : removed) workflow::remove_blocker(*acting_, transaction, id, blocker);
    for (const std::string& blocker : added)
      workflow::add_blocker(*acting_, transaction, id, transaction.resolve(blocker, "blocker"));
  }
  return "Updated " + acting_->label(id.text());
}

void Board::submit() {
  const std::string text = typed(prompt_).text();
  std::string made;
  std::optional<ticket::Id> id = prompt_ == Prompt::title ? std::nullopt : prompt_for_;
  const auto apply = [&](Transaction& transaction) {
    if (prompt_ != Prompt::title) return save(transaction, text);
    if (ticket::trim(text).empty()) throw invalid("title is required");
    workflow::CreateRequest request;
    request.draft.summary.title = text;
    id = workflow::create(*acting_, transaction, request);
    made = acting_->label(id->text());
    return "Created " + made;
  };
  if (prompt_ != Prompt::filter) {
    if (!change(id, apply)) return;
    typed_.at(static_cast<std::size_t>(prompt_)) = {};
    select(made);
  }
  prompt_ = Prompt::none;
}

}  // namespace tk::tui
