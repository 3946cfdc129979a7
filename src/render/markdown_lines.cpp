#include <cmark-gfm-core-extensions.h>
#include <cmark-gfm.h>

#include <span>

#include "tk/render/display.hpp"
#include "tk/render/markdown.hpp"
#include "tk/ticket/text/markdown.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::render {
namespace {

std::string_view or_empty(const char* text) { return text != nullptr ? text : ""; }

using TableRow = std::vector<Line>;

// In columns if they fit. Otherwise each row is a line of its own, to be wrapped.
std::vector<Line> table_lines(const std::vector<TableRow>& rows, std::size_t width) {
  const Span bar{" │ ", Style::dim};
  std::vector<std::size_t> widths;
  for (const TableRow& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t at = 0; at < row.size(); ++at) widths[at] = std::max(widths[at], width_of(row[at]));
  }
  std::size_t total = 0;
  for (const std::size_t column : widths) total += column + display_width(bar.text);
  const bool fits = total <= width + display_width(bar.text);
  std::vector<Line> lines;
  for (const TableRow& row : rows) {
    Line& line = lines.emplace_back();
    for (std::size_t at = 0; at < row.size(); ++at) {
      line.insert(line.end(), row[at].begin(), row[at].end());
      if (at + 1 == row.size()) break;
      line.push_back({std::string(fits ? widths[at] - width_of(row[at]) : 0, ' ')});
      line.push_back(bar);
    }
  }
  return lines;
}

/// Turns the events of a walk over the tree into lines. It does not recurse, since the tree may be very deep.
class Typesetter {
 public:
  explicit Typesetter(std::size_t width) : width_(width) {}

  std::vector<Line> run(cmark_node* root) && {
    const std::unique_ptr<cmark_iter, void (*)(cmark_iter*)> walk(cmark_iter_new(root), cmark_iter_free);
    for (cmark_event_type event{}; (event = cmark_iter_next(walk.get())) != CMARK_EVENT_DONE;) {
      cmark_node* node = cmark_iter_get_node(walk.get());
      const bool entering = event == CMARK_EVENT_ENTER;
      if (!take_inline(node, entering) && !take_extension(node, entering)) take_block(node, entering);
    }
    return std::move(lines_);
  }

 private:
  /// What a quote or list item puts before its first line, and before the others.
  struct Margin {
    std::string next;
    std::string later;
    bool is_tight = false;
  };

  void add(std::string_view text) { add(text, styles_.back()); }
  void add(std::string_view text, Style style) { pending_.push_back({printable_line(text), style}); }
  void set_style(bool entering, Style style) {
    if (entering) {
      styles_.push_back(style);
    } else {
      styles_.pop_back();
    }
  }

  bool take_inline(cmark_node* node, bool entering) {
    switch (cmark_node_get_type(node)) {
      case CMARK_NODE_TEXT:
      case CMARK_NODE_HTML_INLINE:
        add(or_empty(cmark_node_get_literal(node)));
        return true;
      case CMARK_NODE_CODE:
        add(text_of("`{}`", or_empty(cmark_node_get_literal(node))), Style::yellow);
        return true;
      case CMARK_NODE_SOFTBREAK:
        add(" ");
        return true;
      case CMARK_NODE_LINEBREAK:
        flush();
        return true;
      case CMARK_NODE_EMPH:
        set_style(entering, Style::italic);
        return true;
      case CMARK_NODE_STRONG:
        set_style(entering, Style::bold);
        return true;
      case CMARK_NODE_LINK:
      case CMARK_NODE_IMAGE:
        take_link(node, entering);
        return true;
      default:
        return false;
    }
  }

  void take_link(cmark_node* node, bool entering) {
    set_style(entering, Style::underline);
    const std::string_view address = or_empty(cmark_node_get_url(node));
    const std::string_view label = or_empty(cmark_node_get_literal(cmark_node_first_child(node)));
    const bool is_bare = !label.empty() && address.ends_with(label) &&
                         address.size() <= label.size() + std::string_view("mailto:").size();
    if (!entering && !is_bare) add(text_of(" ({})", address), Style::dim);
  }

  // Their node types are known only by name.
  bool take_extension(cmark_node* node, bool entering) {
    const std::string_view kind = cmark_node_get_type_string(node);
    if (kind == "strikethrough") {
      add("~~", Style::dim);
    } else if (kind == "table_header" || kind == "table_row") {
      if (entering) table_.emplace_back();
      set_style(entering, kind == "table_header" ? Style::bold : Style::plain);
    } else if (kind == "table_cell") {
      if (!entering) table_.back().push_back(std::exchange(pending_, {}));
    } else if (kind == "table") {
      if (entering) separate();
      for (Line& line : table_lines(std::exchange(table_, {}), room())) {
        pending_ = std::move(line);
        flush();
      }
    } else {
      return false;
    }
    return true;
  }

