#include "tk/ticket/merge.hpp"

#include <map>

#include "tk/ticket/body.hpp"
#include "tk/ticket/encoding.hpp"
#include "tk/ticket/frontmatter.hpp"
#include "tk/ticket/markdown.hpp"
#include "tk/ticket/parse.hpp"
#include "tk/ticket/text.hpp"
#include "tk/ticket/unicode.hpp"

namespace tk::ticket {
namespace {

/// One version of a file, decoded and with plain line feeds.
struct Decoded {
  Encoding encoding;
  bool crlf = false;
  std::string text;
  std::string opening;
  std::string body;
};

Decoded read_side(std::string_view bytes) {
  const Document document = decode(bytes);
  Decoded side{document.encoding, false, replace_all(document.text, "\r\n", "\n"), {}, {}};
  side.crlf = document.text.find("\r\n") < document.text.find('\n');
  if (!side.crlf) side.text = document.text;  // A stray CRLF line stays as it is.
  if (bytes.empty()) return side;
  const auto frontmatter = read_frontmatter(side.text);
  if (!frontmatter) throw invalid("no frontmatter found");
  side.opening = side.text.substr(0, frontmatter->begin);
  side.body = side.text.substr(frontmatter->body);
  return side;
}

// After criss-cross merges, the base is itself a merge, with any conflicts still marked. Each field
// in one gets a value that neither side has, so that only their agreement settles it.
std::string without_disputes(std::string_view base) {
  const Document document = decode(base);
  std::string text;
  std::vector<std::string> disputed;
  int fences = 0;
  int depth = 0;
  Lines lines(document.text);
  while (fences < 2 && lines.next()) {
    const std::string_view line = lines.line();
    const char marker = conflict_marker_of(line);
    if (trim(line) == "---") ++fences;
    if (marker == '<') ++depth;
    if (depth == 0) text.append(document.text, lines.begin(), lines.end() - lines.begin());
    if (marker == '>') --depth;
    const std::string_view name = line.substr(0, line.find(':'));
    if (depth == 0 || name == line || name.find_first_of(" \t#-") == 0 || includes(disputed, name)) continue;
    disputed.emplace_back(name);
    text.append(name).append(": (in conflict)\n");
  }
  if (depth != 0 || disputed.empty()) return std::string(base);
  return encode({text.append(document.text, lines.end()), document.encoding});
}

/// What tells one ticket from another. Each part is empty if the file does not give it.
struct Identity {
  std::string id;
  std::optional<Time> created;
  std::string title;
};

// The lines are read one by one, so that a fault elsewhere in the file does not hide whose it is.
Identity identity_of(std::string_view bytes) {
  const std::string text = decode_to_utf8(bytes);
  Identity identity;
  int fences = 0;
  Lines lines(text);
  while (fences < 2 && lines.next()) {
    const std::string_view line = lines.line();
    if (trim(line) == "---") ++fences;
    const Key key = key_of(line.substr(0, line.find(':')));
    if (key != Key::id && key != Key::created) continue;
    const auto values = read_yaml(to_utf8(line));
    const std::string value = values && values->size() == 1 ? values->front().text : "";
    if (key == Key::id) identity.id = value;
    if (key == Key::created) identity.created = read_time(value).time;
  }
  identity.title = trim(find_title(std::string_view(text).substr(lines.end())).value_or(""));
  return identity;
}

bool is_valid(std::string_view bytes, const Vocabulary& vocabulary) {
  try {
    return parse(bytes, "", vocabulary).has_value();
  } catch (const Error&) {
    return false;
  }
}

Clash clash_between(const Versions<std::string_view>& bytes) {
  const Identity ours = identity_of(bytes.ours);
  const Identity theirs = identity_of(bytes.theirs);
  if (!ours.id.empty() && !theirs.id.empty() && ours.id != theirs.id) {
    const Identity base = identity_of(bytes.base);
    const auto is_base_renamed = [&](const Identity& side) {
      return base.created && side.created == base.created && side.title == base.title;
    };
    // Two tickets that were made under one name would both have it as their ID.
    if (base.id.empty()) return Clash::false_rename;
    if (ours.id == base.id || theirs.id == base.id)
      return is_base_renamed(ours.id == base.id ? theirs : ours) ? Clash::none : Clash::false_rename;
    return is_base_renamed(ours) && is_base_renamed(theirs) ? Clash::two_names : Clash::false_rename;
  }
  const bool made_apart = ours.created && theirs.created && ours.created != theirs.created;
  const bool named_apart = ours.title != theirs.title;
  // With a common ancestor, either alone is just an edit.
  const bool differ = bytes.base.empty() ? made_apart || named_apart : made_apart && named_apart;
  return differ ? Clash::one_name : Clash::none;
}

/// Never marks a conflict, but takes one side's lines.
class Favouring final : public TextMerge {
 public:
  Favouring(const TextMerge& usual, Side side) : usual_(usual), side_(side) {}
  [[nodiscard]] Merged merge(const Versions<std::string_view>& texts) const override {
    return {usual_.settle(texts, side_)};
  }
  [[nodiscard]] std::string mark(const Versions<std::string_view>& texts) const override {
    return std::string(version_on(side_, texts));
  }

