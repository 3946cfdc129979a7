#include "tk/ticket/editor.hpp"
#include "tk/ticket/merge.hpp"
#include "tk/ticket/text.hpp"

namespace tk::ticket {
namespace {

/// A field with its own lines, and the comments and blank lines above it. Absent if `lines` is empty.
struct Block {
  std::string name;
  std::string above;
  std::string lines;
  Value value;

  [[nodiscard]] bool present() const { return !lines.empty(); }
};

struct Blocks {
  std::vector<Block> fields;
  std::string below;

  [[nodiscard]] Block named(std::string_view name) const {
    const auto found =
        std::find_if(fields.begin(), fields.end(), [&](const Block& block) { return block.name == name; });
    return found == fields.end() ? Block{std::string(name), {}, {}, {}} : *found;
  }
};

Blocks read_blocks(std::string_view text) {
  Blocks blocks;
  const auto frontmatter = read_frontmatter(text);
  if (!frontmatter) return blocks;
  std::size_t at = frontmatter->begin;
  for (const Field& field : frontmatter->fields) {
    const std::string_view name = field.key == Key::unknown ? field.name : name_of(field.key);
    blocks.below += text.substr(at, field.begin - at);
    at = field.end;
    if (blocks.named(name).present()) continue;  // A repeat says nothing new.
    blocks.fields.push_back({std::string(name), std::move(blocks.below),
                             std::string(text.substr(field.begin, field.end - field.begin)), field.value});
    blocks.below.clear();
  }
  blocks.below += text.substr(at, frontmatter->end - at);
  return blocks;
}

// Whatever either side added is in, and whatever either side removed is out.
std::vector<std::string> merge_sets(const Versions<std::vector<std::string>>& sets) {
  std::vector<std::string> merged;
  for (const std::string& item : sets.ours) {
    if (includes(sets.theirs, item) || !includes(sets.base, item)) merged.push_back(item);
  }
  for (const std::string& item : sets.theirs) {
    if (!includes(sets.base, item)) add_once(merged, item);
  }
  return merged;
}

std::string merge_comments(const Versions<std::string>& comments) {
  if (auto one = agreed(comments)) return std::move(*one);
  std::string merged;
  for (const std::string& line :
       merge_sets({split(comments.base, '\n'), split(comments.ours, '\n'), split(comments.theirs, '\n')})) {
    merged.append(line) += '\n';
  }
  return merged;
}

template <typename Change>
std::string edited(const Block& block, const Change& change) {
  Editor editor(text_of("---\n{}---\n", block.lines));
  change(editor);
  const Frontmatter& frontmatter = editor.frontmatter();
  return std::string(editor.text().substr(frontmatter.begin, frontmatter.end - frontmatter.begin));
}

// The comments inside a field's lines. A `#` within quotes may be taken for one, which at worst
// copies some text into a comment.
std::vector<std::string> comments_in(std::string_view lines) {
  std::vector<std::string> comments;
  for (Lines walk(lines); walk.next();) {
    const std::size_t hash = walk.line().find(" # ");
    if (hash != std::string_view::npos) comments.emplace_back(trim(walk.line().substr(hash)));
  }
  return comments;
}

class FieldMerger {
 public:
  FieldMerger(const Versions<std::string_view>& texts, const Vocabulary& vocabulary)
      : sides_{read_blocks(texts.base), read_blocks(texts.ours), read_blocks(texts.theirs)},
        vocabulary_(vocabulary) {}

  Merged run() && {
    for (const std::string& name : names()) {
      const Versions<Block> field = versions_of(name);
      merged_.text += merge_comments({field.base.above, field.ours.above, field.theirs.above});
      if (const auto lines = merge_field(field)) {
        keep_comments(field, *lines);
        merged_.text += *lines;
      } else {
        merged_.text +=
            text_of("<<<<<<< ours\n{}=======\n{}>>>>>>> theirs\n", field.ours.lines, field.theirs.lines);
        merged_.conflict = true;
      }
    }
    merged_.text += merge_comments({sides_.base.below, sides_.ours.below, sides_.theirs.below});
    return std::move(merged_);
  }

 private:
  [[nodiscard]] Versions<Block> versions_of(std::string_view name) const {
    return {sides_.base.named(name), sides_.ours.named(name), sides_.theirs.named(name)};
  }

  // Our order, with each key that only they have after the key it follows there.
  [[nodiscard]] std::vector<std::string> names() const {
    std::vector<std::string> names;
    for (const Block& block : sides_.ours.fields) names.push_back(block.name);
    auto place = names.begin();
    for (const Block& block : sides_.theirs.fields) {
      const auto found = std::find(names.begin(), names.end(), block.name);
      place = (found != names.end() ? found : names.insert(place, block.name)) + 1;
    }
    return names;
  }

  [[nodiscard]] bool is_finished(const Block& status) const {
    const auto known = vocabulary_.find(status.value.text);
    return known && known->stage == Stage::closed;
  }

  // A comment that one side put on a line that lost goes above the line that won.
  void keep_comments(const Versions<Block>& field, std::string_view lines) {
    if (lines == field.ours.lines && field.theirs.lines == field.base.lines) return;
    const std::vector<std::string> old = comments_in(field.base.lines);
    for (const std::string& comment :
         merge_sets({old, comments_in(field.ours.lines), comments_in(field.theirs.lines)})) {
      if (!includes(old, comment) && !contains(lines, comment)) merged_.text.append(comment) += '\n';
    }
  }

  [[nodiscard]] std::optional<std::string> merge_field(const Versions<Block>& field) const {
    const Block& base = field.base;
    const Block& ours = field.ours;
    const Block& theirs = field.theirs;
    if (auto lines = agreed<std::string>({base.lines, ours.lines, theirs.lines})) return lines;
    if (theirs.value == base.value || theirs.value == ours.value) return ours.lines;
    if (ours.value == base.value) return theirs.lines;
    const auto is_list = [](const Block& block) {
      return block.value.kind == Value::Kind::list || block.value.kind == Value::Kind::null;
    };
    if (is_list(base) && is_list(ours) && is_list(theirs)) {
      const std::vector<std::string> items =
          merge_sets({base.value.items, ours.value.items, theirs.value.items});
      return edited(ours.present() ? ours : theirs,
                    [&](Editor& editor) { editor.set_items(ours.name, items); });
    }
    switch (key_of(ours.name)) {
      case Key::status:
        if (same_word(ours.value.text, theirs.value.text) || (is_finished(ours) && is_finished(theirs)))
          return ours.lines;
        return std::nullopt;
      case Key::closed:
        // Gone on one side: that side reopened the ticket, and its status has won or is in conflict.
        if (!ours.present() || !theirs.present()) return std::string();
        return earlier(ours, theirs).lines;
      case Key::created:
        if (base.present() || !ours.present() || !theirs.present()) return std::nullopt;
        return earlier(ours, theirs).lines;
      default:
        return std::nullopt;
    }
  }

  static const Block& earlier(const Block& a, const Block& b) {
    return read_time(b.value.text).time.value_or(Time::max()) <
                   read_time(a.value.text).time.value_or(Time::max())
               ? b
               : a;
  }

  Versions<Blocks> sides_;
  const Vocabulary& vocabulary_;
  Merged merged_;
};

}  // namespace

Merged merge_frontmatter(const Versions<std::string_view>& texts, const Vocabulary& vocabulary) {
  return FieldMerger(texts, vocabulary).run();
}

}  // namespace tk::ticket
