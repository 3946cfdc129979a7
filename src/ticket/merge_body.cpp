#include <map>

#include "tk/os/format.hpp"
#include "tk/ticket/body.hpp"
#include "tk/ticket/merge.hpp"
#include "tk/ticket/text.hpp"

namespace tk::ticket {
namespace {

/// A body cut at `## Notes`. Every part is without its final blank lines.
struct Sections {
  std::string_view prose;
  /// The blank lines between the prose and the heading, if there is a heading.
  std::optional<std::string_view> gap;
  /// What stands between the heading and the first note.
  std::string_view preface;
  /// Each note with its time line. Notes of the same second keep their order.
  std::map<Time, std::vector<std::string_view>> notes;
};

std::string_view without_final_breaks(std::string_view text) {
  return text.substr(0, text.find_last_not_of('\n') + 1);
}

Sections read_sections(std::string_view body) {
  Sections sections;
  const auto start = find_notes(body);
  const std::size_t heading = start ? body.substr(0, *start - 1).rfind('\n') + 1 : body.size();
  sections.prose = without_final_breaks(body.substr(0, heading));
  if (!start) return sections;
  sections.gap = body.substr(sections.prose.size(), heading - sections.prose.size());
  std::optional<Time> time;
  std::size_t begin = *start;
  const auto cut = [&](std::size_t end) {
    const std::string_view part = without_final_breaks(body.substr(begin, end - begin));
    (time ? sections.notes[*time].emplace_back() : sections.preface) = part;
    begin = end;
  };
  for (Lines lines(body, *start); lines.next();) {
    if (const auto next = note_time(lines.line())) {
      cut(lines.begin());
      time = next;
    }
  }
  cut(body.size());
  return sections;
}

bool take(std::vector<std::string_view>& notes, std::string_view note) {
  const auto found = std::find(notes.begin(), notes.end(), note);
  if (found == notes.end()) return false;
  notes.erase(found);
  return true;
}

// What one side made of each base note: itself, an edit of it, or nothing. Its new notes stay in `side`.
std::vector<std::string_view> fates(const std::vector<std::string_view>& base,
                                    std::vector<std::string_view>& side) {
  std::vector<std::string_view> fates;
  fates.reserve(base.size());
  for (const std::string_view note : base) fates.push_back(take(side, note) ? note : std::string_view());
  for (std::string_view& fate : fates) {
    if (!fate.empty() || side.empty()) continue;
    fate = side.front();
    side.erase(side.begin());
  }
  return fates;
}

class BodyMerger {
 public:
  explicit BodyMerger(const TextMerge& merge_text) : merge_text_(merge_text) {}

  Merged run(Sections base, Sections ours, Sections theirs) && {
    merged_.text = merge_part({base.prose, ours.prose, theirs.prose});
    std::string notes = merge_part({base.preface, ours.preface, theirs.preface});
    if (!notes.empty()) notes += '\n';
    for (const auto& [time, same_second] : theirs.notes) ours.notes.try_emplace(time);
    for (auto& [time, same_second] : ours.notes)
      merge_notes({base.notes[time], same_second, theirs.notes[time]}, notes);
    if (!notes.empty() || (ours.gap && theirs.gap) || (!base.gap && (ours.gap || theirs.gap))) {
      const std::string_view gap = ours.gap.value_or(theirs.gap.value_or(""));
      merged_.text +=
          text_of("{}{}\n{}", gap.empty() && !merged_.text.empty() ? "\n\n" : gap, notes_heading, notes);
    } else if (!merged_.text.empty()) {
      merged_.text += '\n';
    }
    return std::move(merged_);
  }

 private:
  std::string merge_part(const Versions<std::string_view>& parts) {
    if (const auto part = agreed(parts)) return std::string(*part);
    const auto as_lines = [](std::string_view part) {
      return part.empty() ? std::string() : std::string(part) + '\n';
    };
    const Merged merged = merge_text_({as_lines(parts.base), as_lines(parts.ours), as_lines(parts.theirs)});
    merged_.conflict = merged_.conflict || merged.conflict;
    return std::string(without_final_breaks(merged.text));
  }

  // The notes of one second.
  void merge_notes(Versions<std::vector<std::string_view>> notes, std::string& out) {
    const auto add = [&](std::string_view note) {
      if (!note.empty()) out.append("\n").append(note).append("\n");
    };
    const std::vector<std::string_view> ours = fates(notes.base, notes.ours);
    const std::vector<std::string_view> theirs = fates(notes.base, notes.theirs);
    for (std::size_t at = 0; at < notes.base.size(); ++at)
      add(merge_part({notes.base[at], ours[at], theirs[at]}));
    for (const std::string_view note : notes.ours) {
      take(notes.theirs, note);  // The same note on both sides, as after a cherry-pick.
      add(note);
    }
    for (const std::string_view note : notes.theirs) add(note);
  }

  const TextMerge& merge_text_;
  Merged merged_;
};

}  // namespace

Merged merge_bodies(const Versions<std::string_view>& bodies, const TextMerge& merge_text) {
  if (const auto body = agreed(bodies)) return {std::string(*body)};
  return BodyMerger(merge_text)
      .run(read_sections(bodies.base), read_sections(bodies.ours), read_sections(bodies.theirs));
}

}  // namespace tk::ticket
