#include "tk/ticket/markdown.hpp"

#include <cmark-gfm-core-extensions.h>
#include <cmark-gfm.h>

#include <cstdlib>

#include "tk/ticket/text.hpp"

namespace tk::ticket {
namespace {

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

}  // namespace

Markdown::Markdown(std::string_view utf8)
    : parser_(cmark_parser_new(CMARK_OPT_DEFAULT), cmark_parser_free), root_(nullptr, cmark_node_free) {
  cmark_gfm_core_extensions_ensure_registered();
  for (const char* name : {"table", "tasklist", "strikethrough", "autolink"}) {
    if (cmark_syntax_extension* syntax = cmark_find_syntax_extension(name))
      cmark_parser_attach_syntax_extension(parser_.get(), syntax);
  }
  // Indented, it is all one block of code.
  const std::string indented =
      would_explode(utf8) ? "    " + replace_all(replace_all(utf8, "\n", "\n    "), "\r", "") : "";
  if (!indented.empty()) utf8 = indented;
  if (!utf8.empty()) cmark_parser_feed(parser_.get(), utf8.data(), utf8.size());
  root_.reset(cmark_parser_finish(parser_.get()));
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
