#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

struct cmark_node;
struct cmark_parser;

namespace tk::ticket {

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

}  // namespace tk::ticket
