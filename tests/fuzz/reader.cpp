// The readers of prose, task lists and other trackers' files, and the escaping of Markdown.

#include <cstdint>
#include <cstdlib>

#include "tk/exchange/task_file.hpp"
#include "tk/os/error.hpp"
#include "tk/render/markdown.hpp"
#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/reading/markers.hpp"
#include "tk/ticket/text/markdown.hpp"
#include "tk/ticket/text/prose.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace {

using namespace tk;

void expect(bool holds) {
  if (!holds) std::abort();
}

// Every box is where it is said to be, in order, and a tick moves none.
void try_boxes(std::string text) {
  const auto boxes = ticket::boxes_in(text);
  std::size_t last = 0;
  for (const ticket::Markdown::Box& box : boxes) {
    expect(box.mark > last && text[box.mark - 1] == '[' && text[box.mark + 1] == ']');
    last = box.mark;
  }
  if (boxes.empty()) return;
  text[boxes.front().mark] = 'x';
  expect(ticket::boxes_in(text).front().done);
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text = ticket::to_utf8({reinterpret_cast<const char*>(data), size});
  for (const ticket::UnclosedBlock& block : ticket::find_unclosed_blocks(text))
    expect(block.begin < block.end && block.end <= text.size());
  static_cast<void>(ticket::find_notes_section(ticket::with_blocks_closed(text)));
  static_cast<void>(ticket::find_conflict(text));
  try {
    if (const auto sides = ticket::unmark(text, ticket::InCode::conflict))
      expect(sides->versions.ours.size() < text.size());
  } catch (const Error& error) {
    expect(error.is_bad_input());
  }
  try_boxes(text);
  exchange::TaskFile file("task.md", text, {});
  expect(!ticket::has_line_break(file.take_text("title")));
  for (const std::string& item : file.take_items("labels"))
    expect(!item.empty() && !ticket::has_line_break(item));
  static_cast<void>(file.body());
  const std::string line = ticket::one_line(text);
  expect(ticket::replace_all(render::as_markdown_text(line), "\\", "") ==
         ticket::replace_all(line, "\\", ""));
  return 0;
}
