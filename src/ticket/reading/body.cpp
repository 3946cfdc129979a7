#include "tk/ticket/reading/body.hpp"

#include "tk/ticket/text/text.hpp"

namespace tk::ticket {
namespace {

std::string_view without_closing_hashes(std::string_view text) {
  const std::string_view rest = text.substr(0, text.find_last_not_of('#') + 1);
  return !trim(rest).empty() && is_space(rest.back()) ? trim_end(rest) : text;
}

bool is_underlined(Lines lines) {
  const std::string_view below = lines.next() ? trim(lines.line()) : "";
  return !below.empty() && below.find_first_not_of('=') == std::string_view::npos;
}

bool is_top_heading(std::string_view line) { return line.starts_with("# ") || line.starts_with("## "); }

struct Heading {
  std::string_view text;
  std::size_t begin;
  std::size_t end;
};

// Those inside notes are left out.
std::vector<Heading> top_headings(std::string_view body) {
  const auto notes = find_notes_section(body);
  std::vector<Heading> headings;
  Prose prose(body);
  for (Lines lines(body); lines.next();) {
    const std::string_view line = prose.take(lines.line());
    const bool in_notes = notes && lines.begin() >= notes->content && lines.begin() < notes->end;
    if (is_top_heading(line) && !in_notes) headings.push_back({line, lines.begin(), lines.end()});
  }
  return headings;
}

std::size_t end_of_title(std::string_view body) {
  const auto title = find_title(body);
  if (!title) return 0;
  Lines lines(body, static_cast<std::size_t>(title->data() - body.data()));
  lines.next();
  if (is_underlined(lines)) lines.next();
  return lines.end();
}

// With each top heading that is indented by `from` indented by `to` instead.
std::string reindented(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  Prose prose;
  for (Lines lines(text); lines.next();) {
    std::string_view line = text.substr(lines.begin(), lines.end() - lines.begin());
    if (!prose.take(lines.line()).empty() && line.starts_with(from) &&
        is_top_heading(line.substr(from.size()))) {
      line.remove_prefix(from.size());
      result += to;
    }
    result += line;
  }
  return result;
}

}  // namespace

std::optional<std::string_view> find_title(std::string_view body) {
  Prose prose;
  bool in_notes = false;
  bool is_first = true;
  for (Lines lines(body); lines.next();) {
    const std::string_view line = prose.take(lines.line());
    in_notes = in_notes || same_word(line, notes_heading);
    if (in_notes && note_time(line)) break;
    // The last is a no-break space, which the key for `#` brings with it on some keyboards.
    for (const std::string_view lead : {"# ", "#\t", "#\u00a0"}) {
      if (line.starts_with(lead)) return without_closing_hashes(line.substr(lead.size()));
    }
    if (line.empty()) continue;
    if (is_first && conflict_marker_of(line) == '\0' && is_underlined(lines)) return line;
    is_first = false;
  }
  return std::nullopt;
}

std::string without_title(std::string_view body) {
  const auto title = find_title(body);
  if (!title) return std::string(body);
  const std::size_t line = body.rfind('\n', static_cast<std::size_t>(title->data() - body.data())) + 1;
  return std::string(body.substr(0, line)).append(body.substr(end_of_title(body)));
}

std::string with_blocks_closed(std::string_view body) {
  std::string text;
  std::size_t copied = 0;
  for (const UnclosedBlock& block : find_unclosed_blocks(body)) {
    if (block.end == body.size()) break;
    text.append(trim_end(body.substr(copied, block.end - copied)))
        .append("\n")
        .append(block.closer)
        .append("\n\n");
    copied = block.end;
  }
  return text.append(body.substr(copied));
}

std::string heading_text(std::string_view title) {
  return std::string(title).append(without_closing_hashes(title) == title ? "" : " #");
}

char conflict_marker_of(std::string_view line) {
  constexpr std::size_t shortest = 7;
  if (line.size() < shortest || !includes(std::string_view("<|=>"), line.front())) return '\0';
  const std::size_t size = std::min(line.size(), line.find_first_not_of(line.front()));
  return size >= shortest && (size == line.size() || line[size] == ' ') ? line.front() : '\0';
}

std::optional<std::size_t> find_conflict(std::string_view body) {
  if (!contains(body, "<<<<<<<") && !contains(body, ">>>>>>> ")) return std::nullopt;
  Prose prose(body);
  for (Lines lines(body); lines.next(); prose.take(lines.line())) {
    // A row of `=` alone underlines a heading.
    const char marker = conflict_marker_of(lines.line());
    if (!prose.is_in_code() && (marker == '<' || marker == '>')) return lines.begin();
  }
  return std::nullopt;
}

std::optional<std::size_t> find_notes(std::string_view body) {
  Prose prose(body);
  for (Lines lines(body); lines.next();) {
    if (same_word(prose.take(lines.line()), notes_heading)) return lines.end();
  }
  return std::nullopt;
}

std::vector<NoteHead> find_note_heads(std::string_view body, std::size_t start) {
  std::vector<NoteHead> heads;
  Prose prose(body);
  bool after_blank = true;
  for (Lines lines(body, start); lines.next(); after_blank = trim(lines.line()).empty()) {
    const bool is_prose = !prose.take(lines.line()).empty();
    if (const auto time = after_blank && is_prose ? note_time(trim_end(lines.line())) : std::nullopt)
      heads.push_back({lines.begin(), *time});
  }
  return heads;
}

std::string as_note(std::string_view text) { return reindented(text, "", " "); }

std::optional<NotesSection> find_notes_section(std::string_view body) {
  const auto start = find_notes(body);
  if (!start) return std::nullopt;
  const std::vector<NoteHead> heads = find_note_heads(body, *start);
  NotesSection section{body.substr(0, *start - 1).rfind('\n') + 1, *start, 0, body.size(), {}};
  Prose prose(body);
  for (Lines lines(body, heads.empty() ? *start : heads.back().begin); lines.next();) {
    const bool is_prose = !prose.take(lines.line()).empty();
    if (is_prose && is_top_heading(lines.line())) {
      section.end = lines.begin();
      break;
    }
  }
  section.first_note = heads.empty() ? section.end : heads.front().begin;
  for (std::size_t at = 0; at < heads.size(); ++at) {
    Lines lines(body, heads[at].begin);
    lines.next();
    const std::string_view head = trim_end(lines.line());
    std::string_view text =
        body.substr(0, at + 1 < heads.size() ? heads[at + 1].begin : section.end).substr(lines.end());
    text.remove_prefix(std::min(text.size(), text.find_first_not_of("\r\n")));
    section.notes.push_back({head.substr(2, head.size() - 4), reindented(trim_end(text), " ", "")});
  }
  return section;
}

SectionPlace find_section(std::string_view body, Section section, std::string_view new_text) {
  const std::vector<Heading> headings = top_headings(body);
  const auto first_named = [&](std::string_view name) {
    const auto found = std::find_if(headings.begin(), headings.end(),
                                    [&](const Heading& one) { return same_word(one.text, name); });
    return found == headings.end() ? Heading{name, body.size(), body.size()} : *found;
  };
  const Heading own =
      first_named(section == Section::description ? "## Description"
                                                  : section_headings.at(static_cast<std::size_t>(section)));
  const bool has_heading = own.begin < body.size();
  if (!has_heading && section != Section::description) {
    std::size_t place = first_named(notes_heading).begin;
    if (section == Section::design) place = std::min(place, first_named(section_headings.back()).begin);
    return {place, place, false};
  }
  const std::size_t begin = has_heading ? own.end : end_of_title(body);
  const std::vector<Heading> replaced = top_headings(new_text);
  for (const Heading& heading : headings) {
    const bool is_replaced = !same_word(heading.text, notes_heading) &&
                             std::any_of(replaced.begin(), replaced.end(),
                                         [&](const Heading& one) { return one.text == heading.text; });
    if (heading.begin >= begin && !is_replaced) return {begin, heading.begin, true};
  }
  return {begin, body.size(), true};
}

}  // namespace tk::ticket
