#include "tk/render/rows.hpp"

#include "tk/os/environment.hpp"
#include "tk/render/display.hpp"
#include "tk/render/json_writer.hpp"
#include "tk/render/notices.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::render {
namespace {

using workflow::View;

/// Prints one listing.
class RowPrinter {
 public:
  RowPrinter(Output& out, const workflow::Listing& listing, View view)
      : out_(out),
        listing_(listing),
        policy_(*listing.policy),
        view_(view),
        with_priority_(view == View::ready || view == View::blocked ||
                       (out.is_terminal() && os::terminal_width() >= 70)) {}

  void print_piped() const {
    for (std::size_t at = 0; at < listing_.rows.size(); ++at) {
      const store::Row& row = listing_.rows[at];
      cache::prefetch_after(row, listing_.rows);
      const cache::Brief brief = row.brief();
      out_.put(row.id);
      if (row.id.size() < policy_.id_width) out_.put_spaces(policy_.id_width - row.id.size());
      if (with_priority_) {
        out_.put(policy_.priority_gap);
        out_.put("[P");
        out_.put_number(row.priority());
        out_.put("][");
      } else {
        out_.put(" [");
      }
      out_.put(brief.status);
      out_.put("] - ");
      out_.put(brief.title);
      spell_references(at, brief, [&](std::string_view part) { out_.put(part); });
      out_.put('\n');
    }
  }

  /// The same line in colour and, on a terminal, in columns.
  void print_styled(const std::vector<std::string>& beneath) const {
    const bool aligned = out_.is_terminal();
    std::size_t id_width = policy_.id_width;
    std::size_t tag_width = 0;
    for (std::size_t at = 0; aligned && at < listing_.rows.size(); ++at) {
      id_width = std::max(id_width, display_width(listing_.rows[at].id));
      tag_width = std::max(tag_width, tags_width(listing_.rows[at]));
    }
    const std::string_view gap = with_priority_ ? policy_.priority_gap : " ";
    const std::size_t width = aligned ? os::terminal_width() : SIZE_MAX;
    std::size_t indent = id_width + gap.size() + tag_width + 3;
    const std::size_t due_width = aligned ? take_room(due_of, width, indent) : 0;
    const std::size_t assignee_width = aligned ? take_room(assignee_of, width, indent) : 0;
    const bool is_wide = aligned && width >= 120;
    const std::size_t type_width = is_wide ? take_room(type_of, width, indent) : 0;
    const std::size_t labels_width = is_wide ? take_room(labels_of, width, indent) : 0;
    const ticket::Calendar calendar = workflow::calendar();
    for (std::size_t at = 0; at < listing_.rows.size(); ++at) {
      const store::Row& row = listing_.rows[at];
      out_.id(row.id);
      out_.put_spaces(id_width - std::min(id_width, display_width(row.id)));
      out_.put(gap);
      out_.text(priority_tag(row), style_of(row.priority()));
      out_.text(text_of("[{}]", printable_line(row.brief().status)), style_of(row.stage()));
      out_.put_spaces(tag_width - std::min(tag_width, tags_width(row)));
      print_cell(type_of(row), type_width, Style::dim);
      print_cell(labels_of(row), labels_width, Style::dim);
      print_cell(assignee_of(row), assignee_width, Style::blue);
      print_cell(due_of(row), due_width,
                 !row.is_finished() && calendar.is_past(row.details().due) ? Style::red : Style::dim);
      out_.put(" - ");
      print_title(at, indent, width);
      if (const std::string extra = at < beneath.size() ? printable_line(beneath[at]) : ""; !extra.empty()) {
        out_.text("    " + shortened(extra, std::max<std::size_t>(width, 8) - 4), Style::dim);
        out_.put('\n');
      }
    }
  }

 private:
  static std::string assignee_of(const store::Row& row) {
    return shortened(printable_line(row.details().assignee), 14);
  }

  static std::string type_of(const store::Row& row) {
    return shortened(printable_line(row.details().type), 10);
  }

  static std::string labels_of(const store::Row& row) {
    const cache::Words tags = row.details().tags;
    return tags.empty() ? "" : shortened(printable_line('#' + ticket::join(tags, " #")), 20);
  }

  static std::string due_of(const store::Row& row) {
    const auto due = row.entry->has(cache::Flag::has_dates)
                         ? workflow::calendar().period_of(row.details().due)
                         : std::nullopt;
    return due ? "due " + workflow::calendar().day_of(due->begin) : "";
  }

  // The width of a further column, which moves `indent` on; or 0 if it is empty or would crowd the titles.
  std::size_t take_room(std::string (*cell_of)(const store::Row&), std::size_t width,
                        std::size_t& indent) const {
    constexpr std::size_t room_for_title = 30;
    std::size_t widest = 0;
    for (const store::Row& row : listing_.rows) widest = std::max(widest, display_width(cell_of(row)));
    if (widest == 0 || indent + widest + 1 + room_for_title > width) return 0;
    indent += widest + 1;
    return widest;
  }

