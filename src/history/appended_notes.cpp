#include "tk/history/appended_notes.hpp"

#include "tk/ticket/editing/editor.hpp"
#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::history {

void AppendedNotes::read(const std::string& bytes) {
  bytes_ = bytes;
  notes_.clear();
  if (!ticket::is_utf8(bytes) || ticket::contains(bytes, "\r")) return;
  const ticket::Editor file(bytes);
  const std::string_view body = file.body();
  auto section = ticket::find_notes_section(body);
  if (!section || section->end != body.size()) return;
  const std::vector<ticket::NoteHead> heads = ticket::find_note_heads(body, section->content);
  for (std::size_t at = 1; at < heads.size(); ++at)
    notes_.push_back({bytes.size() - body.size() + ticket::trim_end(body.substr(0, heads[at].begin)).size(),
                      std::move(section->notes[at].text)});
  notes_.push_back({ticket::trim_end(bytes).size(), ""});
}

std::optional<TicketChange> AppendedNotes::between(const store::TicketFile& before,
                                                   const store::TicketFile& after) {
  // Shorter ones are not worth remembering.
  constexpr std::size_t long_ticket = 4096;
  const std::string_view old = ticket::trim_end(before.bytes);
  const std::string_view whole = ticket::trim_end(after.bytes);
  if (old.size() < long_ticket || whole.size() <= old.size() || !whole.starts_with(old) || !before.parsed ||
      !after.parsed || before.row.is_archived() != after.row.is_archived())
    return std::nullopt;
  if (!bytes_.starts_with(whole)) read(after.bytes);
  const auto cut_at = [&](std::size_t size) {
    const auto note =
        std::partition_point(notes_.begin(), notes_.end(), [&](const Note& one) { return one.cut < size; });
    return note != notes_.end() && note->cut == size ? note : notes_.end();
  };
  const auto last = cut_at(whole.size());
  auto note = cut_at(old.size());
  if (note == notes_.end() || last == notes_.end()) return std::nullopt;
  TicketChange change{std::string(after.row.id),
                      std::string(ticket::trim(after.parsed->summary.title)),
                      TicketChange::Event::changed,
                      {}};
  for (; note != last; ++note) {
    if (note->text.empty()) return std::nullopt;
    change.differences.push_back(
        {{ticket::Part::Kind::note, "note"}, {}, {ticket::Value::Kind::text, note->text}});
  }
  return change;
}

}  // namespace tk::history
