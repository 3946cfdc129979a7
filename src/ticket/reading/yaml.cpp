#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <map>
#include <sstream>

#include "tk/os/error.hpp"
#include "tk/ticket/format.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/ticket/value.hpp"

namespace tk::ticket {
namespace {

/// Collects the values of the top map from yaml-cpp's events. No tree is built and no alias is
/// expanded: a node only carries what its expansion would measure, so a bomb costs nothing.
class ValueCollector final : public YAML::EventHandler {
 public:
  std::optional<std::vector<Value>> result() && {
    if (!saw_map_) return std::nullopt;
    return std::move(values_);
  }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& /*mark*/, YAML::anchor_t anchor) override { finish({.anchor = anchor}); }

  void OnScalar(const YAML::Mark& /*mark*/, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& text) override {
    finish({.value = {Value::Kind::text, to_utf8(text)}, .anchor = anchor, .size = text.size()});
  }

  void OnAlias(const YAML::Mark& /*mark*/, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    // An anchor that is not finished yet holds this very alias, and would expand without end.
    const std::size_t size = found == anchors_.end() ? max_frontmatter_size + 1 : found->second.size + 1;
    expanded_ += size;
    if (expanded_ > max_frontmatter_size) throw invalid("YAML aliases expand too far (max 64 KiB)");
    check_depth(found->second.depth);
    finish({.value = found->second.value, .size = size, .depth = found->second.depth});
  }

  void OnSequenceStart(const YAML::Mark& /*mark*/, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Value::Kind::list, anchor);
  }

  void OnMapStart(const YAML::Mark& /*mark*/, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    saw_map_ = saw_map_ || open_.empty();
    open(Value::Kind::nested, anchor);
  }

  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Node {
    Value value{};
    YAML::anchor_t anchor = YAML::NullAnchor;
    std::size_t size = 0;
    std::size_t depth = 0;
  };

  // The frontmatter's own map is not counted.
  void check_depth(std::size_t more) const {
    if (open_.size() + more > max_nesting + 1)
      throw invalid(text_of("YAML nested too deep (max {} levels)", max_nesting));
  }

  void open(Value::Kind kind, YAML::anchor_t anchor) {
    check_depth(1);
    open_.push_back({.value = {kind}, .anchor = anchor, .depth = 1});
  }

  void close() {
    Node node = std::move(open_.back());
    open_.pop_back();
    finish(std::move(node));
  }

  void finish(Node node) {
    if (node.anchor != YAML::NullAnchor) anchors_[node.anchor] = node;
    if (open_.empty()) return;
    Node& parent = open_.back();
    parent.size += node.size + 1;
    parent.depth = std::max(parent.depth, node.depth + 1);
    if (open_.size() == 1) {
      if (!expecting_key_) values_.push_back(std::move(node.value));
      expecting_key_ = !expecting_key_;
    } else if (node.depth > 0) {
      parent.value = {Value::Kind::nested};
    } else if (parent.value.kind == Value::Kind::list && node.value.kind == Value::Kind::text) {
      parent.value.items.push_back(std::move(node.value.text));
    }
  }

  std::vector<Node> open_;
  std::map<YAML::anchor_t, Node> anchors_;
  std::vector<Value> values_;
  std::size_t expanded_ = 0;
  bool expecting_key_ = true;
  bool saw_map_ = false;
};

}  // namespace

std::optional<std::vector<Value>> read_yaml(const std::string& source) {
  try {
    std::istringstream stream(source);
    YAML::Parser parser(stream);
    ValueCollector collector;
    parser.HandleNextDocument(collector);
    // yaml-cpp stops at some stray tokens, and would take the rest for another document.
    if (parser) return std::nullopt;
    return std::move(collector).result();
  } catch (const YAML::Exception&) {
    return std::nullopt;
  }
}

}  // namespace tk::ticket
