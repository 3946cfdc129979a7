#include "tk/tui/layout.hpp"

#include "tk/render/display.hpp"
#include "tk/render/notices.hpp"
#include "tk/render/rows.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::tui {
namespace {

using render::Line;
using render::printable_line;
using render::Style;

constexpr std::size_t narrowest_lane = 20;
constexpr std::size_t empty_lane = 17;
constexpr std::size_t most_title_lines = 3;
constexpr std::size_t least_for_preview = 70;
constexpr std::size_t least_for_several_lanes = 100;
constexpr std::size_t widest_text = 110;

constexpr std::array<std::string_view, 5> lane_names{"Ready", "Blocked", "In progress", "Closed", "Other"};
constexpr std::array lane_styles{Style::green, Style::red, Style::yellow, Style::dim, Style::blue};

using KeyHelp = std::pair<std::string_view, std::string_view>;
constexpr std::array<KeyHelp, 18> all_keys{{
    {"arrows, hjkl", "move"},
    {"PgUp PgDn g G", "move by a page, or to either end"},
    {"Enter", "open the ticket, or follow the selected relation"},
    {"Esc", "go back, or clear the filter"},
    {"Tab", "switch between the lanes and the parent tree"},
    {"p", "hide or show the preview"},
    {"w", "hide or show the work of other worktrees and branches"},
    {"/", "filter by any word of a ticket"},
    {"s  c  o", "start, close, reopen"},
    {"0 to 4", "set the priority (0 only in classic tickets)"},
    {"n", "create a ticket"},
    {"a", "add a note"},
    {"@  t  b", "change the assignee, the tags, the blockers"},
    {"e", "open the editor"},
    {"u", "take the last change back"},
    {"Ctrl-Z", "suspend"},
    {"?", "list the keys"},
    {"q", "quit"},
}};

Line footer_of(const Board& board) {
  std::vector<KeyHelp> shown{{"?", "keys"},     {"q", "quit"},
                             {"Enter", "open"}, {"/", "filter"},
                             {"s", "start"},    {"c", "close"},
                             {"n", "new"},      {"a", "note"},
                             {"e", "edit"},     {"Tab", board.shows_tree() ? "lanes" : "tree"},
                             {"@", "assign"},   {"t", "tag"},
                             {"b", "block"},    {"p", "preview"}};
  if (board.page() != nullptr)
    shown = {{"?", "keys"},  {"q", "quit"},  {"Esc", "back"}, {"Enter", "follow"},
             {"s", "start"}, {"c", "close"}, {"a", "note"},   {"e", "edit"}};
  if (board.prompt() != Board::Prompt::none)
    shown = {{"Enter", "save"},
             {"Esc", board.prompt() <= Board::Prompt::reason ? "leave for later" : "cancel"}};
  if (board.prompt() >= Board::Prompt::tags) shown.emplace_back(",", "between items");
  if (board.prompt() == Board::Prompt::filter) shown = {{"Enter", "keep"}, {"Esc", "clear"}};
  Line line;
  for (const auto& [key, meaning] : shown)
    line.insert(line.end(), {{std::string(key), Style::bold}, {text_of(" {}  ", meaning), Style::dim}});
  return line;
}

Line heading_of(const Board& board, std::size_t column, bool more_before, bool more_after) {
  const std::string count = text_of(" {}{}", board.columns()[column].size(), more_after ? " ›" : "");
  if (board.shows_tree()) return {{"Tree", Style::bold}, {count, Style::dim}};
  const Style style = column == board.column() ? Style::bold : lane_styles.at(column);
  return {{more_before ? "‹ " : "", Style::dim},
          {std::string(lane_names.at(column)), style},
          {count, Style::dim}};
}

Line card_head(const app::Card& card) {
  const cache::Details details = card.row.details();
  Line line{{printable_line(card.label()), Style::cyan},
            {text_of(" P{}", int{card.row.priority()}), render::style_of(card.row.priority())}};
  if (card.lane == workflow::State::other)
    line.push_back({' ' + printable_line(details.status), Style::blue});
  if (!card.deferred_until().empty())
    line.push_back({' ' + render::deferral_words(card.deferred_until()), Style::dim});
  if (card.waits && !card.waits->to_merge.empty())
    line.push_back({' ' + printable_line(render::awaited_merges(card.waits->to_merge)), Style::dim});
  if (card.unmerged) line.push_back({' ' + printable_line(render::in_words(*card.unmerged)), Style::yellow});
  if (card.holder) line.push_back({' ' + printable_line(card.holder->holder_text()), Style::yellow});
  if (!details.assignee.empty()) line.push_back({' ' + printable_line(details.assignee), Style::dim});
  return line;
}

std::vector<Line> card_lines(const app::Card& card, std::size_t width) {
  const std::string title = printable_line(card.row.brief().title);
  const std::vector<std::string_view> parts = render::wrapped(title, std::max<std::size_t>(width, 3) - 1);
  std::vector<Line> lines{card_head(card)};
  for (const std::string_view part : std::span(parts).first(std::min(parts.size(), most_title_lines))) {
    // The last line gets all the rest, and so is marked where it is cut.
    const std::size_t size = lines.size() == most_title_lines ? std::string::npos : part.size();
    lines.push_back({{' ' + title.substr(static_cast<std::size_t>(part.data() - title.data()), size)}});
  }
  return lines;
}

Line tree_line(const Slot& slot) {
  constexpr std::size_t deepest = 10;
  const app::Card& card = *slot.card;
  Line line{{std::string(std::min(slot.depth, deepest) * 2, ' ') + printable_line(card.label()), Style::cyan},
            {text_of(" [{}] ", printable_line(card.row.brief().status)),
             lane_styles.at(static_cast<std::size_t>(card.lane))}};
  if (const auto [closed, children] = card.progress; children > 0)
    line.push_back({text_of("{}/{} ", closed, children), Style::dim});
  line.push_back({printable_line(card.row.brief().title)});
  if (!card.deferred_until().empty())
    line.push_back({text_of(" ({})", render::deferral_words(card.deferred_until())), Style::dim});
  return line;
}

// The first of `count` places to show: as before, if `selected` is then among them.
std::size_t scrolled(std::size_t first, std::size_t selected, std::size_t count, std::size_t total) {
  count = std::max<std::size_t>(count, 1);
  first = std::min(first, total - std::min(total, count));
  return std::clamp(first, selected + 1 - std::min(selected + 1, count), selected);
}

std::string rule(std::size_t width) { return ticket::replace_all(std::string(width, '-'), "-", "─"); }

}  // namespace

