#include "support/rig.hpp"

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
  CHECK(box.text("new") == replace_all(before.at("old"), "id: old", "id: new"));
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

TEST_CASE("rename says when someone else holds the ticket", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.shell("git worktree add -q ../other; tk -C ../other start a");
  CHECK_HAS(box.run({"rename", "a", "b"}).err, "does not follow it to b");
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

}  // namespace tk::test
