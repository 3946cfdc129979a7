#include "tk/team/conflict.hpp"
#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::team {

std::optional<ticket::Unmarked> unmark_file(std::string_view file,
                                            const ticket::Versions<std::string>& sides) {
  // Git marks a conflict in a code fence too, and then no version of its own has such lines.
  const std::string versions = sides.base + sides.ours + sides.theirs;
  const bool may_have_examples = versions.empty() || ticket::contains(versions, "<<<<<<<");
  return ticket::unmark(file, may_have_examples ? ticket::InCode::example : ticket::InCode::conflict);
}

ticket::Versions<std::string> with_typed_edits(ticket::Versions<std::string> sides,
                                               std::string_view as_written, const ticket::Unmarked& file,
                                               const ticket::TextMerge& merge_text) {
  const auto before = unmark_file(as_written, sides);
  for (const ticket::Side side : {ticket::Side::ours, ticket::Side::theirs}) {
    std::string& own = side == ticket::Side::ours ? sides.ours : sides.theirs;
    const std::string_view untyped = before ? version_on(side, before->versions) : as_written;
    const std::string& typed = version_on(side, file.versions);
    if (typed == untyped) continue;
    // An edit to a line that came from the other side does not fit, and then the file's own reading must do.
    const ticket::Merged edited = merge_text.merge({untyped, own, typed});
    own = edited.conflict ? typed : edited.text;
  }
  return sides;
}

// For want of a base, the lines outside the markers make all within them additions. Notes are left out, since
// two of one second would share their first line, and pass for edits of one.
ticket::Versions<std::string> sides_by_markers(ticket::Unmarked file) {
  std::string& base = file.versions.base;
  if (file.has_base) return file.versions;
  if (!ticket::contains(base, "\n---")) base.clear();
  if (const auto notes = ticket::find_notes_section(base))
    base.erase(notes->begin, notes->end - notes->begin);
  return file.versions;
}

}  // namespace tk::team
