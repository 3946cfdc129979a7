#include "support/rig.hpp"

namespace tk::test {

TEST_CASE("a word after the first ID selects only the random part of an ID", "[cli]") {
  const Sandbox box;
  for (const char* id : {"mp-a1", "mp-bbbb", "mp-book", "sl-qbxu", "sl-5c46", "fix-done-banner", "fix-typo",
                         "mp-done", "login"})
    box.put_classic(id);
  const Outcome outcome = box.run({"close", "mp-a1", "done", "banner", "typo", "ok", "fix"});
  CHECK(outcome.code == 1);
  CHECK_HAS(outcome.err, "ticket not found: banner\n\nIf you mean fix-done-banner, type its whole ID.");
  CHECK(box.ids({"closed"}) == Strings{"mp-a1"});
  box.fails({"link", "mp-a1", "banner"}, "ticket not found");
  box.ok({"close", "a1", "bbbb", "qbxu", "5c4", "login"});
  box.ok({"close", "banner"});
  CHECK(box.ids({"ls", "--status", "open"}) == Strings{"fix-typo", "mp-book", "mp-done"});
}

TEST_CASE("a command that writes never cuts a number short", "[cli]") {
  const Sandbox box;
  const auto [id, typed] = GENERATE(table<std::string, std::string>({{"gh-12", "gh-1"},
                                                                     {"gh-12", "1"},
                                                                     {"gh-12", "2"},
                                                                     {"gh-1.2", "gh-1"},
                                                                     {"gh-1a2", "gh-1"},
                                                                     {"xgh-1", "gh-1"},
                                                                     {"GH-12", "gh-1"},
                                                                     {"t12", "t1"},
                                                                     {"012-login", "01"}}));
  box.put_classic(id);
  box.put_classic("other", {.blockers = "[" + id + "]"});
  for (const char* command : {"delete", "close", "edit"}) box.fails({command, typed}, "ticket not found");
  box.fails({"unblock", "other", typed}, "not blocked by");
  CHECK_HAS(box.ok({"show", typed}), "About " + id);
}

TEST_CASE("a whole number, a part of a random ID and another letter case all match", "[cli]") {
  const Sandbox box;
  for (const char* id : {"gh-12", "gh-123", "mp-5c46", "PROJ-1", "PROJ-10", "Éte-x", "d5dbw00g3k12"})
    box.put_classic(id);
  for (const auto& [typed, id] : std::map<std::string, std::string>{{"12", "gh-12"},
                                                                    {"5c4", "mp-5c46"},
                                                                    {"5C46", "mp-5c46"},
                                                                    {"proj-1", "PROJ-1"},
                                                                    {"éte", "Éte-x"},
                                                                    {"g3k1", "d5dbw00g3k12"}}) {
    if (typed == "12")
      box.fails({"start", typed}, "ambiguous ID '12' matches multiple tickets: d5dbw00g3k12, gh-12\n");
    if (typed != "12") CHECK(box.ok({"start", typed}) == "Updated " + id + " -> in_progress\n");
  }
}

TEST_CASE("a reference leads into the archive, to a slug and to another letter case", "[cli]") {
  const Sandbox box;
  const auto write = GENERATE(native, classic);
  const std::string file = GENERATE("archive/mp-1", "mp-1-some-slug", "archive/mp-1-some-slug", "MP-1",
                                    "mp-1-and-a-slug-too-long-for-the-cache");
  const std::string name = file.substr(file.find('/') + 1);
  box.put_text(file, write(file == "MP-1" ? file : "mp-1", {.status = "closed", .title = "Target"}));
  box.put_text("mp-2", write("mp-2", {.blockers = "[mp-1]"}));
  box.put_text("mp-3", write("mp-3", {.status = "closed", .extra = "parent: mp-1\n"}));
  box.run({"ls"});
  CHECK(box.ids({"ready"}) == Strings{"mp-2"});
  CHECK(box.ok({"repair", "--all"}) == "Nothing to repair\n");
  CHECK_HAS(box.ok({"show", "mp-1"}), "# Target\n");
  CHECK_HAS(box.ok({"show", "mp-1"}, {.columns = 80}), "Children");
  CHECK(box.ids({"ls", "--parent", "mp-1"}) == Strings{"mp-3"});
  CHECK_HAS(box.ok({"dep", "tree", "mp-2"}), "└── " + name + " [closed] Target");
  CHECK(box.ok({"dep", "mp-2", name}) == "Dependency already exists\n");
  CHECK(box.ids().size() == (file.starts_with("archive") ? 2 : 3));
  if (file.size() < 30) box.ok({"check"});
  box.fails({"dep", "mp-1", "mp-2"}, "blocker cycle detected");
  box.fails({"delete", "mp-1"}, "referred to by: mp-2, mp-3");
  box.ok({"start", "mp-2"});
}

TEST_CASE("where the file system ignores case, a ticket has one spelling", "[cli]") {
  Rig rig;
  rig.ignores_case = true;
  rig.put("PROJ-1");
  rig.put("PROJ-2");
  CHECK(rig.tk({"start", "proj-1"}).out.starts_with("Started PROJ-1\n"));
  CHECK(rig.tk({"block", "proj-2", "proj-1"}).out == "Blocked PROJ-2 by PROJ-1\n");
  rig.tk({"show", "proj-2"});
  CHECK(rig.listing({"--field", "id"}) == "PROJ-1\nPROJ-2\n");
  rig.rename(".tickets/PROJ-2.md", ".tickets/Proj-2.md");
  CHECK(rig.listing({"--field", "id"}) == "PROJ-1\nProj-2\n");
}

TEST_CASE("show opens the ticket that close closes", "[cli]") {
  const Sandbox box;
  for (const char* id : {"gh-358", "gh-1358", "gh-3580"}) box.put(id);
  CHECK(box.ok({"show", "358"}) == box.text("gh-358"));
  CHECK(box.ok({"close", "--force", "358"}) == "Closed gh-358\n");
  CHECK(box.ok({"show", "135"}) == box.text("gh-1358"));
}

TEST_CASE("an unknown ID offers the tickets whose titles match, and acts on none", "[cli]") {
  const Sandbox box;
  box.put("a1", {.title = "Fix the Footer"});
  box.put("b2", {.title = "Fix the header"});
  const Strings command =
      GENERATE(Strings{"show", "footer"}, Strings{"start", "fix footer"}, Strings{"block", "b2", "FOOT"});
  box.fails(command, "not found");
  CHECK(box.run(command).err.ends_with("title of:\n  a1  Fix the Footer\n"));
}

TEST_CASE("a terminal marks the shortest part of an ID that a write would take", "[cli]") {
  const Sandbox box;
  for (const char* id : {"web-4k2x", "web-4k2y", "web-7k2y", "gh-12", "gh-123", "gh"}) box.put(id);
  box.write(".tickets/archive/x.md", native("x", {.status = "closed"}));
  const std::string shown = box.ok({GENERATE("ls", "ready", "tree", "board", "prime")}, {.columns = 100});
  for (const std::string part : {"2x", "4k2y", "7", "12", "123", "gh"})
    CHECK_HAS(shown, "\x1b[1;4;36m" + part + "\x1b[0m");
  CHECK(box.ok({"update", "2x", "4k2y", "7", "12", "-p", "1"}) ==
        "Updated web-4k2x\nUpdated web-4k2y\nUpdated web-7k2y\nUpdated gh-12\n");
}

TEST_CASE("an ambiguous ID lists titles", "[cli]") {
  const Sandbox box;
  box.put("ab");
  box.put("ac");
  box.fails({"show", "a"}, "\n  ab  About ab\n  ac  About ac\n");
}

TEST_CASE("an ID is matched exactly, else as part of just one", "[cli]") {
  const Sandbox box;
  for (const char* id : {"ab", "ab.1", "x-null3"}) box.put(id);
  box.write("outside.md", native("outside"));
  CHECK(box.ok({"show", " ab\n"}) == native("ab"));
  CHECK(box.ok({"show", "b.1"}) == native("ab.1"));
  for (const char* command : {"show", "start"}) {
    box.fails({command, "b"}, "ambiguous ID 'b' matches multiple tickets: ab.1, ab");
    for (const char* id : {"", "null", "../outside", "zz"})
      box.fails({command, id}, text_of("ticket not found: {}", id));
    box.fails({command}, "ticket ID is required");
  }
}

}  // namespace tk::test
