#include <map>
#include <utility>

#include "tk/ticket/editor.hpp"
#include "tk/ticket/merge.hpp"
#include "tk/ticket/text.hpp"

namespace tk::ticket {
namespace {

/// A field with its own lines, and the comments and blank lines above it. Absent if `lines` is empty.
struct Block {
  /// What makes it the same field in another version.
  std::string name;
  std::string above;
  std::string lines;
  Value value;

  [[nodiscard]] bool present() const { return !lines.empty(); }
};

struct Blocks {
  std::vector<Block> fields;
  std::string below;
  /// How often each whole-line comment stands between the fields.
  std::map<std::string, int> comments;

  /// By name, the place among `fields`.
  std::map<std::string, std::size_t, std::less<>> places;

  [[nodiscard]] Block named(std::string_view name) const {
    const auto found = places.find(name);
    return found == places.end() ? Block{std::string(name), {}, {}, {}} : fields[found->second];
  }
};

Blocks read_blocks(std::string_view text) {
  Blocks blocks;
  const auto frontmatter = read_frontmatter(text);
  if (!frontmatter) return blocks;
  std::size_t at = frontmatter->begin;
  const auto take_gap = [&](std::size_t end) {
    blocks.below += text.substr(at, end - at);
    for (const std::string& comment : split(text.substr(at, end - at), '\n')) ++blocks.comments[comment];
  };
  for (const Field& field : frontmatter->fields) {
    // The two blocker keys are one field, unless a file has both.
    const Key key =
        field.key == Key::deps && frontmatter->find(Key::blocked_by) == nullptr ? Key::blocked_by : field.key;
    const std::string_view name = key == Key::unknown ? field.name : name_of(key);
    take_gap(field.begin);
    at = field.end;
    if (!blocks.places.emplace(name, blocks.fields.size()).second) continue;  // A repeat says nothing new.
    blocks.fields.push_back({std::string(name), std::exchange(blocks.below, {}),
                             std::string(text.substr(field.begin, field.end - field.begin)), field.value});
  }
  take_gap(frontmatter->end);
  return blocks;
}

// The field is edited in a file of its own, whose dialect decides how new items are quoted.
std::string with_items(const Block& block, const Block& schema_version,
                       const std::vector<std::string>& items) {
  Editor editor(text_of("---\n{}{}---\n", block.lines, schema_version.lines));
  editor.set_items(std::string(editor.frontmatter().fields.front().name), items);
  const Frontmatter& frontmatter = editor.frontmatter();
  return std::string(editor.text().substr(frontmatter.begin,
                                          frontmatter.end - frontmatter.begin - schema_version.lines.size()));
}

// The comments among a field's own lines. A `#` within quotes may be taken for one, which at
// worst copies some text into a comment.
std::vector<std::string> comments_in(std::string_view lines) {
  std::vector<std::string> comments;
  for (const std::string& line : split(lines, '\n')) {
    const std::size_t hash = line.starts_with('#') ? 0 : std::min(line.find(" #"), line.find("\t#"));
    if (hash != std::string::npos) comments.emplace_back(trim(std::string_view(line).substr(hash)));
  }
  return comments;
}

const Block& earlier_of(const Block& a, const Block& b) {
  return read_time(b.value.text).time.value_or(Time::max()) <
                 read_time(a.value.text).time.value_or(Time::max())
             ? b
             : a;
}

class FieldMerger {
 public:
  FieldMerger(const Versions<std::string_view>& texts, const Vocabulary& vocabulary,
              const TextMerge& merge_text)
      : sides_{read_blocks(texts.base), read_blocks(texts.ours), read_blocks(texts.theirs)},
        vocabulary_(vocabulary),
        merge_text_(merge_text),
        leader_(further_side()) {}

  Merged run() && {
    for (const std::string& name : names()) {
      const Versions<Block> field{sides_.base.named(name), sides_.ours.named(name),
                                  sides_.theirs.named(name)};
      add_gap({field.base.above, field.ours.above, field.theirs.above});
      if (const auto lines = merge_field(field)) {
        keep_comments(field, *lines);
        merged_.text += *lines;
      } else {
        merged_.text += merge_text_.mark({field.base.lines, field.ours.lines, field.theirs.lines});
        merged_.conflict = true;
      }
    }
    add_gap({sides_.base.below, sides_.ours.below, sides_.theirs.below});
    return std::move(merged_);
  }

