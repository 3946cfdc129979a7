#include "support/rig.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::test {

namespace {

// Git takes the new ticket `b` for what became of `a`.
void mispair(const Sandbox& box, const std::string& change, const std::string& departure, bool swapped,
             bool driver) {
  box.put("a", {.status = "in_progress"});
  box.put("stays");
  box.write("b", native("b", {.status = "in_progress"}));
  box.shell(text_of("git init -q; {} git add -A; git commit -qm base", driver ? "tk init --git;" : ""));
  const std::string mover = departure + "; cp b .tickets/b.md";
  box.diverge(swapped ? mover : change, swapped ? change : mover);
  CHECK_HAS(box.shell("! git merge other 2>&1"), ".tickets/b.md");
}

constexpr const char* closing = "tk close a -r \"$(seq 20)\"; tk archive a";
constexpr const char* retitling = "tk update a --title Changed";

}  // namespace

TEST_CASE("resolve parts a ticket that was archived from a new one that git took for it", "[team]") {
  const Sandbox box;
  const bool swapped = GENERATE(false, true);
  mispair(box, retitling, closing, swapped, GENERATE(false, true));
  CHECK(box.ok(GENERATE(Strings{"resolve"}, Strings{"resolve", "b"})) == "Resolved a\nResolved b\n");
  CHECK(box.text("b") == box.read("b"));
  CHECK(box.ok({"ls", "--archived", "--field", "id,status,title"}) == "a\tclosed\tChanged\n");
  CHECK(box.shell("git commit -qm merged; git status --porcelain; tk ls --field id") == "b\nstays\n");
}

TEST_CASE("a deleted ticket that git took for a new one needs a side, which leaves the new one alone",
          "[team]") {
  const Sandbox box;
  mispair(box, retitling, "tk delete a", false, true);
  CHECK_HAS(box.run({"resolve"}).err, "resolving a: theirs deleted it, and ours changed it");
  const bool keeps = GENERATE(true, false);
  box.ok({"resolve", keeps ? "--ours" : "--theirs"});
  CHECK(box.exists(".tickets/a.md") == keeps);
  CHECK(box.text("b") == box.read("b"));
}

TEST_CASE("no side deletes a new ticket that git took for one which both have deleted", "[team]") {
  const Sandbox box;
  mispair(box, "tk delete a", "tk delete a", GENERATE(false, true), true);
  CHECK(box.ok({"resolve", GENERATE("--ours", "--theirs", "--verify")}) == "Resolved b\n");
  CHECK(box.ids() == Strings{"b", "stays"});
}

TEST_CASE("tickets that git took for one are left together once the file has been typed into", "[team]") {
  const Sandbox box;
  mispair(box, retitling, closing, false, true);
  box.shell("echo Typed here >>.tickets/b.md");
  CHECK_HAS(box.run({"resolve"}).err, "Git has put two tickets in that file");
  CHECK_HAS(box.text("b"), "Typed here");
}

TEST_CASE("resolve parts them even if both sides archived the old ticket", "[team]") {
  const Sandbox box;
  mispair(box, "tk close a -r 'Also done'; tk archive a", closing, GENERATE(false, true),
          GENERATE(false, true));
  CHECK(box.run({"resolve"}).out == "Resolved a\nResolved b\n");
  CHECK(box.text("b") == box.read("b"));
  CHECK((contains(box.text("archive/a"), "Also done") && contains(box.text("archive/a"), "20")));
}

// Brings two scripts' changes together, in one of git's ways, and returns what that and `resolve` said.
std::string bring_together(const Sandbox& box, std::string ours, std::string theirs,
                           const std::string& side = "") {
  const bool driver = GENERATE(true, false);
  if (GENERATE(false, true)) std::swap(ours, theirs);
  const std::string way = GENERATE("merge --no-commit other", "merge --squash other",
                                   "cherry-pick -n $(git commit-tree -m all -p other~ other^{tree})");
  box.shell(text_of("git init -q; {} git add -A; git commit -qm base; git tag base",
                    driver ? "tk init --git;" : ""));
  box.diverge(ours, theirs);
  return box.shell(text_of("exec 2>&1; echo {} {}; git {} || tk resolve {} || true", driver,
                           ticket::shell_word(way), ticket::replace_all(way, "other~", "base"), side));
}

