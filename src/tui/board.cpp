#include "tk/tui/board.hpp"

#include "tk/os/format.hpp"
#include "tk/render/display.hpp"

// What the board shows. What the keys do is in board_keys.cpp.
namespace tk::tui {

Board::Board(app::Projects& projects, app::Selection selection)
    : projects_(projects), inbox_(projects.inbox()), selection_(std::move(selection)) {
  load(store::Need::contents);
  select_first();
}

void Board::load(store::Need need) {
  app::View cards(projects_,
                  {.selection = selection_, .need = need, .with_holds = true, .with_tree = shows_tree_});
  cards.keep_rows();
  const std::optional<app::Reference> keep = selected();
  cards_ = std::move(cards);
  view_.reset();
  arrange(keep);
  const std::vector<store::Problem> faults = projects_.take_faults();
  if (!faults.empty()) {
    trouble_ = faults.back().error.what();
  } else if (!projects_.has_faults()) {
    trouble_ = cards_.problems().empty()
                   ? ""
                   : text_of("Files with problems: {}. Run `tk check`.", cards_.problems().size());
  }
  const app::Inbox::Mail mail = inbox_.take();
  if (status_.text.empty()) status_ = render::message_for(mail);
}

void Board::reload(store::Need need) {
  try {
    load(need);
  } catch (const Error& error) {
    trouble_ = error.what();
    arrange(selected());
  }
}

void Board::arrange(const std::optional<app::Reference>& keep) {
  const std::vector<app::Card>& cards = cards_.cards();
  const std::vector<bool> shown = cards_.matching(typed(Prompt::filter).text());
  if (shows_tree_) {
    columns_.assign(1, {});
    for (const workflow::TreeLine& line : workflow::shown_lines(cards_.tree(), shown))
      columns_.front().push_back({&cards[line.node], line.depth});
  } else {
    columns_.assign(workflow::state_names.size() - (cards_.lane(workflow::State::other).empty() ? 1 : 0), {});
    for (std::size_t rank = 0; rank < cards.size(); ++rank) {
      if (shown[rank]) columns_[static_cast<std::size_t>(cards[rank].lane)].push_back({&cards[rank]});
    }
  }
  column_ = std::min(column_, columns_.size() - 1);
  for (std::size_t at = 0; at < columns_.size(); ++at)
    rows_.at(at) = std::min(rows_.at(at), std::max<std::size_t>(columns_[at].size(), 1) - 1);
  if (!select(keep) && columns_[column_].empty()) select_first();
}

bool Board::select(const std::optional<app::Reference>& ticket) {
  if (!ticket) return false;
  const auto is_it = [&](const Slot& slot) {
    return slot.card->project == ticket->project && slot.card->row.id == ticket->id;
  };
  for (std::size_t at = 0; at < columns_.size(); ++at) {
    const Column& slots = columns_[at];
    const auto found = std::find_if(slots.begin(), slots.end(), is_it);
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

std::optional<app::Reference> Board::selected() const {
  if (columns_.empty() || columns_[column_].empty()) return std::nullopt;
  return columns_[column_][rows_.at(column_)].card->reference();
}

std::optional<app::Reference> Board::subject() const {
  return pages_.empty() ? selected() : pages_.back().ticket;
}

const render::TicketView& Board::view() {
  static const render::TicketView nothing;
  const std::optional<app::Reference> ticket = subject();
  if (!ticket) return nothing;
  if (view_ && view_->first.is(*ticket)) return view_->second;
  view_.emplace(*ticket, nothing);
  try {
    const store::TicketFile file = ticket->project->store().read_file(ticket::Id(ticket->id));
    if (!file.exists()) throw store::not_found(ticket->id);
    view_->second = render::view_of(
        file, app::surroundings_of(*ticket->project, file.row, app::Mentions::unwanted), text_width_);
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

}  // namespace tk::tui
