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
  /// An item of a task list.
  struct Box {
    /// The offset of what stands between its brackets.
    std::size_t mark;
    bool done;
    /// Its first paragraph, as it is written, on one line.
    std::string text;
  };

  explicit Markdown(std::string_view utf8);

  [[nodiscard]] const std::vector<Box>& boxes() const { return boxes_; }

  [[nodiscard]] cmark_node* root() const { return root_.get(); }
  /// Every node, in the order in which they begin.
  [[nodiscard]] std::vector<cmark_node*> nodes() const;
  /// The library's HTML for the tree as it now stands.
  [[nodiscard]] std::string html() const;

 private:
  void find_boxes(std::string_view text);

  std::unique_ptr<cmark_parser, void (*)(cmark_parser*)> parser_;
  std::unique_ptr<cmark_node, void (*)(cmark_node*)> root_;
  std::vector<Box> boxes_;
};

/// The boxes of a ticket's body. A fence that was never closed hides none in the notes.
std::vector<Markdown::Box> boxes_in(std::string_view body);

}  // namespace tk::ticket
