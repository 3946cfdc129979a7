// Any bytes are read or refused with an `Error`, and whatever is read can be edited soundly.

#include <cstdlib>

#include "tk/ticket/editing/editor.hpp"
#include "tk/ticket/reading/parse.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::ticket {
namespace {

void require(bool holds) {
  if (!holds) std::abort();
}

void check_scanner(std::string_view line) {
  Value value;
  if (is_utf8(line) && scan_value(line, value))
    require(read_yaml(text_of("k: {}\n", line)) == std::vector{value});
}

void check_edits(std::string_view bytes, Summary expected) {
  Editor editor(bytes);
  editor.set(Key::assignee, expected.assignee = "@new");
  if (!expected.tags.empty()) {
    editor.remove_items("tags", {expected.tags.front()});
    expected.tags.erase(expected.tags.begin());
  }
  add_once(expected.links, "new");
  editor.add_items("links", {"new"});
  require(parse(editor.bytes(), "a", {}).value().summary == expected);

  Editor other(bytes);
  other.add_note("note", {});
  other.add_blockers({"other"});
  require(parse(other.bytes(), "a", {}).has_value());
}

void check(std::string_view bytes) {
  check_scanner(bytes.substr(bytes.rfind('\n') + 1));
  require(encode(decode(bytes)) == bytes);
  const auto start = parse_start(bytes.substr(0, bytes.size() * 3 / 4), "a", {});
  const auto whole = parse(bytes, "a", {});
  if (start) require(whole && whole->summary == start->summary);
  if (!whole) return;
  const Summary& summary = whole->summary;
  for (const std::string& text :
       {summary.title, summary.assignee, summary.status.word, join(summary.blockers, ",")})
    require(is_utf8(text) && !has_line_break(text));
  check_edits(bytes, summary);
}

}  // namespace
}  // namespace tk::ticket

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    tk::ticket::check({reinterpret_cast<const char*>(data), size});
  } catch (const tk::Error&) {
    return 0;
  }
  return 0;
}
