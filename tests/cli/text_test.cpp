#include "support/sandbox.hpp"
#include "tk/ticket/encoding.hpp"

namespace tk::test {

TEST_CASE("a reason for closing is kept as a note, however it is given", "[cli]") {
  const Sandbox box;
  box.put_classic("a1");
  box.put_classic("b 2");
  Strings command =
      GENERATE(Strings{"works for me"}, Strings{"--reason", "works for me"}, Strings{"-r", "works for me"},
               Strings{"-m", "works for me"}, Strings{"--reason=-"});
  command.insert(command.begin(), {"close", "a1", "b 2"});
  CHECK(box.ok(command, {.input = "works for me\n"}) == "Updated a1 -> closed\nUpdated b 2 -> closed\n");
  for (const char* id : {"a1", "b 2"}) CHECK(box.text(id).ends_with("Z**\n\nworks for me\n"));
}

TEST_CASE("a repeated flag keeps every text", "[cli]") {
  const Sandbox box;
  const std::string id = box.create({"T", "-d", "one", "--design", "a", "-d", "two", "--acceptance", "x",
                                     "--design", "b", "--acceptance", "y"});
  CHECK(box.text(id).ends_with(
      "# T\n\none\n\ntwo\n\n## Design\n\na\n\nb\n\n## Acceptance Criteria\n\nx\n\ny\n"));
}

TEST_CASE("a note of - is standard input", "[cli]") {
  const Sandbox box;
  const std::string id = box.create({"T"});
  box.ok({"add-note", id, "-"}, {.input = "piped\n"});
  CHECK(box.text(id).ends_with("Z**\n\npiped\n"));
}

TEST_CASE("only one text can come from standard input", "[cli]") {
  const Sandbox box;
  box.fails({"create", "T", "-d", "-", "-d", "-"}, "only one flag can read standard input");
}

TEST_CASE("notes stay whole and in their section, and their headings are not the title", "[cli]") {
  const Sandbox box;
  box.put_text("a", "---\nid: a\ntitle: Real\nstatus: open\n---\n\n## Notes\n\nold\n\n## Links\n\nnone\n");
  box.ok({"add-note", "a"}, {.input = "# Readings\n\n## Proxy\n\n```\n# code\n```\n"});
  box.ok({"add-note", "a", "second"});
  CHECK(box.ok({"ls", "--field", "title"}) == "Real\n");
  CHECK(box.shell("grep -v '^[*]' .tickets/a.md")
            .ends_with(
                "old\n\n\n # Readings\n\n ## Proxy\n\n```\n# code\n```\n\n\nsecond\n\n## Links\n\nnone\n"));
}

TEST_CASE("a title is found, and changed, in each form that Markdown has", "[cli]") {
  const Sandbox box;
  const std::string form = GENERATE("Learn C#\n===", "\nLearn C#  \r\n========\r", "# Learn C# ##",
                                    "  # Learn C#", "#\u00a0Learn C#");
  box.put_text("a", replace_all(native("a", {.body = "\nText\n\n# Later\n"}), "# About a", form));
  CHECK(box.ok({"ls", "--field", "title"}) == "Learn C#\n");
  for (const std::string title : {"Plain", "Ends in #", "# Starts with one"}) {
    box.ok({"update", "a", "--title", title});
    CHECK(box.ok({"ls", "--field", "title"}) == title + "\n");
  }
  const std::string id = box.create({"Issue #"});
  CHECK_HAS(box.ok({"ls"}), id + " [open] - Issue #\n");
}

TEST_CASE("a new body keeps the notes and never brings a second frontmatter", "[cli]") {
  const Sandbox box;
  const std::string notes = "\n## Notes\n\n**2026-03-01T10:00:00Z**\n\nkeep me\n";
  box.put("a", {.body = "\nOld\n" + notes});
  box.ok({"update", "a", "--body-file", "-"}, {.input = "Fresh\n"});
  CHECK(box.text("a") == native("a", {.body = "\nFresh\n" + notes}));
  box.ok({"update", "a", "--body-file", "-"}, {.input = replace_all(box.text("a"), "keep me", "own")});
  CHECK(box.text("a") == native("a", {.body = "\nFresh\n" + replace_all(notes, "keep me", "own")}));
  const Outcome outcome =
      box.run({"update", "a", "--body-file", "-"}, {.input = native("a", {.priority = "1"})});
  CHECK(outcome.err == "note: only the body was taken, and not the frontmatter's priority\n");
}

TEST_CASE("each section flag of update replaces its own section", "[cli]") {
  const Sandbox box;
  const std::string ending = GENERATE("\n", "\r\n");
  const auto file = [&](const std::string& body) {
    return replace_all(native("a", {.body = body}), "\n", ending);
  };
  box.put_text("a", file("\nOld\n\n## Mine\n\nstays\n\n## Notes\n\nn\n"));
  box.ok({"update", "a", "--acceptance", "A", "--design", "D", "-d", "New\n\n## Steps\n\n1"});
  box.ok({"update", "a", "--design", "D2", "-d", "Newer\n\n## Steps\n\n2"});
  CHECK(box.text("a") == file("\nNewer\n\n## Steps\n\n2\n\n## Mine\n\nstays\n\n## Design\n\nD2\n\n## "
                              "Acceptance Criteria\n\nA\n\n## Notes\n\nn\n"));
  box.put_text("b", "---\nstatus: open\ntitle: Real\n---\n");
  box.ok({"update", "b", "-d", "# Not the title"});
  CHECK(box.ok({"ls", "--field", "title"}) == "About a\nReal\n");
}

TEST_CASE("a file in another code page is named, and its bytes never change", "[cli]") {
  const Sandbox box;
  // "Login timeout" or "login" in GBK, cp1251, cp932 (kanji, then katakana) and cp949.
  const std::string title =
      GENERATE("\xb5\xc7\xc2\xbc\xb3\xac\xca\xb1", "\xc2\xf5\xee\xe4", "\x8e\x9e\x8a\xd4\x90\xd8\x82\xea",
               "\x83\x8d\x83\x4f\x83\x43\x83\x93", "\xb7\xce\xb1\xd7\xc0\xce");
  box.put_classic("a", {.title = title});
  const Outcome listed = box.run({"ls"});
  CHECK(listed.code == 0);
  CHECK_HAS(listed.err, "a.md: doubtful encoding: not UTF-8, and not Western text (line 10)");
  box.fails({"add-note", "a", "已修复"}, "encoding is doubtful");
  box.fails({"add-note", "a", "déjà"}, "encoding is doubtful");
  box.fails({"create", title}, "doubtful encoding");
  box.fails({"create", "T", "-d", "-"}, "doubtful encoding", {.input = title});
  box.ok({"close", "a"});
  const std::string closed = classic("a", {.status = "closed", .title = title});
  CHECK(box.text("a") == closed);
  box.shell("tk export >all; rm .tickets/a.md; tk import all");
  CHECK(box.text("a") == closed);
  box.put_classic("a", {.body = std::string(2000, '\n') + title});
  CHECK_HAS(box.run({"check"}).out, "a.md:2011: doubtful encoding");
}

TEST_CASE("Western text in Windows-1252 is read in silence", "[cli]") {
  const Sandbox box;
  const std::string title = "Größe äöüß ÆØÅ, créée « été »…” ¿Qué? ações þýðing 5€ ½°C ±2° ——— ¹²³ Ça";
  box.put_text("a", ticket::encode({classic("a", {.title = title}), {ticket::Charset::windows_1252}}));
  CHECK(box.ok({"ls", "--field", "title"}) == title + "\n");
}

TEST_CASE("endless input is refused as too large", "[cli]") {
  const Sandbox box;
  box.put("a");
  for (const char* command :
       {"add-note a", "create T -d -", "update a --body-file /dev/stdin", "-c /dev/stdin ls"})
    CHECK_HAS(box.shell(text_of("! yes | tk {} 2>&1", command)), "too large (max ");
  box.shell("dd if=/dev/null of=huge bs=1048576 seek=513");
  box.fails({"import", "huge"}, "too large (max 512 MiB)");
  CHECK(box.tickets() == std::map<std::string, std::string>{{"a", native("a")}});
}

}  // namespace tk::test