  void print_cell(const std::string& text, std::size_t width, Style style) const {
    if (width == 0) return;
    out_.put(' ');
    out_.text(text, style);
    out_.put_spaces(width - display_width(text));
  }

  template <typename Put>
  void spell_references(std::size_t at, const cache::Brief& brief, const Put& put) const {
    if (view_ == View::closed) return;
    if (policy_.lists_parent && !brief.parent.empty()) {
      put(" (parent: ");
      put(brief.parent);
      put(")");
    }
    const auto spell_list = [&](std::string_view lead, const auto& ids) {
      if (ids.empty()) return;
      for (const std::string_view id : ids) {
        put(std::exchange(lead, ", "));
        put(id);
      }
      put("]");
    };
    if (view_ == View::all) spell_list(policy_.blockers_lead, brief.blockers);
    if (view_ != View::blocked) return;
    const workflow::Waits& waiting = listing_.waiting_on[at];
    spell_list(" <- [", waiting.blockers);
    if (const std::string reason = other_obstacles(waiting); !reason.empty()) put(text_of(" ({})", reason));
  }

  [[nodiscard]] std::string priority_tag(const store::Row& row) const {
    return with_priority_ ? text_of("[P{}]", int{row.priority()}) : "";
  }
  [[nodiscard]] std::size_t tags_width(const store::Row& row) const {
    return priority_tag(row).size() + display_width(printable_line(row.brief().status)) + 2;
  }

  void print_title(std::size_t at, std::size_t indent, std::size_t width) const {
    constexpr std::size_t narrowest = 20;
    const cache::Brief brief = listing_.rows[at].brief();
    std::string text = printable_line(brief.title);
    const std::size_t title_size = text.size();
    spell_references(at, brief, [&](std::string_view part) { text += printable_line(part); });
    const auto lines = wrapped(text, width >= indent + narrowest ? width - indent : SIZE_MAX);
    for (const std::string_view& line : lines) {
      if (&line != lines.data()) out_.put_spaces(indent);
      const auto begin = static_cast<std::size_t>(line.data() - text.data());
      const std::size_t of_title = std::min(line.size(), title_size - std::min(title_size, begin));
      out_.text(line.substr(0, of_title));
      out_.text(line.substr(of_title), Style::dim);
      out_.put('\n');
    }
    if (lines.empty()) out_.put('\n');
  }

  Output& out_;
  const workflow::Listing& listing_;
  const workflow::Policy& policy_;
  View view_;
  bool with_priority_;
};

}  // namespace

Style style_of(ticket::Stage stage) {
  constexpr std::array styles{Style::green, Style::yellow, Style::dim, Style::blue};
  return styles.at(static_cast<std::size_t>(stage) & 3U);
}

Style style_of(ticket::Priority priority) {
  if (priority == ticket::default_priority) return Style::plain;
  return priority < ticket::default_priority ? Style::red : Style::dim;
}

void print_rows(Output& out, const workflow::Listing& listing, View view,
                const std::vector<std::string>& beneath) {
  const RowPrinter printer(out, listing, view);
  if (out.is_terminal() || out.has_colour()) return printer.print_styled(beneath);
  printer.print_piped();
}

void print_listing_json(Output& out, const app::List& list, std::span<const Column> columns) {
  const workflow::Listing& listing = list.listing;
  put_json_array(out, listing.rows, [&](const store::Row& row) {
    cache::prefetch_after(row, listing.rows);
    const auto at = static_cast<std::size_t>(&row - listing.rows.data());
    if (!columns.empty()) return put_columns_json(out, row, at, columns);
    put_open_object(out, row, list.project_name(at));
    if (!list.unmerged.empty()) put_unmerged(out, list.unmerged[at]);
    if (!listing.waiting_on.empty()) {
      if (const std::string reason = other_obstacles(listing.waiting_on[at]); !reason.empty())
        JsonObject::resume(out).text("reason", reason);
    }
    out.put('}');
  });
  out.put('\n');
}

void put_short_row(Output& out, const store::Row& row, std::size_t id_width) {
  const cache::Brief brief = row.brief();
  out.id(row.id);
  out.put_spaces(id_width - std::min(id_width, row.id.size()));
  out.put(' ');
  out.text(std::string("[").append(brief.status).append("]"), style_of(row.stage()));
  out.put(' ');
  out.text(brief.title);
}

void Branches::put(Output& out, const workflow::TreeLine& line) {
  if (line.depth == 0) return;
  sizes_.resize(line.depth);
  prefix_.resize(sizes_.back());
  out.text(prefix_, Style::dim);
  out.text(line.is_last ? "└── " : "├── ", Style::dim);
  prefix_ += line.is_last ? "    " : "│   ";
  sizes_.push_back(prefix_.size());
}

}  // namespace tk::render
