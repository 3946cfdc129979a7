#include <cmark-gfm.h>

#include "tk/render/markdown.hpp"
#include "tk/ticket/text/markdown.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::render {
namespace {

cmark_node* literal(cmark_node_type type, const std::string& text) {
  cmark_node* node = cmark_node_new(type);
  cmark_node_set_literal(node, text.c_str());
  return node;
}

// Puts `replacement` in the place of `node`, and moves the children of that to it or after it.
void replace(cmark_node* node, cmark_node* replacement, bool adopts) {
  cmark_node_insert_before(node, replacement);
  while (cmark_node* child = cmark_node_first_child(node)) {
    cmark_node_unlink(child);
    if (adopts) {
      cmark_node_append_child(replacement, child);
    } else {
      cmark_node_insert_before(node, child);
    }
  }
  cmark_node_free(node);
}

// Browsers skip spaces and controls in a scheme, so anything before a colon counts as one.
bool is_plain_address(std::string_view address) {
  const std::size_t end = address.find_first_of(":/?#");
  if (end == std::string_view::npos || address[end] != ':') return true;
  const std::string scheme = ticket::lowered(address.substr(0, end));
  return scheme == "http" || scheme == "https" || scheme == "mailto";
}

void mend_link(cmark_node* node, const Redirect& redirect) {
  const std::string written = cmark_node_get_url(node);
  const std::string address = redirect(written).value_or(written);
  const bool is_image = cmark_node_get_type(node) == CMARK_NODE_IMAGE;
  // A link inside a link would end it.
  bool is_in_link = false;
  for (cmark_node* above = cmark_node_parent(node); is_image && above != nullptr;
       above = cmark_node_parent(above))
    is_in_link = is_in_link || cmark_node_get_type(above) == CMARK_NODE_LINK;
  if (is_in_link || !is_plain_address(address))
    return replace(node, literal(CMARK_NODE_TEXT, is_image ? "Image: " : ""), false);
  if (!is_image) return static_cast<void>(cmark_node_set_url(node, address.c_str()));
  cmark_node* link = cmark_node_new(CMARK_NODE_LINK);
  cmark_node_set_url(link, address.c_str());
  cmark_node_append_child(link, literal(CMARK_NODE_TEXT, "Image: "));
  replace(node, link, true);
}

}  // namespace

std::string markdown_html(std::string_view utf8, const Redirect& redirect) {
  const ticket::Markdown markdown(utf8);
  for (cmark_node* node : markdown.nodes()) {
    const cmark_node_type type = cmark_node_get_type(node);
    if (type == CMARK_NODE_HTML_INLINE)
      replace(node, literal(CMARK_NODE_TEXT, cmark_node_get_literal(node)), false);
    if (type == CMARK_NODE_HTML_BLOCK)
      replace(node, literal(CMARK_NODE_CODE_BLOCK, cmark_node_get_literal(node)), false);
    if (type == CMARK_NODE_LINK || type == CMARK_NODE_IMAGE) mend_link(node, redirect);
  }
  return markdown.html();
}

}  // namespace tk::render
