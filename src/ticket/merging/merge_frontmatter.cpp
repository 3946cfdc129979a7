#include <map>
#include <utility>

#include "tk/ticket/editing/editor.hpp"
#include "tk/ticket/merging/merge.hpp"
#include "tk/ticket/text/text.hpp"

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

std::string words_of(const Block& block) {
  return one_line(block.value.text + join(block.value.items, ", "));
}

// The block as it would be if these renames had reached it.
Block with_renames(Block block, const Block& schema_version, const Renames& renames) {
  const auto follow = [&](std::string& id) {
    if (const auto renamed = renames.find(id); renamed != renames.end()) id = renamed->second;
  };
  const Value before = block.value;
  follow(block.value.text);
  std::for_each(block.value.items.begin(), block.value.items.end(), follow);
  if (block.value.items != before.items) block.lines = with_items(block, schema_version, block.value.items);
  if (block.value.text != before.text)
    block.lines = text_of("{}: {}\n", block.name, yaml_scalar(block.value.text, Position::bare_value));
  return block;
}

const Block& earlier_of(const Block& a, const Block& b) {
  return read_time(b.value.text).time.value_or(Time::max()) <
                 read_time(a.value.text).time.value_or(Time::max())
             ? b
             : a;
}

class FieldMerger {
 public:
  FieldMerger(const Versions<std::string_view>& texts, const MergeRules& rules, const TextMerge& merge_text)
      : sides_{read_blocks(texts.base), read_blocks(texts.ours), read_blocks(texts.theirs)},
        rules_(rules),
        merge_text_(merge_text) {}

  Merged run() && {
    judge_status();
    for (const std::string& name : names()) {
      const Versions<Block> field = named(name);
      add_gap({field.base.above, field.ours.above, field.theirs.above});
      if (const auto lines = merge_field(field)) {
        keep_comments(field, *lines);
        merged_.text += *lines;
      } else {
        add_conflict(field);
      }
    }
    add_gap({sides_.base.below, sides_.ours.below, sides_.theirs.below});
    return std::move(merged_);
  }

 private:
  [[nodiscard]] Versions<Block> named(std::string_view name) const {
    return {sides_.base.named(name), sides_.ours.named(name), sides_.theirs.named(name)};
  }

  [[nodiscard]] Versions<std::string> texts_of(Key key) const {
    const auto [base, ours, theirs] = named(name_of(key));
    return {base.value.text, ours.value.text, theirs.value.text};
  }

  // The closing time goes with the status, so that whichever side is taken, the two agree.
  void add_conflict(const Versions<Block>& field) {
    const bool is_status = key_of(field.ours.name) == Key::status;
    const auto lines_on = [&](Side side) {
      return version_on(side, field).lines + (is_status ? closing_lines(side) : "");
    };
    if (rules_.favoured) {
      merged_.text += lines_on(*rules_.favoured);
      const Side loser = other_than(*rules_.favoured);
      merged_.dropped.push_back({field.ours.name, loser, words_of(version_on(loser, field)),
                                 words_of(version_on(*rules_.favoured, field))});
      return;
    }
    const std::string base = field.base.lines + (is_status ? named(name_of(Key::closed)).base.lines : "");
    merged_.text += merge_text_.mark({base, lines_on(Side::ours), lines_on(Side::theirs)});
    merged_.conflict = true;
    merged_.disputed.push_back(field.ours.name);
  }

  [[nodiscard]] std::string closing_lines(Side side) const {
    const auto status = rules_.vocabulary.find(version_on(side, texts_of(Key::status)));
    if (status && status->stage != Stage::closed) return {};
    const Versions<Block> closed = named(name_of(Key::closed));
    return (version_on(side, closed).present() ? version_on(side, closed) : closed.base).lines;
  }

  void drop(Key key, Side side, std::string kept) {
    merged_.dropped.push_back(
        {std::string(name_of(key)), side, version_on(side, texts_of(key)), std::move(kept)});
  }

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

  void judge_status() {
    const Versions<std::string> words = texts_of(Key::status);
    const auto outcome = merge_stages(words, rules_);
    status_is_disputed_ = outcome ? !outcome->winner : !merge_plainly(named(name_of(Key::status)));
    if (outcome) leader_ = outcome->winner ? outcome->winner : rules_.favoured;
    if (leader_ && (outcome->overrules || !outcome->winner))
      drop(Key::status, other_than(*leader_), version_on(*leader_, words));
  }

