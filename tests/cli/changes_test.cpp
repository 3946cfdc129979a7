#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("create writes each dialect's file", "[cli]") {
  Sandbox box;
  box.put("parent");
  box.put("before");
  const Strings flags{
      "[WIP] Title", "-d",     "- one",          "--design", "Two",          "--acceptance=Three",
      "-t=Bug",      "-p1",    "--parent",       "par",      "--blocked-by", "fore",
      "--tags",      "ui, db", "--external-ref", "#12"};
  const std::string body =
      "---\n# [WIP] Title\n\n- one\n\n## Design\n\nTwo\n\n## Acceptance Criteria\n\nThree\n";
  const std::string id = box.create(flags);
  CHECK(id.size() == 11);
  CHECK(
      box.text_at_any_time(id) ==
      "---\nid: " + id +
          "\nschema_version: 1\nblocked-by: [before]\ncreated: TIME\nexternal-ref: \"#12\"\nparent: parent\n"
          "priority: 1\nstatus: open\ntags: [ui, db]\ntype: bug\n" +
          body);
  box.environment["TK_DIALECT"] = "classic";
  const std::string other = box.create(flags);
  CHECK(box.text_at_any_time(other) == "---\nid: " + other +
                                           "\nstatus: open\ndeps: [before]\nlinks: []\ncreated: TIME\ntype: "
                                           "bug\npriority: 1\nassignee: Test User\n"
                                           "external-ref: \"#12\"\nparent: parent\ntags: [ui, db]\n" +
                                           body + "\n");
}

TEST_CASE("a classic ticket needs no title, and takes id_prefix", "[cli]") {
  Sandbox box;
  box.environment["TK_DIALECT"] = "classic";
  box.write(".tk.json", R"({"id_prefix": "web"})");
  const std::string bare = box.create({"-p", "0"});
  CHECK((bare.starts_with("web-") && bare.size() == 8));
  CHECK_HAS(box.text(bare), "# Untitled\n");
}

TEST_CASE("create takes a title that looks like flags", "[cli]") {
  const Sandbox box;
  for (const Strings& words : std::vector<Strings>{{"-h is broken"},
                                                   {"--force fails"},
                                                   {"-all is broken"},
                                                   {"--", "-x"},
                                                   {"[a,b]"},
                                                   {"two", "words"},
                                                   {"++"}}) {
    CHECK_HAS(box.text(box.create(words)), "\n# " + replace_all(ticket::join(words, " "), "-- ", "") + "\n");
  }
}

TEST_CASE("create reads a description from standard input", "[cli]") {
  const Sandbox box;
  const std::string id(ticket::trim(box.ok({"create", "T", "-d", "-"}, {.input = "from\r\nstdin\n"})));
  CHECK(box.text(id).ends_with("# T\n\nfrom\nstdin\n"));
}

TEST_CASE("create refuses bad input", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.put("done", {"closed"});
  box.fails({"create"}, "creating ticket: title is required");
  box.fails({"create", "a\nb"}, "title cannot contain a line break");
  box.fails({"create", "x", "-a", "x\nstatus: closed"}, "assignee cannot contain a line break");
  box.fails({"create", "x", "-d", ""}, "empty value not allowed: --description");
  box.fails({"create", "--assignee=", "x"}, "empty value not allowed: --assignee");
  box.fails({"create", "x", "-d", "-", "--design", "-"}, "only one flag can read standard input");
  box.fails({"create", "x", "-t", "story"}, "invalid type: story");
  box.fails({"create", "x", "-p", "0"}, "invalid priority (must be 1-4)");
  box.fails({"create", "x", "--parent", "zz"}, "parent not found");
  box.fails({"create", "x", "--parent", "done"}, "parent ticket is closed");
  box.fails({"create", "x", "--blocked-by", "zz"}, "blocker not found");
  box.fails({"create", "x", "--blocked-by", "done", "--blocked-by", "don"}, "duplicate blocker");
  box.fails({"create", "x", "-a", std::string(256, 'a')},
            "caching ticket: assignee too long (max 255 chars)");
  box.fails({"create", std::string(70000, 't')}, "caching ticket: entry too large (max 65535 bytes)");
}

