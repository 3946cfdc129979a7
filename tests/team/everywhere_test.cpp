#include "support/catch.hpp"
#include "support/front_ends.hpp"
#include "support/rig.hpp"

namespace tk::test {
namespace {

// The branch `night` has closed `a` and made `bug`. The worktree `day` has started `b` and made `idea`.
void overnight(const Sandbox& box) {
  for (const char* id : {"a", "b", "c", "d"}) box.put(id);
  box.shell("tk block c a");
  box.commit_all();
  box.shell(R"sh(git worktree add -q ../night; git worktree add -q ../day
    (cd ../night; tk start a; tk close a -r Done; tk create 'Data loss' --id bug; git add -A; git commit -qm Work)
    git worktree remove ../night; cd ../day; tk claim b --as bo; tk create Idea --id idea)sh");
}

// A line for each ticket that some place would change.
std::string unmerged(const Sandbox& box, const std::string& fields = "id,status,unmerged,conflicts",
                     const std::string& flags = "") {
  return box.shell(text_of(
      "tk {} ls --everywhere --where unmerged!= --field {} | tr '\\t' ' ' | sed 's/ *$//'", flags, fields));
}

}  // namespace

TEST_CASE("everywhere adds what is not merged, and changes no file", "[team]") {
  const Sandbox box;
  overnight(box);
  const auto files = box.tickets();
  CHECK(unmerged(box) == "a closed night\nb in_progress day\nbug open night\nidea open day\n");
  CHECK(box.ids({"search", "data", "--everywhere"}) == Strings{"bug"});
  CHECK(box.ids({"ls", "--everywhere", "--where", "unmerged=day"}) == Strings{"b", "idea"});
  CHECK_HAS(box.ok({"show", "bug", "--everywhere", "--json"}), R"("unmerged":["night"])");
  CHECK(box.shell("tk query --everywhere '.unmerged == [\"day\"]' | jq -r .id") == "b\nidea\n");
  CHECK_HAS(box.ok({"-R", "ls", "--everywhere", "--json"}), R"("project":".","unmerged":["day"])");
  box.fails({"close", "a", "--everywhere"}, "only for commands that read");
  box.fails({"ls", "--everywhere", "--at", "HEAD"}, "mutually exclusive");
  CHECK(box.tickets() == files);
  CHECK(box.ids({"ls", "--status", "open"}) == Strings{"a", "b", "c", "d"});
}

TEST_CASE("a key of the user's own named unmerged is theirs without the flag", "[team]") {
  const Sandbox box;
  box.put("a");
  box.shell("tk update a --set unmerged=yes");
  CHECK(box.ids({"ls", "--where", "unmerged=yes"}) == Strings{"a"});
  CHECK(box.ok({"ls", "--everywhere", "--field", "unmerged", "--json"}) == "[null]\n");
}

TEST_CASE("a finish elsewhere frees nothing here, and names the branch to merge", "[team]") {
  const Sandbox box;
  overnight(box);
  CHECK_HAS(box.ok({"blocked", "--everywhere"}), "<- [a] (waiting for a merge of night)");
  CHECK(!ticket::includes(box.ids({"ready", "--everywhere"}), "c"));
  CHECK_HAS(box.run({"show", "c"}, {.columns = 100}).out, "waiting for a merge of night");
  box.shell("git merge -q night");
  CHECK(ticket::includes(box.ids({"ready", "--everywhere"}), "c"));
}

TEST_CASE("where places disagree, the value here stands, whichever comes first", "[team]") {
  const Sandbox box;
  overnight(box);
  const bool swaps = GENERATE(false, true);
  box.shell(text_of(
      R"sh(git worktree add -q ../night; tk -C ../day update d -p {} --title Day -a bo; tk -C ../night update d -p {} --title Night)sh",
      swaps ? 1 : 4, swaps ? 4 : 1));
  CHECK_HAS(unmerged(box, "id,priority,assignee,unmerged,conflicts"), "d 2 bo day,night priority,title\n");
  CHECK(box.shell("tk show d --everywhere --json | jq .title") == box.shell("tk show d --json | jq .title"));
  CHECK_HAS(box.ok({"diff", "--everywhere"}), "### Conflicts\n\n- d: priority, title\n");
}

TEST_CASE("a branch counts through one that contains it, and the default branch as itself", "[team]") {
  const Sandbox box;
  overnight(box);
  box.shell(
      R"sh(tk update d -p 1; git commit -qam Urgent; git checkout -qb stack night; git merge -q --no-edit main
    tk reopen a; git commit -qam Again; git checkout -q main)sh");
  CHECK(unmerged(box, "id,status,unmerged", "-C ../day") == "a open stack\nbug open stack\nd open main\n");
}

TEST_CASE("a squashed branch has nothing left, whatever has happened since", "[team]") {
  const Sandbox box;
  overnight(box);
  box.shell(R"sh(git worktree remove -f ../day; git merge -q --squash night; git commit -qm Squash
    tk reopen a; tk delete bug; git commit -qam Later)sh");
  CHECK(unmerged(box).empty());
}

TEST_CASE("a rename or an archiving elsewhere is of the same ticket, and a deletion hides nothing",
          "[team]") {
  const Sandbox box;
  overnight(box);
  box.shell(R"sh(tk update d -p 1; tk add-note a Here; git worktree add -q ../night; tk -C ../night archive a
    tk -C ../night delete c; cd ../day; tk rename d e; tk create Other --id d)sh");
  CHECK(unmerged(box, "id,priority,unmerged,deleted_in") ==
        "b 2 day\nbug 2 night\nc 2 night night\nd 2 day\ne 1 day\nidea 2 day\n");
  CHECK(box.shell("tk show a --everywhere --json | jq -c '[.archived, (.notes | map(.text) | sort)]'") ==
        "[true,[\"Done\",\"Here\"]]\n");
}

TEST_CASE("a ticket that cannot be read elsewhere is named, and hides nothing else", "[team]") {
  const Sandbox box;
  overnight(box);
  box.shell(R"sh(sed 's/^status:.*/status: [/' .tickets/d.md >../day/.tickets/d.md)sh");
  const Outcome outcome = box.run({"ls", "--everywhere", "--field", "id"});
  CHECK(outcome.code == 0);
  CHECK(outcome.out == "a\nb\nbug\nc\nd\nidea\n");
  CHECK_HAS(outcome.err, "passing over d in day");
}

TEST_CASE("diff and log tell what each place has done", "[team]") {
  const Sandbox box;
  overnight(box);
  CHECK(
      box.shell(
          R"sh(tk diff --everywhere --json | jq -c 'sort_by(.place)[] | [.place, .committed, (.tickets | map(.id))]')sh") ==
      "[\"day\",false,[\"b\",\"idea\"]]\n[\"night\",true,[\"a\",\"bug\"]]\n");
  CHECK_HAS(box.ok({"diff", "--everywhere", "--assignee", "bo"}), "bo, last at ");
  CHECK_HAS(box.ok({"log", "--everywhere"}), "Uncommitted changes in day\n");
  CHECK_HAS(box.ok({"log", "bug", "--everywhere"}), " in night: Work\n  bug created: Data loss");
  CHECK(!ticket::contains(box.ok({"log"}), "Data loss"));
  box.shell("git clone -q --bare . ../bare.git");
  for (const char* command : {"diff", "log"})
    box.fails({"-C", "../bare.git", command, "--everywhere"}, "a bare repository has no files");
}

TEST_CASE("what is not found here is said to be elsewhere", "[team]") {
  const Sandbox box;
  overnight(box);
  CHECK_HAS(box.run({"show", "bug"}).err, "It is in night, and not merged here.");
  CHECK_HAS(box.run({"add-note", "idea", "Hm"}).err, "It is in day, and not merged here.");
  CHECK_HAS(box.run({"ls"}, {.columns = 100}).out, "2 more in other worktrees or branches");
  CHECK_HAS(box.run({"board"}, {.columns = 200}).out, "unmerged in night");
  CHECK_HAS(box.ok({"prime"}), "(bo, unmerged in day)");
  CHECK_HAS(box.ok({"prime"}), "Finished, but not merged (1)\n  a P2 About a (unmerged in night)\n");
  CHECK_HAS(box.ok({"prime"}), "Data loss (unmerged, only in night)");
  CHECK(!ticket::contains(box.ok({"board"}), "Data loss"));
}

TEST_CASE("a board changes a ticket here, or else in the worktree that has it", "[team]") {
  const Rig rig;
  overnight(rig);
  Driver driver(rig);
  const auto press_on = [&](std::u32string_view words, std::u32string_view pressed) {
    driver.press(std::u32string(U"/") + std::u32string(words) + std::u32string(1, tui::keys::enter));
    driver.press(pressed);
    std::string screen = driver.screen({200, 30});
    driver.press(std::u32string(1, tui::keys::escape));
    return screen;
  };
  CHECK_HAS(press_on(U"idea", U"1"), "idea is only in ");
  CHECK_HAS(rig.read("../day/.tickets/idea.md"), "priority: 1");
  driver.press(U"u");
  CHECK_HAS(rig.read("../day/.tickets/idea.md"), "priority: 2");
  CHECK_HAS(press_on(U"data", U"1"), "bug is only on the branch night");
  press_on(U"done", U"4");
  CHECK_HAS(rig.text("a"), "priority: 4");
  CHECK_HAS(rig.text("a"), "status: open");
  CHECK(rig.tickets().size() == 4);

  CHECK_HAS(driver.screen(), "Data loss");
  driver.press(U"w");
  CHECK(!ticket::contains(driver.screen(), "Data loss"));
  CHECK_HAS(Visitor(rig).changes_since(0), R"("unmerged":["night"])");
}

TEST_CASE("git is started as often for many branches as for two", "[team]") {
  const auto runs_with = [](int branches) {
    const Sandbox box;
    box.put("a");
    box.commit_all();
    return box.shell(text_of(R"sh(for n in $(seq {}); do
        git checkout -qb "b$n" main; tk create New --id "t$n" >/dev/null 2>&1; git add -A; git commit -qm Work
      done; git checkout -q main
      for command in ls log diff; do GIT_TRACE=$PWD/../trace tk $command --everywhere >/dev/null; done
      grep -c 'built-in: git' ../trace)sh",
                             branches));
  };
  CHECK(runs_with(12) == runs_with(2));
}

