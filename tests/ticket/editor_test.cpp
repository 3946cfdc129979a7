#include "tk/ticket/editing/editor.hpp"

#include "support/catch.hpp"
#include "support/dice.hpp"
#include "support/samples.hpp"
#include "tk/ticket/reading/parse.hpp"

namespace tk::test {
namespace {

using ticket::Editor;
using ticket::Key;

const ticket::Time edit_time{std::chrono::seconds(1'800'000'000)};

std::string edited(const std::string& bytes, const std::function<void(Editor&)>& change) {
  Editor editor(bytes);
  change(editor);
  return editor.bytes();
}

std::string edited_lines(const std::string& lines, const std::function<void(Editor&)>& change) {
  const std::string result = edited("---\n" + lines + "\n---\n", change);
  return result.substr(4, result.size() - 9);
}

std::string moved_to(const std::string& bytes, const char* word) {
  const ticket::Status from = ticket::parse(bytes, "a", {}).value().summary.status;
  return edited(bytes, [&](Editor& editor) {
    editor.set_status(from, ticket::Vocabulary().find(word).value(), edit_time);
  });
}

}  // namespace

TEST_CASE("start, close and reopen give back the original bytes", "[ticket]") {
  const std::string line =
      GENERATE("status: open", "Status:  'Open'  # why", "status:OPEN", "status: \"open\"\nstatus: open");
  const auto encoding = GENERATE(ticket::Encoding{}, ticket::Encoding{ticket::Charset::utf16be, true},
                                 ticket::Encoding{ticket::Charset::windows_1252});
  const std::string ending = GENERATE("\n", "\r\n");
  const std::string text =
      replace_all(native("a", {.title = "Café"}), "status: open", line) + "status: open\n---\nend";
  const std::string original = ticket::encode({replace_all(text, "\n", ending), encoding});
  const std::string closed = moved_to(moved_to(original, "in_progress"), "closed");
  CHECK(ticket::parse(closed, "a", {}).value().summary.is_finished());
  CHECK_HAS(ticket::decode(closed).text, ending + "closed: 2027-01-15T08:00:00Z" + ending);
  CHECK(moved_to(closed, "open") == original);
}

TEST_CASE("a classic file gets no closing time, and keeps only the key of one on reopening", "[ticket]") {
  CHECK(moved_to(classic("a"), "closed") == classic("a", {"closed"}));
  CHECK(moved_to(classic("a", {.status = "done", .extra = "closed: 2026-01-01\n"}), "open") ==
        classic("a", {.extra = "closed:\n"}));
}

TEST_CASE("a list keeps its style", "[ticket]") {
  const auto [before, after] = GENERATE(table<std::string, std::string>({
      {"deps: []", "deps: [m]"},
      {"deps: [a]  # why", "deps: [a, m]  # why"},
      {"deps: [a,b]", "deps: [a,b,m]"},
      {"deps: [ 'a' ]", "deps: [ 'a', 'm' ]"},
      {"deps:\n- a", "deps:\n- a\n- m"},
      {"deps:\n    - \"a\" # why\n# next", "deps:\n    - \"a\" # why\n    - \"m\"\n# next"},
      {"deps: [\n  a,\n]", "deps: [\n  a,\n  m,\n]"},
      {"deps: [\n  a # why\n]", "deps: [\n  a, # why\n  m\n]"},
      {"deps: [a,\n  b]", "deps: [a,\n  b, m]"},
      {"blocked-by: [a]", "blocked-by: [a, m]"},
      {"deps: [a]\ndeps:\n- a", "deps: [a, m]\ndeps:\n- a\n- m"},
  }));
  CHECK(edited_lines(before, [](Editor& editor) { editor.add_blockers({"m"}); }) == after);
  CHECK(edited_lines(after, [](Editor& editor) { editor.remove_blockers({"m"}); }) == before);
}

TEST_CASE("a list with no style of its own gets brackets", "[ticket]") {
  const auto add = [](Editor& editor) { editor.add_blockers({"m"}); };
  const auto remove = [](Editor& editor) { editor.remove_blockers({"m"}); };
  CHECK(edited_lines("deps:", add) == "deps: [m]");
  CHECK(edited_lines("deps: ~ # none", add) == "deps: [m] # none");
  CHECK(edited_lines("deps: a", add) == "deps: [a, m]");
  CHECK(edited_lines("deps: 4:1:deps: [, a]", add) == "deps: [\"4:1:deps: [, a]\", m]");
  CHECK(edited_lines("id: a", add) == "id: a\ndeps: [m]");
  CHECK(edited_lines("deps:\n  - m", remove) == "deps: []");
  CHECK(edited_lines("deps: [m, a, m]\nblocked-by: m", remove) == "deps: [a]\nblocked-by: []");
}

TEST_CASE("a list is emptied even if its comment holds a control character", "[ticket]") {
  const std::string file =
      edited(classic("a", {.blockers = "b # \x01"}), [](Editor& editor) { editor.remove_blockers({"b"}); });
  CHECK(file == classic("a", {.blockers = "[] # \x01"}));
  CHECK(ticket::parse(file, "a", {}).value().summary.blockers.empty());
}

TEST_CASE("a value that would not read back is refused", "[ticket]") {
  Editor editor(classic("a", {.extra = "assignee: \r\rana\n"}));
  const std::string error = error_of([&] { editor.set(Key::assignee, "@bo"); });
  // Releases of yaml-cpp differ on whether a lone carriage return ends a line.
  if (error == "(no error)") {
    CHECK(ticket::parse(editor.bytes(), "a", {}).value().summary.assignee == "@bo");
  } else {
    CHECK(error == "assignee cannot be changed without losing how it is written");
  }
}

TEST_CASE("no change loses a comment", "[ticket]") {
  const auto assign = [](Editor& editor) { editor.set(Key::assignee, "bo"); };
  CHECK(edited_lines("assignee: # who\n  ana # why", assign) == "assignee: # who\n  bo # why");
  CHECK(edited_lines("assignee: @ana # lead", assign) == "assignee: bo # lead");
  const std::string original = native("a", {.extra = "closed: null # set on close\n"});
  CHECK(moved_to(moved_to(moved_to(original, "in_progress"), "closed"), "open") == original);
  CHECK(error_of([] {
          edited_lines("tags:\n  - long\n    wrapped # c\n  - b",
                       [](Editor& editor) { editor.remove_items("tags", {"b"}); });
        }) == "tags cannot be changed without losing how it is written");
}

TEST_CASE("typed text cannot add a key or change another", "[ticket]") {
  Editor editor(native("a", {.extra = "assignee: &who ana\nreviewer: *who\n"}));
  CHECK(error_of([&] { editor.set(Key::parent, "x\nstatus: closed"); }) ==
        "parent cannot contain a line break");
  CHECK(error_of([&] { editor.set_title("a\rb"); }) == "title cannot contain a line break");
  CHECK(error_of([&] { editor.set(Key::assignee, "bo"); }) == "changing assignee would change another field");
}

TEST_CASE("a title is changed where it stands, or added", "[ticket]") {
  const auto retitle = [](Editor& editor) { editor.set_title("New"); };
  CHECK(edited("---\n---\n```\n# a\n```\n# Old \n", retitle) == "---\n---\n```\n# a\n```\n# New \n");
  CHECK(edited("---\ntitle: Old\n---\ntext", retitle) == "---\ntitle: New\n---\ntext");
  CHECK(edited("---\n---", retitle) == "---\n---\n# New\n");
}

TEST_CASE("notes are appended in the line endings of the file", "[ticket]") {
  const auto note = [](Editor& editor) { editor.add_note("one\ntwo", edit_time); };
  const std::string entry = "\r\n**2027-01-15T08:00:00Z**\r\n\r\none\r\ntwo\r\n";
  CHECK(edited(edited("---\r\n---\r\n# T", note), note) ==
        "---\r\n---\r\n# T\r\n\r\n## Notes\r\n" + entry + entry);
}

TEST_CASE("Windows-1252 stays, until text does not fit it", "[ticket]") {
  const std::string file = "---\n---\n# Caf\xe9\n";
  CHECK(edited(file, [](Editor& editor) { editor.set(Key::assignee, "Zoë"); }) ==
        "---\nassignee: Zo\xeb\n---\n# Caf\xe9\n");
  CHECK(edited(file, [](Editor& editor) { editor.set(Key::assignee, "修"); }) ==
        "---\nassignee: 修\n---\n# Café\n");
}

TEST_CASE("an edit changes only its own lines", "[ticket]") {
  Dice dice(3);
  const Strings fillers{"",
                        "# comment\n",
                        "\n",
                        "odd{}: @x\n",
                        "map{}:\n  tags: [q]\n  assignee: q\n",
                        "text{}: |\n  assignee: q\n\n  # q\n",
                        "list{}:\n- q\n"};
  const Strings scalars{"assignee: a\n",  "Assignee:   'a' # c\n",   "assignee:\n",
                        "assignee: @a\n", "assignee: >\n  a\n  b\n", "assignee: # c\n",
                        "assignee: [a]\n"};
  const Strings lists{
      "tags: [a, b]\n",        "tags: a\n", "tags:\n  - a\n  - b\n", "tags: [\n  a,\n  \"b\"\n]\n",
      "tags: [a, # c\n  b]\n", "tags:\n",   "tags: [@a, b]\n"};
  for (int round = 0; round < 3000; ++round) {
    const bool is_list = dice.one_in(2);
    const std::string ending = dice.pick({"\n", "\r\n"});
    const std::string above =
        replace_all("---\nstatus: open\n" + replace_all(dice.pick(fillers), "{}", "1"), "\n", ending);
    const std::string below = replace_all(
        replace_all(dice.pick(fillers), "{}", "2") + "---\n# T\ntags: [q]\nassignee: q", "\n", ending);
    const std::string before =
        text_of("{}{}{}", above, replace_all(dice.pick(is_list ? lists : scalars), "\n", ending), below);
    const std::string value = text_of("{}x", ticket::trim(dice.awkward_text(4)));
    ticket::Summary expected = ticket::parse(before, "a", {}).value().summary;
    Editor editor(before);
    if (!is_list) {
      editor.set(Key::assignee, expected.assignee = value);
    } else if (expected.tags.empty() || dice.one_in(2)) {
      editor.add_items("tags", {expected.tags.emplace_back(value)});
    } else {
      const std::string gone = dice.pick(expected.tags);
      editor.remove_items("tags", {gone});
      std::erase(expected.tags, gone);
    }
    const std::string after = editor.bytes();
    INFO(before << "\nbecame\n" << after);
    REQUIRE((after.starts_with(above) && after.ends_with(below)));
    REQUIRE(ticket::parse(after, "a", {}).value().summary == expected);
    REQUIRE(replace_all(replace_all(after, ending, "\n"), "\n", ending) == after);
  }
}

TEST_CASE("thousands of items are added and removed at once, in the list's own style", "[ticket]") {
  const auto [open, separator, close] = GENERATE(table<std::string, std::string, std::string>(
      {{" [", ", ", "]\n"}, {"\n- ", "\n- ", "\n"}, {" [\n ", ",\n ", "\n]\n"}}));
  const auto file = [start = open, between = separator, end = close](const Strings& tags) {
    return native("a", {.extra = "tags:" + start + ticket::join(tags, between) + end});
  };
  Strings all;
  Strings odd;
  for (std::size_t number = 0; number < 5000; ++number) all.push_back(numbered(number));
  for (std::size_t number = 1; number < 5000; number += 2) odd.push_back(numbered(number));
  Editor editor(file({all[0]}));
  editor.add_items("tags", all);
  CHECK((editor.bytes() == file(all)));
  editor.set_items("tags", odd);
  CHECK((editor.bytes() == file(odd)));
}

}  // namespace tk::test
