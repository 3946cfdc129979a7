// Changing the Markdown of a ticket. Changing its frontmatter is in editor.cpp.

#include <algorithm>

#include "tk/os/format.hpp"
#include "tk/ticket/editing/editor.hpp"
#include "tk/ticket/text/markdown.hpp"
#include "tk/ticket/text/prose.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::ticket {

void Editor::set_title(std::string_view title) {
  check_one_line("title", title);
  const std::string wanted = to_utf8(trim(title));
  const auto heading = find_title(body());
  const Field* field = frontmatter_.find(Key::title);
  // A `title:` that only repeats the heading changes with it.
  const bool in_field = field != nullptr && (!heading || field->value.text == trim(*heading));
  if (heading) {
    const auto begin = static_cast<std::size_t>(heading->data() - text().data());
    adopt(std::string(text()).replace(begin, heading->size(), wanted));
    // It would be misread in the heading's own style, as `Fix #` or `# Fix` can be.
    if (trim(find_title(body()).value_or("")) != wanted) {
      const std::size_t line = text().rfind('\n', begin) + 1;
      const std::size_t end = std::min(text().find_first_of("\r\n", begin), text().size());
      adopt(std::string(text()).replace(line, end - line, "# " + heading_text(wanted)));
    }
  } else if (!in_field) {
    const std::string_view lead = text().substr(0, frontmatter_.body).ends_with('\n') ? "" : line_ending();
    adopt(std::string(text()).insert(frontmatter_.body,
                                     text_of("{}# {}{}", lead, heading_text(wanted), line_ending())));
  }
  if (in_field) set(Key::title, wanted);
}

void Editor::set_body(std::string_view body) {
  std::string changed(text().substr(0, frontmatter_.body));
  if (!changed.ends_with('\n')) changed += line_ending();
  adopt(changed + with_line_endings(body));
}

std::string Editor::title() const {
  const Field* field = frontmatter_.find(Key::title);
  return std::string(
      find_title(body()).value_or(field != nullptr ? std::string_view(field->value.text) : ""));
}

void Editor::replace_body(std::string_view new_body) {
  const auto section = find_notes(new_body) ? std::nullopt : find_notes_section(body());
  const std::string notes(section ? trim_end(body().substr(section->begin, section->end - section->begin))
                                  : "");
  const bool keeps_heading = !find_title(new_body) && find_title(body());
  set_body(keeps_heading ? text_of("# {}\n\n{}", heading_text(title()), new_body) : std::string(new_body));
  if (!text().ends_with('\n')) adopt(text_of("{}{}", text(), line_ending()));
  if (!notes.empty()) adopt(text_of("{1}{0}{0}{2}{0}", line_ending(), trim_end(text()), notes));
}

void Editor::set_section(Section section, std::string_view content) {
  // A heading in the new text must not take the place of a title that has none.
  if (!find_title(body()) && find_title(content))
    set_body(text_of("# {}\n{}", heading_text(title()), body()));
  const SectionPlace place = find_section(body(), section, content);
  const std::string_view above = trim_end(text().substr(0, frontmatter_.body + place.begin));
  const std::string_view below = body().substr(place.end);
  const std::string heading =
      place.exists ? "" : text_of("{}\n\n", section_headings.at(static_cast<std::size_t>(section)));
  adopt(text_of("{}{}{}", above,
                with_line_endings(text_of("\n\n{}{}\n{}", heading, content, below.empty() ? "" : "\n")),
                below));
}

std::vector<std::string> Editor::set_boxes(const std::vector<std::size_t>& numbers, bool done) {
  std::vector<std::string> texts;
  if (numbers.empty()) return texts;
  const std::vector<Markdown::Box> boxes = boxes_in(body());
  for (const std::size_t number : numbers) {
    if (number == 0 || number > boxes.size())
      throw invalid(text_of("there is no box {}: the ticket has {}", number, boxes.size()),
                    boxes.empty() ? "A box is a line such as `- [ ] Write the docs`."
                                  : "`tk show` on a terminal numbers them.");
    if (boxes[number - 1].done != done)
      document_.text[frontmatter_.body + boxes[number - 1].mark] = done ? 'x' : ' ';
    texts.push_back(boxes[number - 1].text);
  }
  return texts;
}

void Editor::add_note(std::string_view note, Time now) {
  const std::string entry = text_of("\n**{}**\n\n{}\n", time_text(now), as_note(note));
  if (const auto section = find_notes_section(body()); section && section->end < body().size()) {
    const std::size_t place = body().find('\n', trim_end(body().substr(0, section->end)).size()) + 1;
    return adopt(std::string(text()).insert(frontmatter_.body + place,
                                            with_line_endings(place == section->end ? entry + '\n' : entry)));
  }
  std::string added = text().ends_with('\n') ? "" : "\n";
  if (!find_notes(body())) added += text_of("\n{}\n", notes_heading);
  adopt(document_.text + with_line_endings(added + entry));
}

}  // namespace tk::ticket