void Layout::put(const Area& area, std::size_t row, const Line& line, bool selected) {
  if (row < area.height && area.width > 0)
    screen_.patches.push_back(
        {area.x, area.y + row, area.width, render::shortened(line, area.width), selected});
}

Screen Layout::draw(Board& board, Size size) {
  screen_ = {};
  const std::size_t foot = std::min<std::size_t>(size.height, 2);
  // A refusal's hint stands above it, and takes up to half of the screen.
  std::vector<Line> hint;
  for (ticket::Lines lines(board.status().hint); lines.next();) {
    for (Line& line : render::wrapped({{printable_line(lines.line()), Style::yellow}},
                                      std::max<std::size_t>(size.width, 2)))
      hint.push_back(std::move(line));
  }
  hint.resize(std::min(hint.size(), (size.height - foot) / 2));
  const Area main{0, 0, size.width, size.height - foot - hint.size()};
  for (std::size_t row = 0; row < hint.size(); ++row)
    put({0, main.height, size.width, hint.size()}, row, hint[row]);
  if (board.shows_help()) {
    for (std::size_t row = 0; row < all_keys.size(); ++row)
      put(main, row,
          {{text_of("{:<15}", all_keys.at(row).first), Style::bold}, {std::string(all_keys.at(row).second)}});
  } else if (board.page() != nullptr) {
    draw_page(board, main);
  } else {
    draw_columns(board, main);
  }
  const Area bottom{0, size.height - foot, size.width, foot};
  draw_status(board, bottom);
  return std::move(screen_);
}

void Layout::draw_columns(Board& board, Area area) {
  const std::size_t total = board.columns().size();
  const bool several = area.width >= least_for_several_lanes && !board.shows_tree();
  if (area.width >= least_for_preview && board.shows_preview()) {
    const std::size_t preview_width = std::min(several ? area.width / 3 : area.width / 2, widest_text);
    area.width -= preview_width;
    const Area border{area.width, 0, 1, area.height};
    const Area preview{area.width + 2, 0, preview_width - 2, area.height};
    board.set_room(area.height, preview.width);
    const std::vector<Line>& lines = board.view().lines;
    for (std::size_t row = 0; row < area.height; ++row) {
      put(border, row, {{"│", Style::dim}});
      if (row < lines.size()) put(preview, row, lines[row]);
    }
  } else {
    board.set_room(area.height, std::min(area.width, widest_text));
  }
  const auto is_empty = [&](std::size_t column) { return board.columns()[column].empty(); };
  const auto empty_among = [&](std::size_t first, std::size_t count) {
    std::size_t empty = 0;
    for (std::size_t column = first; column < first + count; ++column) empty += is_empty(column) ? 1U : 0U;
    return empty;
  };
  const bool all_fit =
      total * narrowest_lane - empty_among(0, total) * (narrowest_lane - empty_lane) <= area.width;
  const std::size_t most_lanes = all_fit ? total : area.width / narrowest_lane;
  const std::size_t count = several ? most_lanes : 1;
  first_lane_ = scrolled(first_lane_, board.column(), count, total);
  // An empty lane has room for its heading, and the others share the rest.
  const std::size_t narrow = empty_among(first_lane_, count) % count;
  const std::size_t wide = (area.width - narrow * empty_lane) / (count - narrow);
  for (std::size_t place = 0, x = 0; place < count; ++place) {
    const std::size_t column = first_lane_ + place;
    const std::size_t width = narrow > 0 && is_empty(column) ? empty_lane : wide;
    const Area lane{std::exchange(x, x + width), 0, width - std::min<std::size_t>(width, 1), area.height};
    put(lane, 0,
        heading_of(board, column, place == 0 && column > 0, place + 1 == count && column + 1 < total));
    put(lane, 1, {{rule(lane.width), column == board.column() ? Style::plain : Style::dim}});
    draw_column(board, column, {lane.x, 2, lane.width, lane.height - std::min<std::size_t>(lane.height, 2)});
  }
}

