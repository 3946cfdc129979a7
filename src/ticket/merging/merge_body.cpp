#include <map>
#include <set>

#include "tk/os/format.hpp"
#include "tk/ticket/merging/merge.hpp"
#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::ticket {
namespace {

struct TracedNote {
  Time time;
  /// With its time line.
  std::string text;
  std::size_t blank_lines_above = 1;
  /// The base note that it is, or is an edit of.
  const TracedNote* origin = nullptr;
};

/// A body cut around its notes. Every part is without its final blank lines.
struct Sections {
  std::string_view prose;
  /// The heading and the blank lines above it, if there is one.
  std::optional<std::string_view> heading;
  /// What stands between the heading and the first note.
  std::string_view preface;
  std::vector<TracedNote> notes;
  /// The sections that follow the notes.
  std::string_view sequel;
  std::map<const TracedNote*, std::string_view> fates;

  /// The text that a note of the base has here. Empty if it is gone.
  [[nodiscard]] std::string_view fate_of(const TracedNote& base) const {
    const auto found = fates.find(&base);
    return found == fates.end() ? std::string_view() : found->second;
  }
};

std::string_view without_final_breaks(std::string_view text) {
  return text.substr(0, text.find_last_not_of('\n') + 1);
}

Sections read_sections(std::string_view body) {
  Sections sections;
  const auto section = find_notes_section(body);
  sections.prose = without_final_breaks(body.substr(0, section ? section->begin : body.size()));
  if (!section) return sections;
  const auto part = [&](std::size_t begin, std::size_t end) {
    return without_final_breaks(body.substr(begin, end - begin));
  };
  sections.heading = part(sections.prose.size(), section->content);
  sections.preface = part(section->content, section->first_note);
  sections.sequel = part(section->end, body.size());
  const std::vector<NoteHead> heads = find_note_heads(body, section->content);
  for (std::size_t at = 0; at < heads.size(); ++at) {
    const std::size_t begin = heads[at].begin;
    const std::size_t breaks_above = begin - part(0, begin).size();
    sections.notes.push_back(
        {heads[at].time, std::string(part(begin, at + 1 < heads.size() ? heads[at + 1].begin : section->end)),
         breaks_above - 1});
  }
  return sections;
}

// Pairs notes with the base's: first those that are the same, then those of the same time. A note that the
// other side has too, and the base lacks, is taken for a new one of that second if the other side still has
// the old.
void trace_origins(Sections& side, const std::vector<TracedNote>& base,
                   const std::vector<TracedNote>& other) {
  std::set<std::string_view> others;
  for (const TracedNote& note : other) others.insert(note.text);
  for (const bool exactly : {true, false}) {
    const auto key_of = [&](const TracedNote& note) {
      return std::pair(note.time, exactly ? std::string_view(note.text) : "");
    };
    std::multimap<std::pair<Time, std::string_view>, const TracedNote*> unpaired;
    for (const TracedNote& note : base) {
      if (!side.fates.contains(&note)) unpaired.emplace(key_of(note), &note);
    }
    for (TracedNote& note : side.notes) {
      const auto first = unpaired.lower_bound(key_of(note));
      if (note.origin != nullptr || first == unpaired.end() || first->first != key_of(note)) continue;
      if (!exactly && others.contains(note.text) && others.contains(first->second->text)) continue;
      note.origin = unpaired.extract(first).mapped();
      side.fates.emplace(note.origin, note.text);
    }
  }
}

// Ours stay in their order. Each of theirs goes after our last one that is no later.
std::vector<TracedNote> interleaved(std::vector<TracedNote> ours, std::vector<TracedNote> theirs) {
  std::stable_sort(theirs.begin(), theirs.end(),
                   [](const TracedNote& a, const TracedNote& b) { return a.time < b.time; });
  std::vector<TracedNote> notes;
  while (!ours.empty() || !theirs.empty()) {
    const bool theirs_is_last = ours.empty() || (!theirs.empty() && theirs.back().time >= ours.back().time);
    std::vector<TracedNote>& source = theirs_is_last ? theirs : ours;
    notes.push_back(std::move(source.back()));
    source.pop_back();
  }
  std::reverse(notes.begin(), notes.end());
  return notes;
}

class BodyMerger {
 public:
  explicit BodyMerger(const TextMerge& merge_text) : merge_text_(merge_text) {}

  Merged run(const Sections& base, Sections ours, Sections theirs) && {
    trace_origins(ours, base.notes, theirs.notes);
    trace_origins(theirs, base.notes, ours.notes);
    merged_.text = merge_part({base.prose, ours.prose, theirs.prose});
    std::string below = merge_part({base.preface, ours.preface, theirs.preface});
    if (!below.empty()) below += '\n';
    for (const TracedNote& note : merge_notes(ours, theirs)) {
      if (!note.text.empty()) below.append(note.blank_lines_above, '\n').append(note.text).append("\n");
    }
    const bool keeps_heading = base.heading ? ours.heading && theirs.heading : ours.heading || theirs.heading;
    if (!below.empty() || keeps_heading) {
      const std::string_view heading = ours.heading.value_or(theirs.heading.value_or(notes_heading));
      merged_.text += text_of("{}{}\n{}", heading.starts_with('\n') || merged_.text.empty() ? "" : "\n\n",
                              heading, below);
    } else if (!merged_.text.empty()) {
      merged_.text += '\n';
    }
    if (const std::string sequel = merge_part({base.sequel, ours.sequel, theirs.sequel}); !sequel.empty())
      merged_.text += text_of("\n{}\n", sequel);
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

  std::vector<TracedNote> merge_notes(const Sections& ours, const Sections& theirs) {
    std::vector<TracedNote> kept = ours.notes;
    std::multiset<std::string_view> our_new;
    for (TracedNote& note : kept) {
      if (note.origin == nullptr) {
        our_new.insert(note.text);
      } else {
        note.text = merge_part({note.origin->text, note.text, theirs.fate_of(*note.origin)});
      }
    }
    std::vector<TracedNote> added;
    for (TracedNote note : theirs.notes) {
      if (note.origin != nullptr) {
        if (!ours.fate_of(*note.origin).empty()) continue;
        note.text = merge_part({note.origin->text, "", note.text});
      } else if (const auto twin = our_new.find(note.text); twin != our_new.end()) {
        our_new.erase(twin);  // The same note on both sides, as after a cherry-pick.
        continue;
      }
      added.push_back(std::move(note));
    }
    return interleaved(std::move(kept), std::move(added));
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
