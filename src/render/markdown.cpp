#include "tk/render/markdown.hpp"

#include <cmark-gfm-core-extensions.h>
#include <cmark-gfm.h>

#include <cstdlib>

namespace tk::render {

Markdown::Markdown(std::string_view utf8)
    : parser_(cmark_parser_new(CMARK_OPT_DEFAULT), cmark_parser_free), root_(nullptr, cmark_node_free) {
  cmark_gfm_core_extensions_ensure_registered();
  for (const char* name : {"table", "tasklist", "strikethrough", "autolink"}) {
    if (cmark_syntax_extension* extension = cmark_find_syntax_extension(name))
      cmark_parser_attach_syntax_extension(parser_.get(), extension);
  }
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

}  // namespace tk::render
