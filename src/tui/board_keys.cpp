#include "tk/ticket/text/unicode.hpp"
#include "tk/tui/board.hpp"
#include "tk/workflow/changing/transitions.hpp"
#include "tk/workflow/changing/update.hpp"

namespace tk::tui {
namespace {

using store::Transaction;
using ticket::Stage;

// The letters that move mean what the arrows do.
Key as_movement(Key key) {
  constexpr std::array<std::pair<Key, Key>, 7> letters{{{'h', keys::left},
                                                        {'j', keys::down},
                                                        {'k', keys::up},
                                                        {'l', keys::right},
                                                        {'g', keys::home},
                                                        {'G', keys::end},
                                                        {' ', keys::page_down}}};
  const auto* found =
      std::find_if(letters.begin(), letters.end(), [&](const auto& pair) { return pair.first == key; });
  return found == letters.end() ? key : found->second;
}

std::optional<Board::Prompt> prompt_of(Key key) {
  switch (key) {
    case 'a':
      return Board::Prompt::note;
    case '@':
      return Board::Prompt::assignee;
    case 't':
      return Board::Prompt::tags;
    case 'b':
      return Board::Prompt::blockers;
    default:
      return std::nullopt;
  }
}

std::optional<Stage> stage_of(Key key) {
  switch (key) {
    case 'o':
      return Stage::open;
    case 's':
      return Stage::in_progress;
    case 'c':
      return Stage::closed;
    default:
      return std::nullopt;
  }
}

// Where a vertical key takes `place`, which stays at most `last`.
std::size_t moved(std::size_t place, Key key, std::size_t page, std::size_t last) {
  if (key == keys::home) return 0;
  if (key == keys::end) return last;
  const std::size_t step = key == keys::page_up || key == keys::page_down ? page : 1;
  if (key == keys::up || key == keys::page_up) return place - std::min(place, step);
  return key == keys::down || key == keys::page_down ? std::min(place + step, last) : place;
}

}  // namespace

Board::Request Board::press(Key key) {
  if (key == keys::resize) return Request::none;
  if (key == keys::paste_begins || key == keys::paste_ends) pasting_ = key == keys::paste_begins;
  // Ctrl-C still works, in case the end of a paste never comes.
  if (key == keys::control('c')) pasting_ = false;
  const bool is_control = key < ' ' || key == keys::backspace;
  if (pasting_ && is_control && key != keys::enter && key != keys::tab) return Request::none;
  if (key == keys::control('z')) return Request::suspend;
  status_.clear();
  if (prompt_ != Prompt::none) {
    press_in_prompt(key);
    return Request::none;
  }
  if (key == keys::control('c')) return Request::quit;
  // Pasted text is never taken for commands.
  if (pasting_) return Request::none;
  const bool only_closes_help = shows_help_ && key != 'q';
  shows_help_ = false;
  if (only_closes_help) return Request::none;
  return press_command(key);
}

Board::Request Board::press_command(Key key) {
  const auto id = subject();
  acting_ = &project();
  if (key == 'q') return Request::quit;
  if (key == 'e' && id) return Request::edit;
  if (key == '?') {
    shows_help_ = true;
  } else if (key == 'u') {
    take_back();
  } else if (key == 'n' || key == '/') {
    prompt_ = key == 'n' ? Prompt::title : Prompt::filter;
    pages_.clear();
  } else if (const auto prompt = prompt_of(key); prompt && id) {
    ask(*prompt, *id);
  } else if (key == 'c' && id &&
             acting_->location().config.close_requires.contains(config::Condition::reason)) {
    ask(Prompt::reason, *id);
  } else if (const auto stage = stage_of(key); stage && id) {
    move_to(*id, *stage);
  } else if (key >= '0' && key <= '4' && id) {
    change(id, [&](Transaction& transaction) {
      const std::string digit(1, static_cast<char>(key));
      workflow::update(*acting_, transaction, *id, {.set = {{"priority", digit}}});
      return text_of("{} is P{}", acting_->label(id->text()), digit);
    });
  } else if (pages_.empty()) {
    press_on_board(as_movement(key));
  } else {
    press_on_page(as_movement(key));
  }
  return Request::none;
}

void Board::press_on_board(Key key) {
  if (key == keys::enter && subject()) {
    pages_.push_back({selected_id(), acting_});
  } else if (key == keys::tab) {
    shows_tree_ = !shows_tree_;
    reload();
  } else if (key == 'p') {
    shows_preview_ = !shows_preview_;
  } else if (key == keys::escape) {
    typed_.at(static_cast<std::size_t>(Prompt::filter)) = {};
    arrange(selected_id());
  } else if (key == keys::left) {
    column_ -= std::min<std::size_t>(column_, 1);
  } else if (key == keys::right) {
    column_ = std::min(column_ + 1, columns_.size() - 1);
  } else if (!columns_[column_].empty()) {
    const std::size_t cards_on_screen = shows_tree_ ? height_ : (height_ + 1) / 2;
    rows_.at(column_) = moved(rows_.at(column_), key, cards_on_screen, columns_[column_].size() - 1);
  }
}

// Down goes through the relations, which stand near the top, and then scrolls.
void Board::press_on_page(Key key) {
  if (key == keys::escape || key == keys::left || key == keys::backspace) return pages_.pop_back();
  const render::TicketView& text = view();
  Page& page = pages_.back();
  const std::size_t last_top = text.lines.size() - std::min(text.lines.size(), height_);
  const bool link_is_seen = !text.links.empty() && text.links[page.link].line >= page.top;
  if (key == keys::enter || key == keys::right) {
    if (!text.links.empty()) pages_.push_back({acting_->label(text.links[page.link].id), acting_});
  } else if (link_is_seen && (key == keys::tab || (key == keys::down && page.link + 1 < text.links.size()) ||
                              (key == keys::up && page.link > 0))) {
    page.link = key == keys::up ? page.link - 1 : (page.link + 1) % text.links.size();
    const std::size_t line = text.links[page.link].line;
    page.top = std::clamp(page.top, line + 1 - std::min(line + 1, height_), line);
  } else {
    page.top = moved(page.top, key, height_, last_top);
  }
}

void Board::take_back() {
  if (undos_.empty()) return status_.say("There is no change to take back", false);
  const Undo last = std::move(undos_.back());
  undos_.pop_back();
  std::string id;
  if (attempt([&] { return "Took back the change to " + (id = last.apply()); })) select(id);
}

bool Board::change(const std::optional<ticket::Id>& id, const std::function<std::string(Transaction&)>& body,
                   team::LockScope scope) {
  const std::string selected = selected_id();
  const std::pair place(column_, rows_.at(column_));
  const std::string next =
      place.second + 1 < columns_[column_].size() ? columns_[column_][place.second + 1].card->id : "";
  const bool is_done = attempt([&] {
    std::string outcome;
    std::optional<Undo> undo;
    const bool is_new = !id;
    acting_->transact(scope, [&](Transaction& transaction) {
      const store::TicketFile before = is_new ? store::TicketFile() : transaction.read(*id);
      outcome = body(transaction);
      undo.emplace(*acting_, id.value(), before, transaction);
    });
    if (undo->changes_something()) undos_.push_back(std::move(*undo));
    return outcome;
  });
  // Triage goes down a lane, so the cursor stays where a ticket has gone from.
  if (is_done && pages_.empty() &&
      (selected_id() != selected || std::pair(column_, rows_.at(column_)) != place) &&
      place.first < columns_.size() && !columns_[place.first].empty()) {
    if (!select(next) || column_ != place.first)
      rows_.at(place.first) = std::min(place.second, columns_[place.first].size() - 1);
    column_ = place.first;
  }
  return is_done;
}

void Board::move_to(const ticket::Id& id, Stage stage) {
  change(
      id, [&](Transaction& transaction) { return workflow::move_on_board(*acting_, transaction, id, stage); },
      team::lock_scope_for(stage));
}

}  // namespace tk::tui