void Layout::draw_column(const Board& board, std::size_t column, const Area& area) {
  const Column& slots = board.columns()[column];
  if (slots.empty())
    return put(
        area, 0,
        {{board.typed(Board::Prompt::filter).text().empty() ? "nothing here" : "no match", Style::dim}});
  const auto lines_of = [&](std::size_t at) {
    return board.shows_tree() ? std::vector<Line>{tree_line(slots[at])}
                              : card_lines(*slots[at].card, area.width);
  };
  // The highest card from which all fit, down to `last`.
  const auto top_for = [&](std::size_t last) {
    std::size_t first = last;
    for (std::size_t used = lines_of(last).size();
         first > 0 && (used += lines_of(first - 1).size()) <= area.height;)
      --first;
    return first;
  };
  const std::size_t chosen = board.row_in(column);
  std::size_t& top = tops_.at(column);
  // It scrolls no more than it must: no gap is left below the last card, and the chosen one stays in sight.
  top = std::clamp(std::min(top, top_for(slots.size() - 1)), top_for(chosen), chosen);
  for (std::size_t at = top, row = 0; at < slots.size() && row < area.height; ++at) {
    for (const Line& line : lines_of(at)) put(area, row++, line, column == board.column() && at == chosen);
  }
}

void Layout::draw_page(Board& board, const Area& area) {
  board.set_room(area.height, std::min(area.width, widest_text));
  const render::TicketView& view = board.view();
  const Board::Page& page = *board.page();
  for (std::size_t at = page.top; at < std::min(page.top + area.height, view.lines.size()); ++at)
    put(area, at - page.top, view.lines[at],
        page.link < view.links.size() && view.links[page.link].line == at);
}

// The status line and the footer. While something is being typed, it takes the first and a refusal the
// second.
void Layout::draw_status(const Board& board, const Area& area) {
  const render::Message& status = board.status();
  const Line said{{printable_line(status.text), status.is_trouble ? Style::red : Style::green}};
  const std::string& filter = board.typed(Board::Prompt::filter).text();
  if (board.prompt() == Board::Prompt::none) {
    Line quiet{{filter.empty() ? "" : text_of("/{}  ", printable_line(filter)), Style::yellow}};
    quiet.push_back({printable_line(board.trouble()), Style::red});
    if (!status.text.empty()) quiet = {said.front(), {"  "}, quiet.back()};
    put(area, 0, quiet);
    return put(area, 1, footer_of(board));
  }
  constexpr std::array<std::string_view, 8> labels{
      "", "/", "Title: ", "Note: ", "Reason: ", "Assignee: ", "Tags: ", "Waits for: "};
  const std::string label(labels.at(static_cast<std::size_t>(board.prompt())));
  const auto shown = [](std::string_view typed) {
    return printable_line(ticket::replace_all(typed, "\n", "↵"));
  };
  const Input& input = board.typed(board.prompt());
  // The cursor stays in sight, with a column to spare for the mark of a cut.
  const std::string before = shown(input.before_cursor());
  const std::size_t room = area.width - std::min(area.width, label.size() + 3);
  const std::size_t excess = render::display_width(before) - std::min(room, render::display_width(before));
  const std::size_t hidden = render::fitting_start(before, excess).size();
  put(area, 0, {{label, Style::bold}, {shown(input.text()).substr(hidden)}});
  put(area, 1, status.text.empty() ? footer_of(board) : said);
  screen_.cursor = std::min(label.size() + render::display_width(before.substr(hidden)), area.width);
}

}  // namespace tk::tui
