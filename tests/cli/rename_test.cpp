#include "support/rig.hpp"
#include "tk/ticket/merging/identity.hpp"

namespace tk::test {

TEST_CASE("rename changes the file, its id and every reference, and nothing else", "[cli]") {
  const Sandbox box;
  box.put("old", {.extra = "links: [b]\n"});
  box.put("b", {.blockers = "[c, 'OLD', d]  # why", .extra = "links:\n  - old\n"});
  box.put_classic("d", {.extra = "parent: old\n"});
  box.write(".tickets/archive/c.md", native("c", {.status = "closed", .blockers = "[old]"}));
  box.shell("chmod 600 .tickets/old.md");
  const auto before = box.tickets();
  CHECK(box.ok({"rename", "old", "new"}) == "Renamed old -> new\n");
  CHECK(box.text("new") == replace_all(replace_all(before.at("old"), "id: old", "id: new"), "links: [b]\n",
                                       "links: [b]\nrenamed-from: [old]\n"));
  for (const char* id : {"b", "d", "archive/c"})
    CHECK(box.text(id) == replace_all(replace_all(before.at(id), "OLD", "new"), "old", "new"));
  CHECK_FALSE(box.exists(".tickets/old.md"));
  CHECK(box.shell("ls -l .tickets/new.md").starts_with("-rw-------"));
}

TEST_CASE("a renamed ticket stays in the archive", "[cli]") {
  const Sandbox box;
  box.write(".tickets/archive/a.md", native("a", {.status = "closed"}));
  CHECK_HAS(box.ok({"rename", "a", "b", "--json"}), R"("id":"b")");
  CHECK(box.ids({"ls", "--archived"}) == Strings{"b"});
}

TEST_CASE("rename refuses an ID that is taken or unfit", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.put("b");
  box.write(".tickets/archive/c.md", native("c", {.status = "closed"}));
  for (const char* id : {"b", "B", "c"}) box.fails({"rename", "a", id}, "already taken");
  box.fails({"rename", "a", "a"}, "has that ID already");
  box.fails({"rename", "a", "../x"}, "invalid ID");
  box.fails({"rename", "nothing", "b"}, "not found");
}

TEST_CASE("rename completes itself after a failure at any step", "[cli]") {
  for (int step = 0; step < 4; ++step) {
    Rig rig;
    rig.put("a");
    rig.put("b", {.blockers = "[a]"});
    rig.put("c", {.extra = "parent: a\n"});
    int left = step;
    rig.on_call = [&](const Call& call) {
      return (call.op == Op::rename || call.op == Op::remove) && call.name.ends_with(".md") && left-- <= 0
                 ? EIO
                 : 0;
    };
    CHECK(rig.tk({"rename", "a", "z"}).code == 1);
    rig.on_call = {};
    CHECK(rig.tk({"rename", "a", "z"}).code == 0);
    CHECK(rig.listing({"--field", "id,blocked_by,parent"}) == "b\tz\t\nc\t\tz\nz\t\t\n");
  }
}

TEST_CASE("rename mends references that arrive later", "[cli]") {
  const Sandbox box;
  box.put("a-new");
  box.put("b", {.blockers = "[a]"});
  box.ok({"rename", "a", "a-new"});
  CHECK_HAS(box.text("b"), "[a-new]");
}

TEST_CASE("log follows a ticket through its renames, committed or not", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.put("other");
  box.commit_all();
  box.shell(
      "tk update a -p 1; git commit -qam Raise; tk rename a b; tk delete other; git add -A; git commit -qm "
      "Move; tk rename b c; tk add-note c Hi");
  CHECK(box.shell("tk log c | grep '^ '") ==
        "  c id: b -> c\n  c note: Hi\n  b id: a -> b\n  a priority: 2 -> 1\n  a created: About a (task, P2, "
        "open)\n");
  CHECK(box.shell("tk log c -n 2 --json | jq length") == "2\n");
}

TEST_CASE("a rename on one branch merges with a change on another", "[cli]") {
  const Sandbox box;
  box.put("old");
  box.commit_all();
  box.diverge("tk update old -a bob", "tk rename old new");
  box.shell(GENERATE("git merge -q --no-edit other", "git rebase -q other"));
  CHECK(box.ok({"ls", "--field", "id,assignee"}) == "new\tbob\n");
  box.ok({"check"});
}

TEST_CASE("rename makes no ticket its own blocker", "[cli]") {
  const Sandbox box;
  box.put("b", {.blockers = "[a]"});
  box.fails({"rename", "a", "b"}, "cannot name itself");
}

TEST_CASE("rename puts no ticket over a cache limit, and can bring one under it", "[cli]") {
  const Sandbox box;
  const std::string too_long(30, 'x');
  box.put("a");
  box.fails({"rename", "a", too_long}, "filename too long");
  box.put(too_long);
  CHECK(box.run({"rename", too_long, "b"}).code == 0);
  CHECK(box.ids() == Strings{"a", "b"});
}

TEST_CASE("log keeps what another branch did under the old ID, and does not credit the merge", "[cli]") {
  const Sandbox box;
  box.put("old");
  box.commit_all();
  box.diverge("tk update old -p 1; tk add-note old Seen", "tk rename old new");
  box.shell("git merge -q --no-edit other; tk create Another --id old; git add -A; git commit -qm Reuse");
  const auto subjects = [&](const std::string& flags) {
    return box.shell("tk log new --json " + flags +
                     R"( | jq -r '.[] | select(.changes[0].field != "title") | .subject' | sort | xargs)");
  };
  CHECK(subjects("") == "ours theirs\n");
  CHECK(subjects("-n 2") == "ours theirs\n");
}

TEST_CASE("log follows a ticket that gets its old ID back", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.shell("for ids in 'a b' 'b a'; do tk rename $ids; git add -A; git commit -qm Move; done");
  CHECK(box.shell("tk log a | grep '^ '") ==
        "  a id: b -> a\n  b id: a -> b\n  a created: About a (task, P2, open)\n");
}

TEST_CASE("a former ID leads to its ticket, in a file and at the prompt", "[cli]") {
  const Sandbox box;
  box.put("gate");
  box.shell("tk rename gate review; tk rename review audit");
  box.put("late", {.blockers = "[gate]"});
  box.put("kid", {.extra = "parent: review\n"});
  box.put("gateway");
  CHECK(box.ok({"ls", "--where", "renamed-from=gate", "--field", "id,renamed_from"}) ==
        "audit\tgate,review\n");
  CHECK(box.ids({"ready"}) == Strings{"audit", "gateway"});
  CHECK(box.ids({"ls", "--parent", "gate"}) == Strings{"kid"});
  CHECK(box.shell("tk show gate --json | jq -c '[.id, .blocking, .children]'") ==
        "[\"audit\",[\"late\"],[\"kid\"]]\n");
  CHECK(box.ok({"repair", "--all"}) == "Nothing to repair\n");
  box.ok({"check"});
  box.fails({"delete", "audit"}, "referred to by: kid, late");

  box.shell("tk close kid gate --force; tk archive audit");
  CHECK(box.ids({"ready"}) == Strings{"gateway", "late"});
  CHECK_HAS(box.ok({"show", "review"}), "id: audit");
}

TEST_CASE("a former ID can be used again, and what led to the old ticket still does", "[cli]") {
  const Sandbox box;
  box.put("b");
  box.shell("tk create Alpha --id a; tk rename a x");
  box.put("late", {.blockers = "[a]"});
  CHECK_HAS(box.run(GENERATE(Strings{"create", "New", "--id", "a"}, Strings{"rename", "b", "a"})).err,
            "a was once the ID of x");
  CHECK_HAS(box.text("late"), "[x]");
  CHECK(kinship(ticket::identity_of(box.text("x")), ticket::identity_of(box.text("a"))) ==
        ticket::Kinship::different);
}

TEST_CASE("repair drops no blocker that a ticket has had as its ID", "[cli]") {
  const Sandbox box;
  box.put("late", {.blockers = "[a]"});
  box.put("x", {.extra = "renamed-from: [a]\n"});
  if (GENERATE(true, false)) {
    box.put("y", {.extra = "renamed-from: [b, a]\n"});
    box.fails({"close", "a"}, "several tickets have had: x, y");
  } else {
    box.put("x", {.extra = "<<<<<<< ours\nrenamed-from:\n  - a\n"});
  }
  CHECK(box.run({"repair", "--all"}).out == "Nothing to repair\n");
}

TEST_CASE("rename keeps the ID by which a file with a slug was named", "[cli]") {
  const Sandbox box;
  box.put_text("t-1-login", native("t-1"));
  box.ok({"rename", "t-1", "login"});
  CHECK_HAS(box.text("login"), "renamed-from: [t-1, t-1-login]");
}

TEST_CASE("rename makes no cycle out of a reference that led nowhere", "[cli]") {
  const Sandbox box;
  const bool by_parent = GENERATE(false, true);
  const auto naming = [&](const std::string& id) {
    return by_parent ? Sample{.extra = "parent: " + id + '\n'} : Sample{.blockers = '[' + id + ']'};
  };
  box.put("a", naming("b"));
  box.put("b", naming("gone"));
  box.fails({"rename", "a", "gone"}, "cycle detected");
  box.fails({"rename", "b", "gone"}, "cycle detected: gone -> gone");
  box.fails({"rename", "gone", "a"}, "cycle detected");
}

TEST_CASE("rename names an invalid ticket that it could not bring up to date", "[cli]") {
  const Sandbox box;
  box.put("old");
  box.put("broken", {.priority = "9", .blockers = "[old]"});
  box.put("unrelated", {.priority = "9", .blockers = "[older]"});
  CHECK(box.run({"rename", "old", "new"}).err ==
        "note: .tickets/broken.md is invalid, so it still names old\n");
  box.ok({"update", "broken", "-p", "1"});
  CHECK(box.run({"blocked", "--field", "id"}).out == "broken\n");
}

TEST_CASE("an export from before a rename does not bring the old ID back", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.shell("tk export >before; tk rename a b; tk import before");
  CHECK(box.ids() == Strings{"b"});
  box.shell("tk create New --id a; tk export >both; rm .tickets/a.md; tk import both");
  CHECK(box.ids() == Strings{"a", "b"});
}

TEST_CASE("a reference by a former ID is found by --where, and removed with the present one", "[cli]") {
  const Sandbox box;
  box.put("old");
  box.ok({"rename", "old", "new"});
  box.put("both", {.blockers = "[old, new]", .extra = "links: [old, new]\n"});
  box.put("one", {.blockers = "[old]", .extra = "links: [old]\nparent: old\n"});
  CHECK(box.ids({"ls", "--where", "blocked_by=new"}) == Strings{"both", "one"});
  CHECK(box.ids({"ls", "--where", "links!=new"}) == Strings{"new"});
  CHECK(box.ids({"ls", "--where", "parent=new"}) == Strings{"one"});
  box.shell("tk unblock both new; tk unlink both new");
  CHECK(box.ok({"ls", "--limit", "1", "--field", "blocked_by,links"}) == "\t\n");
}

}  // namespace tk::test
