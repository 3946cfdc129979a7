#include "tk/ticket/merging/merge.hpp"

#include "tk/ticket/merging/identity.hpp"
#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/reading/frontmatter.hpp"
#include "tk/ticket/reading/parse.hpp"
#include "tk/ticket/text/encoding.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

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

bool is_valid(std::string_view bytes, const Vocabulary& vocabulary) {
  try {
    return parse(bytes, "", vocabulary).has_value();
  } catch (const Error&) {
    return false;
  }
}

Clash clash_between(const Versions<std::string_view>& bytes, const MergeRules& rules) {
  const Versions<Identity> ids{identity_of(bytes.base), identity_of(bytes.ours), identity_of(bytes.theirs)};
  const auto& [base, ours, theirs] = ids;
  const bool has_two_names = !ours.name.empty() && !theirs.name.empty() && ours.name != theirs.name;
  if (bytes.base.empty()) {
    if (has_two_names) return Clash::false_rename;
    // With no common ancestor, another title is no edit.
    return kinship(ours, theirs) == Kinship::same && ours.title == theirs.title ? Clash::none
                                                                                : Clash::one_name;
  }

  const auto is_as_named = [&](const Identity& side) {
    return side.name == ids.base.name && side.former_ids == ids.base.former_ids;
  };
  Kinship furthest = Kinship::same;
  for (const Side side : {Side::ours, Side::theirs}) {
    const Identity& own = version_on(side, ids);
    Kinship kin = kinship(base, own);
    // A new title or creation time is an edit, unless a rename has freed the ID for a new ticket.
    const bool is_edited = own.title != base.title || own.created != base.created;
    if (is_as_named(own) && is_edited && kin != Kinship::different) {
      if (rules.renames && rules.renames(side).contains(base.name)) return Clash::false_rename;
      kin = Kinship::same;
    }
    furthest = std::max(furthest, kin);
  }
  if (furthest == Kinship::unclear) return Clash::in_doubt;
  if (furthest == Kinship::different) {
    if (!is_as_named(ours) || !is_as_named(theirs)) return Clash::false_rename;
    return kinship(ours, theirs) == Kinship::same ? Clash::none : Clash::one_name;
  }
  return has_two_names && !agreed<std::string>({base.name, ours.name, theirs.name}) ? Clash::two_names
                                                                                    : Clash::none;
}

}  // namespace

Merged merge_tickets(const Versions<std::string_view>& bytes, const MergeRules& rules,
                     const TextMerge& merge_text) {
  const Vocabulary& vocabulary = rules.vocabulary;
  const auto as_text = [&] {
    Merged by_lines = merge_text.merge(bytes);
    if (!by_lines.conflict || !rules.favoured) return by_lines;
    return Merged{.text = merge_text.settle(bytes, *rules.favoured),
                  .dropped = {Dropped::lines("file", other_than(*rules.favoured))}};
  };
  // One side alone has changed it, and its bytes stay as they are.
  if (const auto whole = agreed(bytes)) return {std::string(*whole)};
  if (bytes.ours.empty() || bytes.theirs.empty()) return as_text();
  Versions<Decoded> sides;
  Merged fields;
  try {
    if (const Clash clash = rules.is_one_ticket ? Clash::none : clash_between(bytes, rules);
        clash != Clash::none)
      return {.text = merge_text.mark(bytes), .conflict = true, .clash = clash};
    if (unknown_code_page(bytes.ours) || unknown_code_page(bytes.theirs)) return as_text();
    sides = {read_side(without_disputes(bytes.base)), read_side(bytes.ours), read_side(bytes.theirs)};
    fields = merge_frontmatter({sides.base.text, sides.ours.text, sides.theirs.text}, rules, merge_text);
  } catch (const Error&) {
    return as_text();
  }
  const auto& [base, ours, theirs] = sides;
  const Merged body = merge_ticket_bodies({base.body, ours.body, theirs.body}, rules.favoured, merge_text);
  Document merged{text_of("{}{}---\n{}", ours.opening, fields.text, body.text),
                  agreed<Encoding>({base.encoding, ours.encoding, theirs.encoding}).value_or(ours.encoding)};
  if (agreed<bool>({base.crlf, ours.crlf, theirs.crlf}).value_or(ours.crlf))
    merged.text = replace_all(merged.text, "\n", "\r\n");
  Merged result{encode(merged), fields.conflict || body.conflict, fields.disputed, fields.dropped};
  result.disputed.insert(result.disputed.end(), body.disputed.begin(), body.disputed.end());
  result.dropped.insert(result.dropped.end(), body.dropped.begin(), body.dropped.end());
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