TEST_CASE("a change reaches its ticket under a new ID and title", "[team]") {
  const Sandbox box;
  box.put("a", {.body = "\nShort.\n"});
  const std::string rewriting = "tk update a --title New -d \"$(seq 200)\"; git commit -qam text; ";
  INFO(bring_together(box, rewriting + "tk rename a z", "tk update a -p 1; tk add-note a Seen"));
  CHECK(box.ok({"ls", "--field", "id,priority,title"}) == "z\t1\tNew\n");
  CHECK(box.shell("git ls-files --unmerged; git diff --name-only; grep -c Seen .tickets/z.md") == "1\n");
}

TEST_CASE("a rename with no record is found in the commits, and is otherwise in doubt", "[team]") {
  const Sandbox box;
  box.put("a", {.body = "\nThe same words.\n"});
  box.commit_all();
  const bool in_two_commits = GENERATE(true, false);
  box.diverge(text_of("tk update a --title New; {} {}", in_two_commits ? "git commit -qam title;" : "",
                      unrecorded_rename("a", "z")),
              "tk update a -p 1");
  box.shell("! git merge other");
  if (in_two_commits) {
    box.ok({"resolve"});
    CHECK(box.ok({"ls", "--field", "id,priority,title"}) == "z\t1\tNew\n");
  } else {
    box.fails({"resolve"}, "ours deleted it, and theirs changed it");
  }
}

TEST_CASE("a change never lands on the ticket that took over an ID", "[team]") {
  const Sandbox box;
  box.put("a", {.title = "Alpha", .body = "\n## Notes\n"});
  box.put("b", {.title = "Beta", .body = "\n## Notes\n"});
  box.write("new", native("a", {.title = "Gamma", .body = "\n## Notes\n"}));
  const std::string heir = GENERATE("tk rename b a", "cp new .tickets/a.md");
  INFO(bring_together(box, "tk rename a x; " + heir + "; tk add-note a Other",
                      "tk close a --force -r 'Alpha is done'; tk update b -p 1"));
  CHECK(box.ok({"closed", "--field", "id,title"}) == "x\tAlpha\n");
  CHECK(box.ok({"ls", "-p", "1", "--field", "title"}) == "Beta\n");
  CHECK(box.shell("git ls-files --unmerged; grep -l 'is done' .tickets/*; grep -l Other .tickets/*") ==
        ".tickets/x.md\n.tickets/a.md\n");
}

TEST_CASE("a rename undoes no unblocking, and no change of parent", "[team]") {
  const Sandbox box;
  box.put("a");
  box.put("b");
  box.put("k", {.blockers = "[a, b]", .extra = "parent: a\n"});
  INFO(bring_together(box, "tk rename a z", "tk unblock k a; tk update k --parent b"));
  CHECK(box.ok({"ls", "--parent", "b", "--field", "id,blocked_by"}) == "k\tb\n");
}

TEST_CASE("of two new IDs a side chooses one, and the other leads there", "[team]") {
  const Sandbox box;
  box.put("a");
  CHECK_HAS(bring_together(box, "tk rename a b; tk add-note b One", "tk rename a c; tk update c -p 1"),
            "each side gave the ticket another ID");
  CHECK(box.run({"resolve", "--ours"}).code == 0);
  REQUIRE(box.ids().size() == 1);
  CHECK(box.shell("tk show a b c --json | jq -c '[.priority, .notes[].text]' | uniq -c | xargs; git ls-files "
                  "--unmerged") == "3 [1,One]\n");
}

TEST_CASE("resolve follows a rename by its record when the commits are not known", "[team]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.diverge("tk rename a z; tk update z -d \"$(seq 200)\"", "tk update a -p 1");
  box.shell(
      "! git merge other; rm .git/MERGE_HEAD; git branch -qD other; git reflog expire --expire=all --all; tk "
      "resolve");
  CHECK(box.ok({"ls", "--field", "id,priority"}) == "z\t1\n");
}

}  // namespace tk::test
