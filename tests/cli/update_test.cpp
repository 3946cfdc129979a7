#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("setting a field mends a ticket that lacks it or has it wrong", "[cli]") {
  const Sandbox box;
  const auto [from, to, command] = GENERATE(table<std::string, std::string, Strings>({
      {"status: open\n", "", {"start", "a"}},
      {"status: open", "status: later", {"status", "a", "open"}},
      {"priority: 2", "priority: 9", {"update", "a", "-p", "1"}},
      {"type: task\n", "", {"update", "a", "-t", "bug"}},
      {"2026-02-01T09:00:00Z", "soon", {"update", "a", "--set", "created=2026-01-01"}},
      {"# About a\n", "", {"update", "a", "--title", "T"}},
  }));
  box.put_text("a", replace_all(native("a"), from, to));
  box.fails({"add-note", "a", "this does not mend it"}, "parsing .tickets/a.md: ");
  box.ok(command);
  CHECK(box.ids() == Strings{"a"});
}

TEST_CASE("update changes fields and the body", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  box.put_text("a", file("a", {.extra = "assignee: ana\nold: 1\ntags: [x]\n", .body = "\nOld\n"}));
  box.put_text("b", file("b", {}));
  CHECK(box.ok({"update",
                "a",
                "--title",
                "New",
                "-p",
                "1",
                "-t",
                "bug",
                "-a",
                "",
                "--parent",
                "b",
                "--external-ref",
                "7",
                "--add-tag",
                "w,z",
                "--remove-tag",
                "x",
                "--set",
                "sprint=7",
                "--set",
                "why=a: b",
                "--unset",
                "old",
                "--body-file",
                "-"},
               {.input = "Text\n"}) == "Updated a\n");
  CHECK(box.text("a") ==
        file("a", {"open", "1", "bug", "[]",
                   std::string("tags: [w, z]\nsprint: 7\nwhy: \"a: b\"\nparent: b\nexternal-ref: ") +
                       (file == &classic ? "7\n" : "\"7\"\n"),
                   "New", "\nText\n"}));
}

TEST_CASE("update refuses bad input, and changes nothing", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  box.put_text("a", file("a", {.extra = "assignee: ana\nold: 1\ntags: [x]\n", .body = "\nOld\n"}));
  box.put_text("b", file("b", {}));
  box.ok({"update", "a", "--parent", "b"});
  box.fails({"update", "b", "--parent", "a"}, "parent cycle detected: b -> a -> b");
  box.fails({"update", "a"}, "nothing to update");
  box.fails({"update", "a", "--title", "Other", "-p", "9"}, "invalid priority");
  box.fails({"update", "a", "--body-file", "-"}, "body cannot be empty");
  box.fails({"update", "a", "--body-file", "absent"}, "reading absent: no such file");
  box.fails({"update", "a", "--set", "Status=closed"}, "Use `tk status`");
  box.fails({"update", "a", "--set", "a: b=c"}, "invalid key");
  box.fails({"update", "a", "--set", "a=1\nb: 2"}, "line break");
  box.fails({"update", "a", "--set", "created=03/04/2026"}, "ambiguous date");
  box.fails({"update", "a", "--unset", "id"}, "id cannot be changed");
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

}  // namespace tk::test
