#include "tk/ticket/merge.hpp"

#include "tk/ticket/encoding.hpp"
#include "tk/ticket/frontmatter.hpp"
#include "tk/ticket/text.hpp"

namespace tk::ticket {
namespace {

/// One version of a file, decoded and with plain line feeds.
struct Side {
  Encoding encoding;
  bool crlf = false;
  std::string text;
  std::string opening;
  std::string body;
};

Side read_side(std::string_view bytes) {
  const Document document = decode(bytes);
  Side side{document.encoding, false, replace_all(document.text, "\r\n", "\n"), {}, {}};
  side.crlf = document.text.find("\r\n") < document.text.find('\n');
  if (!side.crlf) side.text = document.text;  // A stray CRLF line stays as it is.
  if (bytes.empty()) return side;
  const auto frontmatter = read_frontmatter(side.text);
  if (!frontmatter) throw invalid("no frontmatter found");
  side.opening = side.text.substr(0, frontmatter->begin);
  side.body = side.text.substr(frontmatter->body);
  return side;
}

}  // namespace

Merged merge_tickets(const Versions<std::string_view>& bytes, const Vocabulary& vocabulary,
                     const TextMerge& merge_text) {
  if (const auto whole = agreed(bytes)) return {std::string(*whole)};
  if (bytes.ours.empty() || bytes.theirs.empty()) return merge_text.merge(bytes);
  Versions<Side> sides;
  Merged fields;
  try {
    sides = {read_side(bytes.base), read_side(bytes.ours), read_side(bytes.theirs)};
    fields = merge_frontmatter({sides.base.text, sides.ours.text, sides.theirs.text}, vocabulary, merge_text);
  } catch (const Error&) {
    return merge_text.merge(bytes);
  }
  const auto& [base, ours, theirs] = sides;
  const Merged body = merge_bodies({base.body, ours.body, theirs.body}, merge_text);
  Document merged{text_of("{}{}---\n{}", ours.opening, fields.text, body.text),
                  agreed<Encoding>({base.encoding, ours.encoding, theirs.encoding}).value_or(ours.encoding)};
  if (agreed<bool>({base.crlf, ours.crlf, theirs.crlf}).value_or(ours.crlf))
    merged.text = replace_all(merged.text, "\n", "\r\n");
  return {encode(merged), fields.conflict || body.conflict};
}

}  // namespace tk::ticket
