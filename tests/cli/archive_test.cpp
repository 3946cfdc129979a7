#include "support/rig.hpp"

namespace tk::test {

namespace {

void put_old_new_and_next(const Sandbox& box, FileMaker file) {
  box.put_text("old", file("old", {.status = "closed", .extra = "closed: 2020-01-01\n", .body = "zebra\n"}));
  box.put_text("new", file("new", {.status = "closed", .extra = "closed: 2099-01-01\n"}));
  box.put_text("next", file("next", {.blockers = "[old]"}));
}

}  // namespace

TEST_CASE("archive moves finished tickets, and with --dry-run says which", "[cli]") {
  const Sandbox box;
  put_old_new_and_next(box, GENERATE(native, classic));
  box.fails({"archive", "next"}, "ticket is not closed");
  box.fails({"archive", "--closed-before", "whenever"}, "invalid date");
  CHECK(box.ok({"archive", "--closed-before", "30d", "--dry-run"}) == "Would archive old\n");
  CHECK(box.ok({"archive", "--closed-before", "30d"}) == "Archived old\n");
}

TEST_CASE("an archived ticket leaves the lists, and can still be found", "[cli]") {
  const Sandbox box;
  put_old_new_and_next(box, GENERATE(native, classic));
  const std::string old = box.text("old");
  box.ok({"archive", "old"});
  CHECK((box.text("archive/old") == old && box.ids() == Strings{"new", "next"} &&
         box.ids({"ready"}) == Strings{"next"}));
  CHECK((box.run({"search", "zebra"}).out.empty() &&
         box.ids({"search", "zebra", "--archived"}) == Strings{"old"}));
  box.fails({"archive", "old"}, "already archived");
}

TEST_CASE("an archived ticket can be changed there, and comes back when it is reopened", "[cli]") {
  const Sandbox box;
  put_old_new_and_next(box, GENERATE(native, classic));
  box.ok({"archive", "old"});
  box.ok({"add-note", "old", "still archived"});
  CHECK_HAS(box.text("archive/old"), "still archived");
  CHECK(box.ids({"closed", "--archived"}) == Strings{"old"});
  box.ok({"reopen", "old"});
  CHECK((box.ids({"blocked"}) == Strings{"next"} && !box.exists(".tickets/archive/old.md")));
}

TEST_CASE("a name in both places is never overwritten, and fails check", "[cli]") {
  const Sandbox box;
  box.put("a", {"closed"});
  box.put_text("archive/a", native("a", {.status = "closed", .title = "Other"}));
  box.fails({"archive", "a"}, "a file of that name is there already");
  CHECK_HAS(box.run({"check", "--json"}).out, R"("kind":"duplicate")");
}

TEST_CASE("a crash at any step leaves a ticket in exactly one place", "[faults]") {
  const bool archiving = GENERATE(true, false);
  for (std::size_t step = 0;; ++step) {
    Rig rig;
    rig.put_text(archiving ? "a" : "archive/a", native("a", {"closed"}));
    rig.listing();
    std::size_t count = 0;
    rig.on_call = [&](const Call&) { return count++ < step ? 0 : EIO; };
    const Outcome outcome = rig.tk({archiving ? "archive" : "reopen", "a"});
    rig.on_call = {};
    INFO("step " << step);
    const bool is_archived = rig.exists(".tickets/archive/a.md");
    REQUIRE(is_archived != rig.exists(".tickets/a.md"));
    CHECK(rig.listing({"--count"}) == (is_archived ? "0\n" : "1\n"));
    if (outcome.code == 0) CHECK(is_archived == archiving);
    if (count <= step) break;
  }
}

TEST_CASE("archived tickets export and import whole, and their IDs stay taken", "[cli]") {
  const Sandbox box;
  box.put("a", {"closed"});
  box.put("b");
  box.shell("tk archive a; tk export >all; rm -r .tickets; tk import all");
  CHECK((box.text("archive/a") == native("a", {"closed"}) && box.ids() == Strings{"b"}));
  CHECK(box.run({"import", "-"}, {.input = R"({"id":"a","title":"Again"})"}).out == "Imported 0 tickets\n");
}

TEST_CASE("archived tickets merge by field, keep their history, and count as finished elsewhere", "[git]") {
  const Sandbox box;
  box.put("a");
  box.put("b");
  box.commit_all();
  box.diverge("tk update a -p 1", "tk close --force a; tk archive a");
  box.shell("git worktree add -q ../side other");
  CHECK(box.ids({"ready", "--unclaimed"}) == Strings{"b"});
  CHECK(box.shell("git merge -q --no-edit other >&2; tk ls --archived --field id,status,priority") ==
        "a\tclosed\t1\n");
  const std::string story = box.ok({"log", "a"});
  for (const char* part : {"a archived\n", "a status: open -> closed\n", "a priority: 2 -> 1\n", "a created"})
    CHECK_HAS(story, part);
  CHECK_FALSE(contains(story, "deleted"));
  CHECK(story.find("a created") == story.rfind("a created"));
}

TEST_CASE("check tells of what a merge can leave in the archive", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.write(".tickets/archive/b.md", native("b"));
  const Outcome warned = box.run({"check"});
  CHECK(warned.code == 0);
  CHECK_HAS(warned.err, "archive/b.md:1: ");
  box.ok({"reopen", "--force", "b"});
  CHECK(box.ids() == Strings{"a", "b"});
  box.write(".tickets/archive/c.md",
            native("c", {.extra = "<<<<<<< ours\nx: 1\n=======\nx: 2\n>>>>>>> theirs\n"}));
  const Outcome failed = box.run({"check"});
  CHECK(failed.code == 1);
  CHECK(failed.out.starts_with(".tickets/archive/c.md:"));
}

TEST_CASE("archiving changes no answer about another ticket", "[cli]") {
  const Sandbox box;
  box.put_classic("epic", {"in_progress"});
  box.put_classic("done", {.status = "closed", .type = "spike", .extra = "parent: epic\n"});
  box.put_classic("deep", {.extra = "parent: done\n"});
  box.put_classic("ring", {.blockers = "[gone]"});
  box.put_classic("gone",
                  {.status = "closed", .priority = "7", .blockers = "[ring]", .extra = "parent: lost\n"});
  const Strings command =
      GENERATE(Strings{"show", "epic", "--json"}, Strings{"show", "epic"}, Strings{"ready"},
               Strings{"tree", "epic", "--unfinished"}, Strings{"ready", "--type", "spike"},
               Strings{"ready", "-p", "7"}, Strings{"ready", "--parent", "lost"}, Strings{"delete", "ring"});
  const Outcome before = box.run(command);
  box.ok({"archive", "done", "gone"});
  const Outcome after = box.run(command);
  CHECK(std::tie(after.code, after.out, after.err) == std::tie(before.code, before.out, before.err));
  CHECK_HAS(box.ok({"tree", "epic"}), "About epic (1/1 closed)\n└── deep");
  CHECK_HAS(box.run({"check"}).out, "blocker cycle: gone -> ring -> gone");
}

TEST_CASE("a directory whose tickets are all archived keeps its dialect", "[cli]") {
  const Sandbox box;
  box.put_classic("mp-aaaa", {"closed"});
  box.ok({"archive", "mp-aaaa"});
  CHECK_HAS(box.ok({"print-config"}), "dialect=classic");
}

TEST_CASE("delete --force takes references out of archived tickets too", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.put("b", {.status = "closed", .blockers = "[a]"});
  box.ok({"archive", "b"});
  box.fails({"delete", "a"}, "ticket is referred to by: b");
  box.ok({"delete", "a", "--force"});
  CHECK(box.tickets() == std::map<std::string, std::string>{{"archive/b", native("b", {"closed"})}});
}

TEST_CASE("a search that matches only archived tickets says so", "[cli]") {
  const Sandbox box;
  box.put("old", {.status = "closed", .body = "A zebra\n"});
  box.ok({"archive", "old"});
  const Outcome outcome = box.run({"search", "zebra", "--json"});
  CHECK((outcome.code == 0 && outcome.out == "[]\n"));
  CHECK(outcome.err == "note: only archived tickets match (1); --archived lists them\n");
  CHECK(box.ok({"search", "zebra", "--type", "bug"}).empty());
}

TEST_CASE("a ticket that is refused halfway is left as it was, and the others go through", "[cli]") {
  const Sandbox box;
  box.write("real.md", native("link", {"closed"}));
  box.put("archive/plain", {"closed"});
  box.shell("ln -s ../../real.md .tickets/archive/link.md");
  const Outcome outcome = box.run({"reopen", "link", "plain", "--json"});
  CHECK(outcome.code == 1);
  CHECK_HAS(outcome.err, "reopening link: the ticket is a symbolic link");
  CHECK(box.read("real.md") == native("link", {"closed"}));
  CHECK((box.ids() == Strings{"plain"} && !contains(outcome.out, "link")));
}

TEST_CASE("a name that the archive has already stops only its own ticket, in a dry run too", "[cli]") {
  const Sandbox box;
  for (const char* name : {"a", "b", "archive/a"}) box.put(name, {"closed"});
  CHECK(box.run({"archive", "a", "b", "--dry-run"}).out == "Would archive b\n");
  CHECK(box.run({"archive", "a", "b"}).out == "Archived b\n");
  CHECK(box.ids() == Strings{"a"});
}

TEST_CASE("the archive costs a listing nothing unless it refers to it", "[cli]") {
  Rig rig;
  rig.put("a");
  rig.put("b", {.blockers = "[a]"});
  rig.put_text("archive/c", native("c", {"closed"}));
  rig.listing();
  CHECK(rig.tk({"ready"}).out == "a  [P2][open] - About a\n");
  CHECK(rig.count(Op::status, "archive") + rig.count(Op::open, "archive") == 0);
}

}  // namespace tk::test
