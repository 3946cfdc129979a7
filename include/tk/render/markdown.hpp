#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "tk/render/styled.hpp"

struct cmark_node;
struct cmark_parser;

namespace tk::render {

/// Text as cmark-gfm parses it, with GitHub's tables, task lists, strikethrough and bare links.
/// The library keeps state in globals, so only one thread may use this.
class Markdown {
 public:
  explicit Markdown(std::string_view utf8);

  [[nodiscard]] cmark_node* root() const { return root_.get(); }
  /// Every node, in the order in which they begin.
  [[nodiscard]] std::vector<cmark_node*> nodes() const;
  /// The library's HTML for the tree as it now stands.
  [[nodiscard]] std::string html() const;

 private:
  std::unique_ptr<cmark_parser, void (*)(cmark_parser*)> parser_;
  std::unique_ptr<cmark_node, void (*)(cmark_node*)> root_;
};

/// For a terminal of this width.
std::vector<Line> markdown_lines(std::string_view utf8, std::size_t width);

/// Given a link's relative address, where it should lead instead, if anywhere else.
using Redirect = std::function<std::optional<std::string>(std::string_view)>;

/// HTML that runs nothing and loads nothing. Raw HTML becomes text, an image becomes a link to it, and
/// a link that is not relative, http, https or mailto becomes text too.
std::string markdown_html(std::string_view utf8, const Redirect& redirect);

}  // namespace tk::render