TEST_CASE("a ticket that two sides have renamed is one, and both names lead to it", "[team]") {
  const Sandbox box;
  overnight(box);
  box.shell(
      "tk block b d; git commit -qam Block; git -C ../day commit -qam Start; git -C ../day merge -q "
      "--no-edit main; tk -C ../day rename d x");
  box.shell(GENERATE("tk rename d y", "git worktree add -q ../other; tk -C ../other rename d y"));
  CHECK(box.ok({"ls", "--everywhere", "--where", "conflicts=id", "--count"}) == "1\n");
  CHECK(box.ok({"show", "x", "--everywhere"}) == box.ok({"show", "y", "--everywhere"}));
  CHECK(box.run({"ready", "--everywhere"}).err.empty());
}

TEST_CASE("a branch that a shallow clone cannot relate to its own is named", "[team]") {
  const Sandbox box;
  overnight(box);
  box.shell(R"sh(git clone -q --depth 1 --no-single-branch "file://$PWD" ../shallow)sh");
  CHECK_HAS(box.run({"-C", "../shallow", "ls", "--everywhere"}).err,
            "passing over origin/night: this shallow clone");
}

TEST_CASE("a change elsewhere counts as an update, and a finish has its place's time", "[team]") {
  const Sandbox box;
  box.put_classic("a", {"closed"});
  box.put_classic("b");
  box.shell(R"sh(export GIT_AUTHOR_DATE=2020-01-01T00:00:00Z GIT_COMMITTER_DATE=2020-01-01T00:00:00Z
    git init -qb main; git add -A; git commit -qm Plan; tk reopen a; git commit -qam Again)sh");
  box.shell("git checkout -qb night; tk close a; git commit -qam Done; git checkout -q main");
  CHECK(box.ids({"ls", "--everywhere", "--updated-since", "1d"}) == Strings{"a"});
  CHECK(box.ids({"closed", "--everywhere", "--since", "1d"}) == Strings{"a"});
}

}  // namespace tk::test
