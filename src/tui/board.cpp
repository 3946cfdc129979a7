#include "tk/tui/board.hpp"

#include "tk/render/display.hpp"

// What the board shows. What the keys do is in board_keys.cpp.
namespace tk::tui {

Board::Board(std::vector<ShownProject> shown, StatusLine& status)
    : shown_(std::move(shown)), status_(status) {
  for (const ShownProject& one : shown_) one.project->store().prepare(store::Need::contents);
  load();
  select_first();
}

void Board::load() {
  for (const ShownProject& one : shown_) one.project->forget_git();
  Cards cards(shown_, shows_tree_);
  const std::string keep = selected_id();
  cards_ = std::move(cards);
  view_.reset();
  arrange(keep);
}

void Board::arrange(const std::string& keep) {
  const std::string& filter = typed(Prompt::filter).text();
  columns_ = shows_tree_ ? std::vector<Column>(1, cards_.tree(filter)) : cards_.lanes(filter);
  column_ = std::min(column_, columns_.size() - 1);
  for (std::size_t at = 0; at < columns_.size(); ++at)
    rows_.at(at) = std::min(rows_.at(at), std::max<std::size_t>(columns_[at].size(), 1) - 1);
  if (!select(keep) && columns_[column_].empty()) select_first();
}

bool Board::select(std::string_view id) {
  for (std::size_t at = 0; at < columns_.size(); ++at) {
    const Column& slots = columns_[at];
    const auto found =
        std::find_if(slots.begin(), slots.end(), [&](const Slot& slot) { return slot.card->id == id; });
    if (found == slots.end()) continue;
    column_ = at;
    rows_.at(at) = static_cast<std::size_t>(found - slots.begin());
    return true;
  }
  return false;
}

void Board::select_first() {
  const auto filled =
      std::find_if(columns_.begin(), columns_.end(), [](const Column& slots) { return !slots.empty(); });
  column_ = filled == columns_.end() ? 0 : static_cast<std::size_t>(filled - columns_.begin());
  rows_ = {};
}

std::string Board::selected_id() const {
  return columns_.empty() || columns_[column_].empty() ? "" : columns_[column_][rows_.at(column_)].card->id;
}

std::optional<ticket::Id> Board::subject() const {
  const std::string label = pages_.empty() ? selected_id() : pages_.back().id;
  return ticket::Id::parse(label.substr(std::min(label.size(), project().label("").size())));
}

team::GitProject& Board::project() const {
  if (!pages_.empty()) return *pages_.back().project;
  return *(selected_id().empty() ? shown_.front().project
                                 : columns_[column_][rows_.at(column_)].card->project);
}

const render::TicketView& Board::view() {
  static const render::TicketView nothing;
  const auto id = subject();
  if (!id) return nothing;
  team::GitProject& own = project();
  if (view_ && view_->first == own.label(id->text())) return view_->second;
  view_.emplace(own.label(id->text()), nothing);
  try {
    const store::TicketFile file = own.store().read_file(*id);
    if (!file.exists()) throw store::not_found(id->text());
    const workflow::Relations relations = own.store().query(
        store::Need::names,
        [&](const store::Snapshot& snapshot) { return workflow::relations_of(own, snapshot, file.row); });
    view_->second = render::view_of(file, relations, own.first_hold(file.row), text_width_);
  } catch (const Error& error) {
    view_->second.lines =
        render::wrapped({{render::printable_line(error.what()), render::Style::red}}, text_width_);
  }
  if (!pages_.empty()) {
    Page& page = pages_.back();
    page.link = std::min(page.link, std::max<std::size_t>(view_->second.links.size(), 1) - 1);
    page.top = std::min(page.top, view_->second.lines.size() - 1);
  }
  return view_->second;
}

void Board::set_room(std::size_t height, std::size_t text_width) {
  height_ = std::max<std::size_t>(height, 1);
  if (text_width_ != text_width) view_.reset();
  text_width_ = text_width;
}

bool Board::follow(const std::vector<os::Burst>& changes) {
  const auto is_news = [](const os::Burst& burst) {
    return burst.everything || !store::ids_in(burst).empty();
  };
  if (std::none_of(changes.begin(), changes.end(), is_news)) return false;
  try {
    for (std::size_t at = 0; at < changes.size(); ++at) {
      if (is_news(changes[at])) shown_.at(at).project->store().follow(changes[at]);
    }
    load();
  } catch (const Error& error) {
    status_.warn(error);
  }
  return true;
}

bool Board::attempt(const std::function<std::string()>& change) {
  bool done = false;
  try {
    const std::string outcome = change();
    done = true;
    status_.say(status_.text().empty() ? outcome : text_of("{} ({})", outcome, status_.text()), false);
  } catch (const Error& error) {
    status_.warn(error);
  }
  reload();
  return done;
}

void Board::reload() {
  try {
    load();
  } catch (const Error& error) {
    status_.warn(error);
    arrange(selected_id());
  }
}

}  // namespace tk::tui
