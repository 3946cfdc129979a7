#include "tk/app/cards.hpp"
#include "tk/cli/list_flags.hpp"
#include "tk/os/environment.hpp"
#include "tk/render/display.hpp"
#include "tk/render/notices.hpp"
#include "tk/render/rows.hpp"
#include "tk/render/styled.hpp"

namespace tk::cli {
namespace board {
namespace {

constexpr Option limit{"--limit", 0, "N", "At most N tickets a column; the default is 8, and 0 is all"};
constexpr Option json{"--json", 0, "", "Print a JSON object of the columns; only closed has a default limit"};
constexpr std::array options{&limit, &json};

constexpr std::size_t usual_limit = 8;

constexpr std::size_t gutter = 2;
/// The lane for other statuses is there only when some ticket has one, and goes beneath these.
constexpr std::size_t usual_lanes = 4;
constexpr std::size_t narrowest_column = 22;

using render::Line;
using render::Span;
using Lane = std::vector<Line>;

// One line where the column is wide and there is no assignee, else the title goes beneath the ID.
void add_card(const Output& out, Lane& lane, const app::Card& card, std::size_t width) {
  const Row& row = card.row;
  const std::string label = card.label();
  const cache::Details details = row.details();
  const std::string title = render::printable_line(details.title);
  const auto [before, part, after] = out.split_id(label);
  Line head{{render::printable_line(before), Style::cyan},
            {std::string(part), Style::marked},
            {render::printable_line(after), Style::cyan},
            {text_of(" P{}", int{row.priority()}), render::style_of(row.priority())}};
  if (row.stage() == ticket::Stage::other)
    head.push_back({" " + render::printable_line(details.status), Style::blue});
  if (width >= 44 && details.assignee.empty()) {
    head.push_back({" " + title});
    return lane.push_back(std::move(head));
  }
  if (!details.assignee.empty()) head.push_back({" " + render::printable_line(details.assignee), Style::dim});
  lane.push_back(std::move(head));
  lane.push_back({{"  " + title}});
}

Lane lane_of(const Output& out, const Span& heading, std::span<const app::Card> cards, std::size_t most,
             std::size_t width) {
  std::string rule;
  for (std::size_t column = 0; column < width; ++column) rule += "─";
  Lane lane{{heading, {text_of(" ({})", cards.size()), Style::dim}}, {{rule, Style::dim}}};
  const auto add_remark = [&](const std::string& text, Style style) {
    for (const std::string_view part : render::wrapped(text, std::max<std::size_t>(width, 4) - 2))
      lane.push_back({{text_of("  {}", part), style}});
  };
  for (const app::Card& card : cards.first(std::min(most, cards.size()))) {
    add_card(out, lane, card, width);
    if (out.is_terminal()) add_remark(render::deferral_words(card.deferred_until()), Style::dim);
    if (card.waits)
      add_remark(render::printable_line(render::awaited_merges(card.waits->to_merge)), Style::dim);
    if (card.unmerged) add_remark(render::printable_line(render::in_words(*card.unmerged)), Style::yellow);
    if (card.holder) add_remark(render::printable_line(card.holder->holder_text()), Style::yellow);
  }
  if (cards.size() > most) lane.push_back({{text_of("and {} more", cards.size() - most), Style::dim}});
  return lane;
}

void print_side_by_side(Output& out, std::span<const Lane> lanes, std::size_t width) {
  std::size_t height = 0;
  for (const Lane& lane : lanes) height = std::max(height, lane.size());
  for (std::size_t line = 0; line < height; ++line) {
    std::size_t owed = 0;
    for (const Lane& lane : lanes) {
      std::size_t room = width;
      for (const Span& piece : line < lane.size() ? lane[line] : Line()) {
        const std::string text = render::shortened(piece.text, room);
        out.put_spaces(std::exchange(owed, 0));
        out.text(text, piece.style);
        room -= std::min(room, render::display_width(text));
      }
      owed += room + gutter;
    }
    out.put('\n');
  }
}

void print_json(Output& out, const app::View& view, std::optional<std::size_t> most) {
  render::JsonObject object(out);
  for (std::size_t at = 0; at < workflow::state_names.size(); ++at) {
    const auto state = static_cast<workflow::State>(at);
    const std::size_t wanted = most.value_or(state == workflow::State::closed ? usual_limit : 0);
    const std::span<const app::Card> lane = view.lane(state);
    render::put_json_array(object.key(workflow::state_names.at(at)),
                           wanted == 0 ? lane : lane.first(std::min(wanted, lane.size())),
                           [&](const app::Card& card) {
                             render::put_open_object(out, card.row, *card.project);
                             out.put('}');
                           });
  }
  object.close();
  out.put('\n');
}

void run(Context& context) {
  const std::size_t most = context.args().count(limit).value_or(usual_limit);
  const app::View view(context.projects(),
                       {.selection = selection_from(context),
                        .with_holds = context.out().is_terminal() && !context.args().has(json)});
  context.console().report(view.problems());
  context.mark_ids();
  const std::size_t closed = view.lane(workflow::State::closed).size();
  if (context.args().has(json) &&
      (context.args().has(filter::since) || context.args().has(filter::updated_since)) && closed > most &&
      !context.args().has(limit))
    context.console().remark(
        text_of("note: {} more closed tickets match; --limit 0 lists them", closed - most));
  if (context.args().has(json)) return print_json(context.out(), view, context.args().count(limit));
  const std::size_t screen = os::terminal_width();
  std::size_t across = usual_lanes;
  while (across > 1 && screen + gutter < across * (narrowest_column + gutter)) across /= 2;
  const std::size_t width = (screen + gutter) / across - gutter;
  const std::array<Span, 5> headings{{{"Ready", Style::green},
                                      {"Blocked", Style::red},
                                      {"In progress", Style::yellow},
                                      {"Recently closed", Style::bold},
                                      {"Other statuses", Style::blue}}};
  std::vector<Lane> lanes;
  for (std::size_t at = 0; at < (view.lane(workflow::State::other).empty() ? usual_lanes : headings.size());
       ++at)
    lanes.push_back(lane_of(context.out(), headings.at(at), view.lane(static_cast<workflow::State>(at)),
                            most == 0 ? SIZE_MAX : most, width));
  for (std::size_t first = 0; first < lanes.size(); first += across) {
    if (first > 0) context.out().put('\n');
    print_side_by_side(context.out(), std::span(lanes).subspan(first, std::min(across, lanes.size() - first)),
                       width);
  }
}

}  // namespace
}  // namespace board

constexpr Command board_command{
    .name = "board",
    .group = Group::views,
    .options = {filter::options, board::options},
    .summary = "Show ready, blocked, started and recently closed tickets in columns",
    .example = "tk board --tag ui",
    .doing = "drawing board",
    .run = board::run,
    .takes_several = true,
    .shows_unmerged = ShowsUnmerged::on_terminal,
};

}  // namespace tk::cli
