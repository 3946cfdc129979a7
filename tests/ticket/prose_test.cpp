#include "support/catch.hpp"
#include "tk/ticket/editing/editor.hpp"
#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/text/markdown.hpp"

namespace tk::test {
namespace {

Strings notes_after_adding(const std::string& body, const Strings& notes) {
  ticket::Editor editor("---\nstatus: open\n---\n# Title\n" + body);
  for (const std::string& note : notes) editor.add_note(note, ticket::Time(std::chrono::hours(500'000)));
  Strings found;
  const ticket::NotesSection section = ticket::find_notes_section(editor.body()).value();
  for (const ticket::Note& note : section.notes) found.push_back(note.text);
  return found;
}

}  // namespace

TEST_CASE("a fence or comment that is never closed swallows no note", "[ticket]") {
  const std::string body = GENERATE("", "\n```sh\nmake te\n", "\n```\nmake te", "\n~~~~\n", "\n<!-- to do\n",
                                    "\n```\na\n```\n\n```\nb\n");
  const Strings notes =
      GENERATE(Strings{"One", "Two"}, Strings{"```\ncode\n```", "Two"},
               Strings{"One", "```py\ncode\n```", "Three"}, Strings{"```py\nopen", "```c\nopen", "Three"});
  INFO(body);
  CHECK(notes_after_adding(body, notes) == notes);
}

TEST_CASE("a note that is quoted in a closed fence is no note", "[ticket]") {
  const std::string quoted = "```md\n## Notes\n\n**2026-01-01T00:00:00Z**\n\nAn example\n```";
  CHECK(notes_after_adding("\n" + quoted + "\n", {"One"}) == Strings{"One"});
  CHECK(notes_after_adding("", {quoted, "```sh\nopen", "Three"}) == Strings{quoted, "```sh\nopen", "Three"});
}

TEST_CASE("only a fence that is closed hides conflict markers", "[ticket]") {
  const std::string conflict = "<<<<<<< ours\na\n=======\nb\n>>>>>>> theirs\n";
  CHECK_FALSE(ticket::find_conflict("```\n" + conflict + "```\n"));
  CHECK(ticket::find_conflict("```\n" + conflict) == 4);
  CHECK(ticket::find_conflict("```\n\n## Notes\n\n" + conflict) == 15);
}

TEST_CASE("an open fence is closed for those who read the Markdown", "[ticket]") {
  CHECK(ticket::with_blocks_closed("````\ncode\n\n## Notes\n") == "````\ncode\n````\n\n## Notes\n");
}

TEST_CASE("a long body has the boxes that it would have if it were parsed whole", "[ticket]") {
  const std::string part = GENERATE("- [ ] a\n", "    - [x] deep\n", "> 1. [ ] quoted\n",
                                    "\n```\n- [ ] code\n```\n\n- [x] b\n  goes on\n");
  std::string body = "- [ ] top\n  - [ ] middle\n";
  while (body.size() < 200'000) body += part;
  const auto pieces = ticket::boxes_in(body);
  const ticket::Markdown whole(body);
  CHECK(std::equal(
      pieces.begin(), pieces.end(), whole.boxes().begin(), whole.boxes().end(),
      [](const auto& a, const auto& b) { return a.mark == b.mark && a.done == b.done && a.text == b.text; }));
}

}  // namespace tk::test