 private:
  const TextMerge& usual_;
  Side side_;
};

// Gives a box that all three versions have the state that it is to end in, so that ticks on neighbouring
// lines are no conflict.
Versions<std::string> with_boxes_agreed(const Versions<std::string_view>& bodies) {
  Versions<std::string> texts{std::string(bodies.base), std::string(bodies.ours), std::string(bodies.theirs)};
  std::map<std::string, std::array<std::vector<char*>, 3>> marks;
  std::size_t side = 0;
  for (std::string* text : {&texts.base, &texts.ours, &texts.theirs}) {
    for (const Markdown::Box& box : boxes_in(*text)) marks[box.text].at(side).push_back(&(*text)[box.mark]);
    ++side;
  }
  for (const auto& [words, found] : marks) {
    // A text that stands twice, or not in every version, cannot be told from its neighbours.
    const auto& [base, ours, theirs] = found;
    if (base.size() != 1 || ours.size() != 1 || theirs.size() != 1) continue;
    const char merged = *ours[0] == *base[0] ? *theirs[0] : *ours[0];
    for (char* mark : {base[0], ours[0], theirs[0]}) *mark = merged;
  }
  return texts;
}

Merged merge_bodies_by(const MergeRules& rules, const Versions<std::string_view>& bodies,
                       const TextMerge& merge_text) {
  const Versions<std::string> agreed_bodies = with_boxes_agreed(bodies);
  Merged merged = merge_bodies({agreed_bodies.base, agreed_bodies.ours, agreed_bodies.theirs}, merge_text);
  if (!merged.conflict) return merged;
  if (rules.favoured) return merge_bodies(bodies, Favouring(merge_text, *rules.favoured));
  const auto title_of = [](std::string_view body) { return find_title(body).value_or(""); };
  const bool titles_differ =
      !agreed<std::string_view>({title_of(bodies.base), title_of(bodies.ours), title_of(bodies.theirs)});
  if (titles_differ) merged.disputed.emplace_back("title");
  if (!titles_differ ||
      merge_bodies({without_title(bodies.base), without_title(bodies.ours), without_title(bodies.theirs)},
                   merge_text)
          .conflict)
    merged.disputed.emplace_back("body");
  return merged;
}

}  // namespace

Merged merge_tickets(const Versions<std::string_view>& bytes, const MergeRules& rules,
                     const TextMerge& merge_text) {
  const Vocabulary& vocabulary = rules.vocabulary;
  const auto as_text = [&] {
    return rules.favoured ? Merged{merge_text.settle(bytes, *rules.favoured)} : merge_text.merge(bytes);
  };
  // One side alone has changed it, and its bytes stay as they are.
  if (const auto whole = agreed(bytes)) return {std::string(*whole)};
  if (bytes.ours.empty() || bytes.theirs.empty()) return as_text();
  Versions<Decoded> sides;
  Merged fields;
  try {
    if (const Clash clash = clash_between(bytes); clash != Clash::none)
      return {.text = merge_text.mark(bytes), .conflict = true, .clash = clash};
    if (unknown_code_page(bytes.ours) || unknown_code_page(bytes.theirs)) return as_text();
    sides = {read_side(without_disputes(bytes.base)), read_side(bytes.ours), read_side(bytes.theirs)};
    fields = merge_frontmatter({sides.base.text, sides.ours.text, sides.theirs.text}, rules, merge_text);
  } catch (const Error&) {
    return as_text();
  }
  const auto& [base, ours, theirs] = sides;
  const Merged body = merge_bodies_by(rules, {base.body, ours.body, theirs.body}, merge_text);
  Document merged{text_of("{}{}---\n{}", ours.opening, fields.text, body.text),
                  agreed<Encoding>({base.encoding, ours.encoding, theirs.encoding}).value_or(ours.encoding)};
  if (agreed<bool>({base.crlf, ours.crlf, theirs.crlf}).value_or(ours.crlf))
    merged.text = replace_all(merged.text, "\n", "\r\n");
  Merged result{encode(merged), fields.conflict || body.conflict, fields.disputed, fields.dropped};
  result.disputed.insert(result.disputed.end(), body.disputed.begin(), body.disputed.end());
  // Changes that are each sound can add up to a file that is not.
  if (!result.conflict && !is_valid(result.text, vocabulary) && is_valid(bytes.ours, vocabulary) &&
      is_valid(bytes.theirs, vocabulary))
    return {merge_text.mark(bytes), true};
  return result;
}

std::vector<std::string> merge_sets(const Versions<std::vector<std::string>>& sets) {
  std::vector<std::string> merged = without(sets.ours, without(sets.base, sets.theirs));
  std::vector<std::string> added = without(without(sets.theirs, sets.base), merged);
  drop_repeats(added);
  merged.insert(merged.end(), added.begin(), added.end());
  return merged;
}

}  // namespace tk::ticket
