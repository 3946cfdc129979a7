#include "tk/os/format.hpp"
#include "tk/ticket/body.hpp"
#include "tk/ticket/merge.hpp"
#include "tk/ticket/text.hpp"

namespace tk::ticket {
namespace {

struct TracedNote {
  Time time;
  /// With its time line.
  std::string text;
  /// The base note that it is, or is an edit of.
  const TracedNote* origin = nullptr;
};

/// A body cut at `## Notes`. Every part is without its final blank lines.
struct Sections {
  std::string_view prose;
  /// The heading and the blank lines above it, if there is one.
  std::optional<std::string_view> heading;
  /// What stands between the heading and the first note.
  std::string_view preface;
  std::vector<TracedNote> notes;

  [[nodiscard]] std::string_view fate_of(const TracedNote& base) const {
    const auto found = std::find_if(notes.begin(), notes.end(),
                                    [&](const TracedNote& note) { return note.origin == &base; });
    return found == notes.end() ? std::string_view() : found->text;
  }
};

std::string_view without_final_breaks(std::string_view text) {
  return text.substr(0, text.find_last_not_of('\n') + 1);
}

Sections read_sections(std::string_view body) {
  Sections sections;
  const auto start = find_notes(body);
  sections.prose =
      without_final_breaks(body.substr(0, start ? body.substr(0, *start - 1).rfind('\n') + 1 : body.size()));
  if (!start) return sections;
  sections.heading = without_final_breaks(body.substr(sections.prose.size(), *start - sections.prose.size()));
  const std::vector<NoteHead> heads = find_note_heads(body, *start);
  const auto part = [&](std::size_t begin, std::size_t next_head) {
    return without_final_breaks(
        body.substr(begin, (next_head < heads.size() ? heads[next_head].begin : body.size()) - begin));
  };
  sections.preface = part(*start, 0);
  for (std::size_t at = 0; at < heads.size(); ++at)
    sections.notes.push_back({heads[at].time, std::string(part(heads[at].begin, at + 1))});
  return sections;
}

// Pairs notes with the base's: first those that are the same, then those of the same time.
void trace_origins(std::vector<TracedNote>& notes, const std::vector<TracedNote>& base) {
  std::vector<bool> paired(base.size());
  for (const bool exactly : {true, false}) {
    for (TracedNote& note : notes) {
      for (std::size_t at = 0; at < base.size() && note.origin == nullptr; ++at) {
        if (paired[at] || base[at].time != note.time || (exactly && base[at].text != note.text)) continue;
        paired[at] = true;
        note.origin = &base[at];
      }
    }
  }
}

class BodyMerger {
 public:
  explicit BodyMerger(const TextMerge& merge_text) : merge_text_(merge_text) {}

  Merged run(const Sections& base, Sections ours, Sections theirs) && {
    trace_origins(ours.notes, base.notes);
    trace_origins(theirs.notes, base.notes);
    merged_.text = merge_part({base.prose, ours.prose, theirs.prose});
    std::string below = merge_part({base.preface, ours.preface, theirs.preface});
    if (!below.empty()) below += '\n';
    for (const TracedNote& note : merge_notes(ours, theirs)) {
      if (!note.text.empty()) below.append("\n").append(note.text).append("\n");
    }
    if (!below.empty() || (ours.heading && theirs.heading) ||
        (!base.heading && (ours.heading || theirs.heading))) {
      const std::string_view heading = ours.heading.value_or(theirs.heading.value_or(notes_heading));
      merged_.text += text_of("{}{}\n{}", heading.starts_with('\n') || merged_.text.empty() ? "" : "\n\n",
                              heading, below);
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
    const Merged merged =
        merge_text_.merge({as_lines(parts.base), as_lines(parts.ours), as_lines(parts.theirs)});
    merged_.conflict = merged_.conflict || merged.conflict;
    return std::string(without_final_breaks(merged.text));
  }

  // Our notes stay in their order. Each of theirs that we lack goes after our last one that is no later.
  std::vector<TracedNote> merge_notes(const Sections& ours, const Sections& theirs) {
    std::vector<TracedNote> notes = ours.notes;
    std::vector<std::string_view> our_new;
    for (TracedNote& note : notes) {
      if (note.origin != nullptr)
        note.text = merge_part({note.origin->text, note.text, theirs.fate_of(*note.origin)});
    }
    for (const TracedNote& note : ours.notes) {
      if (note.origin == nullptr) our_new.emplace_back(note.text);
    }
    for (TracedNote note : theirs.notes) {
      if (note.origin != nullptr) {
        if (!ours.fate_of(*note.origin).empty()) continue;
        note.text = merge_part({note.origin->text, "", note.text});
      } else if (const auto twin = std::find(our_new.begin(), our_new.end(), note.text);
                 twin != our_new.end()) {
        our_new.erase(twin);  // The same note on both sides, as after a cherry-pick.
        continue;
      }
      const auto earlier = std::find_if(notes.rbegin(), notes.rend(),
                                        [&](const TracedNote& other) { return other.time <= note.time; });
      notes.insert(earlier.base(), std::move(note));
    }
    return notes;
  }

  const TextMerge& merge_text_;
  Merged merged_;
};

}  // namespace

Merged merge_bodies(const Versions<std::string_view>& bodies, const TextMerge& merge_text) {
  if (const auto body = agreed(bodies)) return {std::string(*body)};
  Merged merged =
      BodyMerger(merge_text)
          .run(read_sections(bodies.base), read_sections(bodies.ours), read_sections(bodies.theirs));
  if (!merged.conflict) return merged;
  // One side may have moved the heading, so that the parts no longer correspond.
  Merged by_lines = merge_text.merge(bodies);
  return by_lines.conflict ? merged : by_lines;
}

}  // namespace tk::ticket