 private:
  // Our order, with each key that only they have after the key it follows there.
  [[nodiscard]] std::vector<std::string> names() const {
    std::vector<std::vector<std::string>> after(sides_.ours.fields.size() + 1);
    for (std::size_t at = 0; at < sides_.ours.fields.size(); ++at)
      after[at + 1].push_back(sides_.ours.fields[at].name);
    std::size_t place = 0;
    for (const Block& block : sides_.theirs.fields) {
      if (const auto shared = sides_.ours.places.find(block.name); shared != sides_.ours.places.end()) {
        place = shared->second + 1;
      } else {
        after[place].push_back(block.name);
      }
    }
    std::vector<std::string> names;
    for (const std::vector<std::string>& some : after) names.insert(names.end(), some.begin(), some.end());
    return names;
  }

  // A comment comes to stand above another key when one is added or removed, so the two sides
  // can have the same one in different places. It is still written no more often than either has it.
  void add_gap(const Versions<std::string>& gaps) {
    const std::string gap = agreed(gaps).value_or(
        join(merge_sets({split(gaps.base, '\n'), split(gaps.ours, '\n'), split(gaps.theirs, '\n')}), "\n"));
    for (Lines lines(gap); lines.next();) {
      const std::string comment(trim(lines.line()));
      if (comment.empty() ||
          ++written_[comment] <= std::max(sides_.ours.comments[comment], sides_.theirs.comments[comment])) {
        merged_.text.append(lines.line()) += '\n';
      }
    }
  }

  // A comment that one side put on lines that lost goes above the lines that won.
  void keep_comments(const Versions<Block>& field, std::string_view lines) {
    const std::vector<std::string> old = comments_in(field.base.lines);
    for (const std::string& comment :
         merge_sets({old, comments_in(field.ours.lines), comments_in(field.theirs.lines)})) {
      if (!includes(old, comment) && !contains(lines, comment)) merged_.text.append(comment) += '\n';
    }
  }

  // When both sides changed the status, and to different stages, the one that has got further.
  [[nodiscard]] const Blocks* further_side() const {
    const auto word_of = [](const Blocks& side) { return side.named(name_of(Key::status)).value.text; };
    const std::string before = word_of(sides_.base);
    const auto ours = vocabulary_.find(word_of(sides_.ours));
    const auto theirs = vocabulary_.find(word_of(sides_.theirs));
    if (!ours || !theirs || ours->stage == theirs->stage) return nullptr;
    if (same_word(ours->word, before) || same_word(theirs->word, before)) return nullptr;
    return ours->stage > theirs->stage ? &sides_.ours : &sides_.theirs;
  }

  [[nodiscard]] std::optional<std::string> merge_field(const Versions<Block>& field) const {
    const auto& [base, ours, theirs] = field;
    const Key key = key_of(ours.name);
    if (leader_ != nullptr && (key == Key::status || key == Key::closed))
      return leader_->named(ours.name).lines;
    if (auto lines = agreed<std::string>({base.lines, ours.lines, theirs.lines})) return lines;
    const auto is_same = [&](const Block& a, const Block& b) { return mean_the_same(key, a.value, b.value); };
    if (is_same(ours, base) && theirs.value != base.value) return theirs.lines;
    if (is_same(theirs, base) || is_same(theirs, ours)) return ours.lines;
    const auto is_list = [](const Block& block) {
      return block.value.kind == Value::Kind::list || block.value.kind == Value::Kind::null;
    };
    if (is_list(base) && is_list(ours) && is_list(theirs)) {
      return with_items(ours.present() ? ours : theirs, sides_.ours.named(name_of(Key::schema_version)),
                        merge_sets({base.value.items, ours.value.items, theirs.value.items}));
    }
    // Gone on one side: that side reopened the ticket, and its status has won or is in conflict.
    if (!ours.present() || !theirs.present())
      return key == Key::closed ? std::optional<std::string>("") : std::nullopt;
    if (key == Key::closed) return earlier_of(ours, theirs).lines;
    if (!has_line_break(trim(base.lines))) return std::nullopt;
    Merged by_lines = merge_text_.merge({base.lines, ours.lines, theirs.lines});
    return by_lines.conflict ? std::nullopt : std::optional(std::move(by_lines.text));
  }

  Versions<Blocks> sides_;
  const Vocabulary& vocabulary_;
  const TextMerge& merge_text_;
  /// The side whose status and closing time both stand, if the stages decide that.
  const Blocks* leader_;
  std::map<std::string, int> written_;
  Merged merged_;
};

}  // namespace

Merged merge_frontmatter(const Versions<std::string_view>& texts, const Vocabulary& vocabulary,
                         const TextMerge& merge_text) {
  Merged merged = FieldMerger(texts, vocabulary, merge_text).run();
  // Fields from two layouts may not fit together. Reading them throws if so.
  if (!merged.conflict) read_frontmatter(text_of("---\n{}---\n", merged.text));
  return merged;
}

}  // namespace tk::ticket
