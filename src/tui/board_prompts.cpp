// What the board does with text that is typed.

#include "tk/tui/board.hpp"

namespace tk::tui {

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
  if (input.text() != before) arrange(selected());
  if (!input.text().empty() && (input.text() != before || key == keys::enter)) select_first();
}

void Board::ask(Prompt prompt, const app::Reference& ticket) {
  try {
    prompt_for_ = ticket;
    if (prompt > Prompt::reason) {
      const store::TicketFile file = ticket.read();
      const ticket::Summary& now = file.parsed ? file.parsed->summary : throw Error(file.fault.value());
      items_before_ = prompt == Prompt::tags ? now.tags : now.blockers;
      const std::string list = ticket::join(items_before_, ", ") + (items_before_.empty() ? "" : ", ");
      typed_.at(static_cast<std::size_t>(prompt)).assign(prompt == Prompt::assignee ? now.assignee : list);
    }
    prompt_ = prompt;
  } catch (const Error& error) {
    status_ = render::message_for(error);
  }
}

// Of a list, only what was typed or erased is applied, so that a change from outside stays.
app::Action Board::action_for(const std::string& text) const {
  const std::vector<std::string> added = ticket::without(ticket::split(text, ','), items_before_);
  const std::vector<std::string> removed = ticket::without(items_before_, ticket::split(text, ','));
  switch (prompt_) {
    case Prompt::title:
      return app::action::titled(text);
    case Prompt::note:
      return app::action::AddNote{std::string(ticket::trim_end(text))};
    case Prompt::reason:
      return app::action::Move{ticket::Stage::closed, std::string(ticket::trim(text))};
    case Prompt::assignee:
      return app::action::Update{{.set = {{"assignee", text}}}};
    case Prompt::tags:
      return app::action::Update{{.add_tags = added, .remove_tags = removed}};
    default:
      return app::action::Block{added, removed};
  }
}

void Board::submit() {
  if (prompt_ != Prompt::filter) {
    const auto changed = change({prompt_for_.value(), action_for(typed(prompt_).text())});
    if (!changed) return;
    typed_.at(static_cast<std::size_t>(prompt_)) = {};
    if (prompt_ == Prompt::title) select(changed);
  }
  prompt_ = Prompt::none;
}

}  // namespace tk::tui