  void take_block(cmark_node* node, bool entering) {
    switch (cmark_node_get_type(node)) {
      case CMARK_NODE_HEADING:
        set_style(entering, Style::bold);
        if (entering)
          add(std::string(static_cast<std::size_t>(cmark_node_get_heading_level(node)), '#') + ' ',
              Style::dim);
        return entering ? separate() : flush();
      case CMARK_NODE_PARAGRAPH:
        return entering ? separate() : flush();
      case CMARK_NODE_CODE_BLOCK:
      case CMARK_NODE_HTML_BLOCK:
        return take_verbatim(or_empty(cmark_node_get_literal(node)));
      case CMARK_NODE_THEMATIC_BREAK:
        separate();
        add("────────", Style::dim);
        return flush();
      case CMARK_NODE_BLOCK_QUOTE:
        if (entering) separate();
        return entering ? margins_.push_back({"│ ", "│ "}) : margins_.pop_back();
      case CMARK_NODE_LIST:
        if (entering) separate();
        return entering ? numbers_.push_back(cmark_node_get_list_start(node)) : numbers_.pop_back();
      case CMARK_NODE_ITEM:
        return entering ? begin_item(node) : end_item();
      default:
        return;
    }
  }

  void begin_item(cmark_node* item) {
    cmark_node* list = cmark_node_parent(item);
    const bool is_tight = cmark_node_get_list_tight(list) != 0;
    if (!is_tight) separate();
    std::string mark =
        cmark_node_get_list_type(list) == CMARK_ORDERED_LIST ? text_of("{}. ", numbers_.back()++) : "• ";
    if (std::string_view(cmark_node_get_type_string(item)) == "tasklist")
      mark = text_of("{}. [{}] ", ++boxes_, cmark_gfm_extensions_get_tasklist_item_checked(item) ? 'x' : ' ');
    margins_.push_back({mark, std::string(display_width(mark), ' '), is_tight});
    at_start_ = true;
  }

  void end_item() {
    if (margins_.back().next != margins_.back().later) flush();  // It is empty.
    margins_.pop_back();
  }

  // Cut, rather than wrapped, so that its spaces stay.
  void take_verbatim(std::string_view text) {
    separate();
    for (ticket::Lines lines(text); lines.next();) {
      const std::string whole = printable_line(ticket::replace_all(lines.line(), "\t", "    "));
      std::string_view rest = whole;
      do {
        const std::string_view part = fitting_start(rest, room() - 2);
        emit({{"  " + std::string(part), Style::yellow}});
        rest.remove_prefix(part.size());
      } while (!rest.empty());
    }
  }

  // Margins that would take over half the width are left out.
  [[nodiscard]] std::size_t margins_shown() const {
    std::size_t count = 0;
    for (std::size_t used = 0;
         count < margins_.size() && (used += display_width(margins_[count].later)) <= width_ / 2;)
      ++count;
    return count;
  }

  [[nodiscard]] std::size_t room() const {
    std::size_t left = width_;
    for (const Margin& margin : std::span(margins_).first(margins_shown()))
      left -= display_width(margin.later);
    return std::max<std::size_t>(left, 4);
  }

  void emit(const Line& content) {
    Line& line = lines_.emplace_back();
    for (Margin& margin : std::span(margins_).first(margins_shown()))
      line.push_back({std::exchange(margin.next, margin.later), Style::dim});
    line.insert(line.end(), content.begin(), content.end());
    at_start_ = false;
  }

  void flush() {
    for (const Line& line : wrapped(std::exchange(pending_, {}), room())) emit(line);
  }

  // The blank line above a block.
  void separate() {
    if (!at_start_ && (margins_.empty() || !margins_.back().is_tight)) lines_.emplace_back();
    at_start_ = true;
  }

  std::size_t width_;
  std::vector<Line> lines_;
  Line pending_;
  std::vector<Style> styles_{Style::plain};
  std::vector<Margin> margins_;
  /// For each list that is open, its next item's.
  std::vector<int> numbers_;
  std::size_t boxes_ = 0;
  std::vector<TableRow> table_;
  /// No text has come since the last blank line, or the start of an item.
  bool at_start_ = true;
};

}  // namespace

std::vector<Line> markdown_lines(std::string_view utf8, std::size_t width) {
  return Typesetter(width).run(ticket::Markdown(utf8).root());
}

}  // namespace tk::render
