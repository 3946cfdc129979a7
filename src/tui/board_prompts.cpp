// What the board does with text that is typed.

#include "tk/tui/board.hpp"
#include "tk/workflow/create.hpp"
#include "tk/workflow/update.hpp"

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

void Board::submit() {
  const std::string text = typed(prompt_).text();
  std::string made;
  const auto save = [&](Transaction& transaction) {
    if (ticket::trim(text).empty())
      throw invalid(prompt_ == Prompt::note ? "the note is empty" : "title is required");
    if (prompt_ == Prompt::note) return workflow::add_note(transaction, *note_for_, ticket::trim_end(text));
    workflow::CreateRequest request;
    request.draft.summary.title = text;
    made = workflow::create(project_, transaction, request).text();
    return "Created " + made;
  };
  if (prompt_ != Prompt::filter) {
    if (!change(save)) return;
    typed_.at(static_cast<std::size_t>(prompt_)) = {};
    select(made);
  }
  prompt_ = Prompt::none;
}

}  // namespace tk::tui
