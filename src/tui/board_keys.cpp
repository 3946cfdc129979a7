#include "tk/ticket/text/unicode.hpp"
#include "tk/tui/board.hpp"

namespace tk::tui {
namespace {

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
  status_ = {};

  inbox_.take();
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
  const std::optional<app::Reference> ticket = subject();
  if (key == 'q') return Request::quit;
  if (key == 'e' && ticket) return Request::edit;
  if (key == '?') {
    shows_help_ = true;
  } else if (key == 'w') {
    projects_.set_reach(projects_.see_everywhere() ? app::Reach::here : app::Reach::everywhere_if_possible);
    status_ = {projects_.see_everywhere() ? "Showing the work of other worktrees and branches"
                                          : "Showing only the files here"};
    reload(store::Need::contents);
  } else if (key == 'u') {
    take_back();
  } else if (key == 'n' || key == '/') {
    prompt_ = key == 'n' ? Prompt::title : Prompt::filter;
    // A new ticket goes to the subject's project.
    prompt_for_ = {ticket ? ticket->project : projects_.opened().front(), ""};
    pages_.clear();
  } else if (const auto prompt = prompt_of(key); prompt && ticket) {
    ask(*prompt, *ticket);
  } else if (key == 'c' && ticket &&
             ticket->project->location().config.close_requires.contains(config::Condition::reason)) {
    ask(Prompt::reason, *ticket);
  } else if (const auto stage = stage_of(key); stage && ticket) {
    change({*ticket, app::action::Move{.stage = *stage, .puts_back = true}});
  } else if (key >= '0' && key <= '4' && ticket) {
    change({*ticket, app::action::Update{{.set = {{"priority", std::string(1, static_cast<char>(key))}}}}});
  } else if (pages_.empty()) {
    press_on_board(as_movement(key));
  } else {
    press_on_page(as_movement(key));
  }
  return Request::none;
}

void Board::press_on_board(Key key) {
  if (key == keys::enter && subject()) {
    pages_.push_back({*selected()});
  } else if (key == keys::tab) {
    shows_tree_ = !shows_tree_;
    reload(store::Need::names);
  } else if (key == 'p') {
    shows_preview_ = !shows_preview_;
  } else if (key == keys::escape) {
    typed_.at(static_cast<std::size_t>(Prompt::filter)) = {};
    arrange(selected());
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
    if (!text.links.empty()) pages_.push_back({{page.ticket.project, text.links[page.link].id}});
  } else if (link_is_seen && (key == keys::tab || (key == keys::down && page.link + 1 < text.links.size()) ||
                              (key == keys::up && page.link > 0))) {
    page.link = key == keys::up ? page.link - 1 : (page.link + 1) % text.links.size();
    const std::size_t line = text.links[page.link].line;
    page.top = std::clamp(page.top, line + 1 - std::min(line + 1, height_), line);
  } else {
    page.top = moved(page.top, key, height_, last_top);
  }
}

void Board::edit(const std::function<void(const app::Reference&)>& open_editor) {
  const app::Reference edited = subject().value();
  try {
    const app::Reference file = projects_.file_to_change(edited);
    projects_.ready_for_change(*file.project);
    open_editor(file);
    if (file.project != edited.project)
      file.project->notify({workflow::Notice::Kind::changed_elsewhere, file.id, {file.project->top()}});
    status_ = {"Edited " + edited.label(), render::message_for(inbox_.take()).text};
  } catch (const Error& error) {
    status_ = render::message_for(error);
  }
  reload(store::Need::names);
}

std::optional<app::Reference> Board::show(const app::Outcome& outcome) {
  status_ = render::message_for(outcome, inbox_.take());
  outcome.project->forget_git();
  reload(store::Need::names);
  if (!outcome.refusals.empty()) return std::nullopt;
  return app::Reference{outcome.project, outcome.effects.empty() ? "" : outcome.effects.front().id};
}

void Board::take_back() {
  if (changes_.empty()) {
    status_ = {"There is no change to take back"};
    return;
  }
  const app::Outcome last = std::move(changes_.back());
  changes_.pop_back();
  select(show(app::undo(projects_, last)));
}

std::optional<app::Reference> Board::change(const app::Step& step) {
  const std::optional<app::Reference> chosen = selected();
  const std::size_t column = column_;
  const std::size_t row = rows_.at(column_);
  const auto next = row + 1 < columns_[column].size()
                        ? std::optional(columns_[column][row + 1].card->reference())
                        : std::nullopt;

  const app::Outcome outcome = app::apply(projects_, step);
  if (outcome.changes_something()) changes_.push_back(outcome);
  std::optional<app::Reference> changed = show(outcome);

  // Triage goes down a lane, so the cursor stays where a ticket has gone from.
  const bool has_stayed =
      chosen && selected() && selected()->is(*chosen) && column_ == column && rows_.at(column_) == row;
  if (changed && pages_.empty() && !has_stayed && column < columns_.size() && !columns_[column].empty()) {
    if (!select(next) || column_ != column) rows_.at(column) = std::min(row, columns_[column].size() - 1);
    column_ = column;
  }
  return changed;
}

}  // namespace tk::tui