TEST_CASE("without the rules a new ticket may have a closed parent", "[cli]") {
  Sandbox box;
  box.put("a");
  box.put("done", {"closed"});
  box.environment["TK_DIALECT"] = "classic";
  CHECK_HAS(box.text(box.create({"x", "--parent", "done"})), "parent: done\n");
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

TEST_CASE("a ticket starts only when it is open and nothing holds it up", "[cli]") {
  const Sandbox box;
  box.put("top");
  box.put("kid", {.extra = "parent: top\n"});
  box.put("late", {.blockers = "[kid]"});
  box.fails({"start", "kid"}, "starting kid: parent ticket must be started first: top\n\nUse --force");
  box.fails({"start", "late"}, "blocked by open blocker: kid");
  CHECK(box.ok({"start", "top"}) == "Started top\n\n" + native("top", {"in_progress"}));
  box.fails({"start", "top"}, "ticket is not open (current status: in_progress)");
}

TEST_CASE("only a started ticket closes, and only a closed one reopens", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.put("b", {"in_progress"});
  box.fails({"close", "a"}, "ticket must be started first");
  box.fails({"reopen", "a"}, "ticket is already open");
  box.fails({"reopen", "b"}, "ticket is not closed");
}

TEST_CASE("a ticket closes once, and after its children", "[cli]") {
  const Sandbox box;
  box.put("top");
  box.put("kid", {.extra = "parent: top\n"});
  box.put("late", {.blockers = "[kid]"});
  box.ok({"start", "top"});
  box.fails({"close", "top"}, "ticket has open children: kid");
  box.ok({"start", "kid"});
  CHECK(box.ok({"close", "kid", "top"}) == "Closed kid\nClosed top\n");
  CHECK_HAS(box.text_at_any_time("top"), "status: closed\nclosed: TIME\n");
  box.fails({"close", "top"}, "ticket is already closed");
}

TEST_CASE("a ticket is reopened after its parent, and gets its bytes back", "[cli]") {
  const Sandbox box;
  box.put("top");
  box.put("kid", {.extra = "parent: top\n"});
  box.put("late", {.blockers = "[kid]"});
  box.ok({"close", "--force", "kid", "top"});
  box.fails({"reopen", "kid"}, "parent ticket is closed: top");
  CHECK(box.ok({"reopen", "top"}) == "Reopened top\n");
  CHECK(box.text("top") == native("top"));
}

TEST_CASE("--force skips the rules", "[cli]") {
  const Sandbox box;
  box.put("top");
  box.put("kid", {.extra = "parent: top\n"});
  box.put("late", {.blockers = "[kid]"});
  CHECK(box.ok({"close", "--force", "late"}) == "Closed late\n");
}

TEST_CASE("with several IDs each failure is named and the rest go through", "[cli]") {
  const Sandbox box;
  box.put("a", {"in_progress"});
  box.put("b");
  box.put("c", {"in_progress"});
  const Outcome outcome = box.run({"close", "a", "b", "zz", "c"});
  CHECK((outcome.code == 1 && outcome.out == "Closed a\nClosed c\n"));
  CHECK_HAS(outcome.err, "closing b: ticket must be started first");
  CHECK_HAS(outcome.err, "ticket not found: zz");
}

TEST_CASE("status follows the rules of the stage that it enters", "[cli]") {
  const Sandbox box;
  box.write(".tk.json", R"({"statuses": {"in_progress": ["review"]}})");
  box.put("a");
  box.fails({"status", "a", "done"}, "ticket must be started first");
  box.fails({"status", "a", "reveiw"}, "invalid status: reveiw\n\nDid you mean review?");
  CHECK(box.ok({"status", "a", "In-Progress"}) == "Updated a -> in_progress\n");
  CHECK(box.ok({"status", "a", "review"}) == "Updated a -> review\n");
  CHECK(box.ok({"close", "a"}) == "Closed a\n");
}

TEST_CASE("a classic ticket can go from any status to any", "[cli]") {
  Sandbox box;
  box.environment["TK_DIALECT"] = "classic";
  box.put_classic("b", {.blockers = "[gone]"});
  CHECK(box.shell("tk close b; tk close b; tk start b; tk status b closed; tk reopen b") ==
        "Updated b -> closed\nUpdated b -> closed\nUpdated b -> in_progress\nUpdated b -> closed\nUpdated b "
        "-> open\n");
  CHECK(box.text("b") == classic("b", {.blockers = "[gone]"}));
}

TEST_CASE("block and dep are one operation, but only dep may be repeated", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  for (const char* id : {"aa", "bb", "cc"}) box.put_text(id, file(id, {}));
  box.put_text("dd", file("dd", {.status = "closed", .blockers = "[gone]"}));
  CHECK(box.ok({"block", "a", "b"}) == "Blocked aa by bb\n");
  CHECK(box.ok({"dep", "b", "c"}) == "Added dependency: bb -> cc\n");
  CHECK(box.text("bb") == file("bb", {.blockers = "[cc]"}));
  CHECK(box.ok({"dep", "aa", "bb"}) == "Dependency already exists\n");
  box.fails({"block", "aa", "bb"}, "ticket is already blocked by: bb");
}

TEST_CASE("a blocker must exist and make no cycle", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  for (const char* id : {"aa", "bb", "cc"}) box.put_text(id, file(id, {}));
  box.put_text("dd", file("dd", {.status = "closed", .blockers = "[gone]"}));
  box.shell("tk block aa bb; tk block bb cc");
  for (const char* command : {"block", "dep"}) {
    box.fails({command, "cc", "aa"}, "blocker cycle detected: cc -> aa -> bb -> cc");
    box.fails({command, "aa", "aa"}, "ticket cannot block itself");
    box.fails({command, "aa", "zz"}, "ticket not found: zz");
    box.fails({command, "aa"}, "blocker ID is required");
  }
}

TEST_CASE("only undep changes the blockers of a closed ticket", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  for (const char* id : {"aa", "bb", "cc"}) box.put_text(id, file(id, {}));
  box.put_text("dd", file("dd", {.status = "closed", .blockers = "[gone]"}));
  box.fails({"block", "dd", "aa"}, "ticket is already closed");
  box.fails({"unblock", "dd", "gone"}, "ticket is already closed");
  box.fails({"unblock", "aa", "cc"}, "ticket is not blocked by: cc");
  CHECK(box.ok({"undep", "dd", "gone"}) == "Removed dependency: dd -/-> gone\n");
}

TEST_CASE("undep of what does not block says so on standard output", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  for (const char* id : {"aa", "bb", "cc"}) box.put_text(id, file(id, {}));
  box.put_text("dd", file("dd", {.status = "closed", .blockers = "[gone]"}));
  const Outcome absent = box.run({"undep", "aa", "cc"});
  CHECK((absent.code == 1 && absent.out == "Dependency not found\n" && absent.err.empty()));
}

TEST_CASE("a blocker that is gone can be removed", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  for (const char* id : {"aa", "bb", "cc"}) box.put_text(id, file(id, {}));
  box.put_text("dd", file("dd", {.status = "closed", .blockers = "[gone]"}));
  box.shell("tk block aa bb; tk block bb cc");
  box.remove(".tickets/bb.md");
  CHECK(box.ok({"unblock", "aa", "bb"}) == "Unblocked aa from bb\n");
}

TEST_CASE("all links are checked before any is written", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  for (const char* id : {"a", "b", "c"}) box.put_text(id, file(id, {}));
  box.put_text("x", "");
  box.fails({"link", "a", "b", "zz"}, "ticket not found: zz");
  box.fails({"link", "a", "b", "x"}, "parsing .tickets/x.md");
  box.fails({"link", "a", "a"}, "linked to itself");
}

TEST_CASE("links are made and removed at both ends", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  for (const char* id : {"a", "b", "c"}) box.put_text(id, file(id, {}));
  box.put_text("x", "");
  CHECK(box.ok({"link", "a", "b"}) == "Added 2 link(s) between 2 tickets\n");
  CHECK(box.ok({"link", "a", "b", "c"}) == "Added 4 link(s) between 3 tickets\n");
  CHECK(box.ok({"link", "c", "a"}) == "All links already exist\n");
  CHECK(box.shell("tk unlink a b; tk unlink c a; tk unlink a b || echo $?") ==
        "Removed link: a <-> b\nRemoved link: c <-> a\nLink not found\n1\n");
  CHECK(box.text("a") == file("a", {}));
}

TEST_CASE("notes come from arguments or standard input", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  box.put_text("a", file("a", {}));
  CHECK(box.ok({"add-note", "a", "try", "-c", "--now"}) == "Note added to a\n");
  box.ok({"add-note", "a"}, {.input = "two\nlines\n"});
  CHECK(box.text_at_any_time("a").ends_with(
      "# About a\n\n## Notes\n\n**TIME**\n\ntry -c --now\n\n**TIME**\n\ntwo\nlines\n"));
  box.fails({"add-note", "a"}, "no note provided");
}

TEST_CASE("flags within the prose of a note are text", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  box.put_text("a", file("a", {}));
  box.ok({"add-note", "a", "use", "--verify", "--", "or", "--help"});
  CHECK(box.text("a").ends_with("\nuse --verify -- or --help\n"));
  box.ok({"add-note", "a", "all quoted", "--no-cache"});
  CHECK(box.text("a").ends_with("\nall quoted\n"));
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

TEST_CASE("delete names those who refer to a ticket, even by an edit in place", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  for (const char* id : {"a", "b", "c"}) box.put_text(id, file(id, {}));
  box.ok({"link", "a", "c"});
  box.put_text("b", file("b", {.blockers = "[a]", .extra = "parent: a\n"}));
  box.fails({"delete", "a"}, "ticket is referred to by: b, c");
  CHECK(box.ok({"delete", "a", "--force"}) == "Deleted a\n");
  CHECK((box.tickets() == std::map<std::string, std::string>{{"b", file("b", {})}, {"c", file("c", {})}}));
}

TEST_CASE("claim takes the first ticket that its file says is ready", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  box.put_text("a", file("a", {.priority = "3", .type = "bug"}));
  box.put_text("b", file("b", {.priority = "1", .type = "bug"}));
  box.put_text("c", file("c", {.priority = "1", .type = "bug", .blockers = "[a]"}));
  box.put_text("d", file("d", {.priority = "1"}));
  box.ok({"ls"});
  box.put_text("b", file("b", {.status = "in_progress", .priority = "1", .type = "bug"}));
  CHECK(box.ok({"claim", "--type", "bug", "--as", "ana"}) == "a\n");
  CHECK(box.text("a") == file("a", {"in_progress", "3", "bug", "[]", "assignee: ana\n"}));
  box.fails({"claim", "--type", "bug"}, "no tickets ready for pickup");
}

TEST_CASE("repair drops only blockers that are IDs and have no file", "[cli]") {
  const Sandbox box;
  box.put("a", {.blockers = "[gone, broken, not an id, lost]"});
  box.put_text("broken", "");
  CHECK(box.ok({"repair", "a", "--dry-run"}) ==
        "Would remove stale blocker: gone\nWould remove stale blocker: lost\n");
  const Outcome all = box.run({"repair", "--all"});
  CHECK(all.out == "Removed stale blocker: gone\nRemoved stale blocker: lost\nRepaired a\n");
  CHECK_HAS(all.err, "parsing .tickets/broken.md");
  CHECK(box.text("a") == native("a", {.blockers = "[broken, not an id]"}));
  CHECK(box.ok({"repair", "a"}) == "Nothing to repair\n");
  box.fails({"repair"}, "ticket ID is required");
}

}  // namespace tk::test
