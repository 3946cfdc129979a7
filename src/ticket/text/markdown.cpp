#include "tk/ticket/text/markdown.hpp"

#include <cmark-gfm-core-extensions.h>
#include <cmark-gfm.h>

#include <cstdlib>

#include "tk/ticket/text/prose.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::ticket {
namespace {

/// cmark-gfm's tree can take a hundred times the size of its text.
constexpr std::size_t longest_parsed = std::size_t{2} << 20U;

// cmark-gfm pads every row of a table to the width of its head, and copies a link's definition to each use.
// These are upper bounds on the cells and bytes that it would make.
bool would_explode(std::string_view text) {
  constexpr std::size_t most_cells = 200'000;
  constexpr std::size_t most_copied = 20'000'000;
  std::size_t widest = 0;
  std::size_t cells = 0;
  std::size_t paragraph = 0;
  std::size_t longest_definition = 0;
  bool defines = false;
  for (Lines lines(text); lines.next();) {
    const std::string_view line = lines.line();
    if (trim(line).empty()) {
      widest = paragraph = 0;
      defines = false;
    }
    widest = std::max(widest, static_cast<std::size_t>(std::count(line.begin(), line.end(), '|')));
    cells += widest;
    defines = defines || contains(line, "]:");
    if (defines) longest_definition = std::max(longest_definition, paragraph += line.size());
  }
  const auto uses = static_cast<std::size_t>(std::count(text.begin(), text.end(), '['));
  return cells > most_cells || longest_definition * uses > most_copied;
}

// Before 0.29.0.gfm.13 the library goes over the rest of a paragraph again for each mark in it that may open
// something, and over all of it for each line that may start a table. It also goes over all the open lists
// and quotes for each new one.
bool would_crawl(std::string_view text) {
  constexpr std::size_t most_steps = 100'000'000;
  constexpr std::size_t steps_for_table = 50;
  constexpr std::size_t deepest = 100;
  std::size_t steps = 0;
  std::size_t size = 0;
  std::size_t marks = 0;
  bool is_in_table = false;
  bool is_in_list = false;
  Prose prose;
  for (Lines lines(text); lines.next() && steps <= most_steps;) {
    const std::string_view line = trim(lines.line());
    prose.take(lines.line());
    if (prose.is_in_code() && prose.closer() != "-->") continue;
    const std::size_t lead = std::min(line.find_first_not_of("-+*>0123456789.) \t"), line.size());
    const std::string_view start = line.substr(0, lead);
    if (static_cast<std::size_t>(std::count(start.begin(), start.end(), '>') +
                                 (lead < line.size() ? std::count(start.begin(), start.end(), ' ') : 0)) >
            deepest &&
        !contains(start, "     "))
      return true;
    const bool is_item =
        lead < line.size() && (line.starts_with("- ") || line.starts_with("* ") || line.starts_with("1. ") ||
                               (is_in_list && start.ends_with(". ")));
    if (line.empty() || is_item || line.starts_with("# ") || line.starts_with("##") ||
        (is_in_table && line.starts_with('|')))
      size = marks = 0;
    is_in_list = is_in_list || is_item;
    const bool is_rule =
        contains(line, "-") && line.find_first_not_of("|:- \t\v\f") == std::string_view::npos;
    is_in_table = !line.empty() && (is_in_table || is_rule);
    const auto own = static_cast<std::size_t>(std::count_if(
        line.begin(), line.end(), [](char c) { return includes(std::string_view("@<[*_~`|"), c); }));
    size += line.size();
    marks += own;
    steps += marks * line.size() + (is_rule ? steps_for_table * size : 0);
  }
  return steps > most_steps;
}

}  // namespace

Markdown::Markdown(std::string_view utf8)
    : parser_(cmark_parser_new(CMARK_OPT_DEFAULT), cmark_parser_free), root_(nullptr, cmark_node_free) {
  cmark_gfm_core_extensions_ensure_registered();
  for (const char* name : {"table", "tasklist", "strikethrough", "autolink"}) {
    if (cmark_syntax_extension* syntax = cmark_find_syntax_extension(name))
      cmark_parser_attach_syntax_extension(parser_.get(), syntax);
  }
  // Indented, it is all one block of code.
  const std::string indented = utf8.size() > longest_parsed || would_explode(utf8) || would_crawl(utf8)
                                   ? "    " + replace_all(replace_all(utf8, "\n", "\n    "), "\r", "")
                                   : "";
  if (!indented.empty()) utf8 = indented;
  if (!utf8.empty()) cmark_parser_feed(parser_.get(), utf8.data(), utf8.size());
  root_.reset(cmark_parser_finish(parser_.get()));
  find_boxes(utf8);
}

void Markdown::find_boxes(std::string_view text) {
  // Where each line starts, by the library's count, for which a lone carriage return ends one too.
  std::vector<std::size_t> starts{0};
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\n' || (text[at] == '\r' && text.substr(at + 1, 1) != "\n")) starts.push_back(at + 1);
  }
  const auto start_of = [&](int line) {
    return static_cast<std::size_t>(line) <= starts.size() ? starts[static_cast<std::size_t>(line) - 1]
                                                           : text.size();
  };
  for (cmark_node* node : nodes()) {
    if (std::string_view(cmark_node_get_type_string(node)) != "tasklist") continue;
    const int line = cmark_node_get_start_line(node);
    const std::size_t bracket = text.find('[', start_of(line));
    if (bracket == std::string_view::npos || bracket + 3 > start_of(line + 1)) continue;
    cmark_node* first = cmark_node_first_child(node);
    const bool goes_on =
        cmark_node_get_type(first) == CMARK_NODE_PARAGRAPH && cmark_node_get_start_line(first) == line;
    const std::size_t end = start_of((goes_on ? std::max(line, cmark_node_get_end_line(first)) : line) + 1);
    boxes_.push_back(
        {bracket + 1, text[bracket + 1] != ' ', one_line(to_utf8(text.substr(0, end).substr(bracket + 3)))});
    // The library takes an `[x]` anywhere on the line for a tick.
    cmark_gfm_extensions_set_tasklist_item_checked(node, boxes_.back().done);
  }
}

std::vector<cmark_node*> Markdown::nodes() const {
  std::vector<cmark_node*> all;
  const std::unique_ptr<cmark_iter, void (*)(cmark_iter*)> walk(cmark_iter_new(root()), cmark_iter_free);
  for (cmark_event_type event{}; (event = cmark_iter_next(walk.get())) != CMARK_EVENT_DONE;) {
    if (event == CMARK_EVENT_ENTER) all.push_back(cmark_iter_get_node(walk.get()));
  }
  return all;
}

std::string Markdown::html() const {
  const std::unique_ptr<char, void (*)(void*)> text(
      cmark_render_html(root(), CMARK_OPT_DEFAULT, cmark_parser_get_syntax_extensions(parser_.get())),
      std::free);
  return text.get();
}

}  // namespace tk::ticket