  // Nothing for a conflict.
  std::optional<std::string> merge_field(const Versions<Block>& field) {
    const Key key = key_of(field.ours.name);
    if (key == Key::status && leader_) return version_on(*leader_, field).lines;
    if (key == Key::status && status_is_disputed_) return std::nullopt;
    if (key == Key::closed) return merge_closing_time(field);
    // Though one of them may have had the ticket all along, two people have now done its work.
    const bool names_two = !field.ours.value.text.empty() && !field.theirs.value.text.empty() &&
                           field.ours.value != field.theirs.value;
    if (key == Key::assignee && names_two && both_took(texts_of(Key::status), rules_.vocabulary))
      return std::nullopt;
    const Meaning meaning = meaning_of(key);
    return merge_plainly(
        meaning == Meaning::reference || meaning == Meaning::references ? after_renames(field) : field);
  }

  // A rename is no decision about a reference, and must not outvote the other side's removal of it.
  [[nodiscard]] Versions<Block> after_renames(const Versions<Block>& field) const {
    const auto& [base, ours, theirs] = field;
    const auto has_replaced = [&](const Block& side) {
      return side.value.text != field.base.value.text ||
             (!without(field.base.value.items, side.value.items).empty() &&
              !without(side.value.items, field.base.value.items).empty());
    };
    if (!rules_.renames || agreed<Value>({base.value, ours.value, theirs.value}) ||
        !(has_replaced(ours) || has_replaced(theirs)))
      return field;

    Renames only_ours = rules_.renames(Side::ours);
    Renames only_theirs = rules_.renames(Side::theirs);
    Renames all = only_ours;
    all.insert(only_theirs.begin(), only_theirs.end());
    for (const auto& [old, id] : all) {
      if (only_ours.contains(old) && only_theirs.erase(old) > 0) only_ours.erase(old);
    }
    const Block version = sides_.ours.named(name_of(Key::schema_version));
    return {with_renames(base, version, all), with_renames(ours, version, only_theirs),
            with_renames(theirs, version, only_ours)};
  }

  std::string merge_closing_time(const Versions<Block>& field) {
    if (status_is_disputed_ && !leader_) return {};  // It stands with the status.
    const auto& [base, ours, theirs] = field;
    std::optional<std::string> lines = leader_ ? closing_lines(*leader_) : merge_plainly(field);
    if (!lines) lines = ours.present() && theirs.present() ? earlier_of(ours, theirs).lines : "";
    for (const Side side : {Side::ours, Side::theirs}) {
      const Block& own = version_on(side, field);
      const Block& other = version_on(other_than(side), field);
      const bool is_new = own.present() && !mean_the_same(Key::closed, own.value, base.value) &&
                          !mean_the_same(Key::closed, own.value, other.value);
      if (is_new && own.lines != *lines && !status_is_disputed_)
        drop(Key::closed, side, lines->empty() ? "" : other.value.text);
    }
    return *lines;
  }

  [[nodiscard]] std::optional<std::string> merge_plainly(const Versions<Block>& field) const {
    const auto& [base, ours, theirs] = field;
    const Key key = key_of(ours.name);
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
    if (!ours.present() || !theirs.present() || !has_line_break(trim(base.lines))) return std::nullopt;
    Merged by_lines = merge_text_.merge({base.lines, ours.lines, theirs.lines});
    return by_lines.conflict ? std::nullopt : std::optional(std::move(by_lines.text));
  }

  Versions<Blocks> sides_;
  const MergeRules& rules_;
  const TextMerge& merge_text_;
  /// The side whose status and closing time both stand, if the stages decide that.
  std::optional<Side> leader_;
  bool status_is_disputed_ = false;
  std::map<std::string, int> written_;
  Merged merged_;
};

}  // namespace

Merged merge_frontmatter(const Versions<std::string_view>& texts, const MergeRules& rules,
                         const TextMerge& merge_text) {
  Merged merged = FieldMerger(texts, rules, merge_text).run();
  // Fields from two layouts may not fit together. Reading them throws if so.
  if (!merged.conflict) read_frontmatter(text_of("---\n{}---\n", merged.text));
  return merged;
}

}  // namespace tk::ticket
