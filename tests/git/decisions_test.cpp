#include "support/sandbox.hpp"

namespace tk::test {
namespace {

// What the driver said, and then `clean` or `stopped`.
std::string attempt(const Sandbox& box, const std::string& operation) {
  return box.shell("{ " + operation + "; } 2>&1 && echo clean || echo stopped");
}

}  // namespace

TEST_CASE("no operation of git's undoes a reopening", "[git]") {
  const Sandbox box;
  // With a started base the files show the way back. With an open one, only history does.
  box.put("a", {GENERATE("open", "in_progress")});
  box.commit_all();
  box.diverge(
      "git merge -q --squash other; touch code; git add code; git commit -qm squashed; tk reopen a; tk "
      "add-note a Again",
      "tk close a --force");
  const std::string said = attempt(
      box,
      GENERATE("git merge other", "git checkout -q other; git merge main", "git merge --squash other",
               "git cherry-pick other", "git rebase main other",
               "git checkout -q other; git reset -q HEAD~; git stash -q; git checkout -q main; git stash pop",
               "git checkout -q other; git reset -q HEAD~; git merge --autostash main; git diff --quiet "
               "--diff-filter=U",
               "git checkout -q other; git reset -q HEAD~; git rebase --autostash main; git diff --quiet "
               "--diff-filter=U"));
  CHECK_HAS(box.text("a"), "<<<<<<< ours\nstatus: ");
  // Git keeps quiet what is said while it applies its own stash.
  if (!contains(said, "autostash")) CHECK_HAS(said, "merging .tickets/a.md: the sides disagree on status");
  CHECK(said.ends_with("stopped\n"));
}

TEST_CASE("nor is a reopening undone in a ticket that both sides added", "[git]") {
  const Sandbox box;
  box.put("old");
  box.commit_all();
  box.diverge("git merge -q --squash other; git commit -qm squashed; tk reopen a",
              "tk create New --id a; tk close a --force");
  CHECK_HAS(attempt(box, "git merge other"), "the sides disagree on status");
}

TEST_CASE("sides that only went forward merge cleanly, and the driver says what it dropped", "[git]") {
  const Sandbox box;
  box.put("a");
  // A reopening from before the sides parted does not count.
  box.commit_all();
  box.shell("tk close a --force; git commit -qam done; tk reopen a; git commit -qam again");
  box.diverge("tk start a", "tk close a --force");
  const std::string said =
      attempt(box, GENERATE("git merge other", "git cherry-pick other", "git rebase main other"));
  CHECK_HAS(said, "merging .tickets/a.md: status: kept closed (theirs) over in_progress (ours)\n");
  CHECK(said.ends_with("clean\n"));
  CHECK_HAS(box.text("a"), "status: closed");
}

TEST_CASE("a rebase does not hold a branch's own earlier commits against it", "[git]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.diverge(
      "tk add-note a Seen",
      "for move in close reopen; do tk $move a --force; git commit -qam $move; done; tk close a --force");
  CHECK(attempt(box, "git rebase -q main other").ends_with("clean\n"));
  CHECK_HAS(box.text("a"), "status: closed");
}

TEST_CASE("a revert undoes a close or a reopening, but not a start from under a close", "[git]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.shell(
      "for move in start close; do tk $move a; git commit -qam $move; done; tk add-note a Seen; git commit "
      "-qam note");
  CHECK_HAS(attempt(box, "git revert --no-edit HEAD~2"), "the sides disagree on status");
  box.shell("git revert --abort; git revert --no-edit HEAD~; tk add-note a More; git commit -qam more");
  CHECK_HAS(box.text("a"), "status: in_progress");
  box.shell("git revert --no-edit HEAD~");
  CHECK_HAS(box.text("a"), "status: closed");
}

TEST_CASE("two people who started one ticket conflict, even if it was assigned to one of them", "[git]") {
  const Sandbox box;
  box.put("a", {.extra = "assignee: ana\n"});
  box.commit_all();
  const auto [ours, theirs, ending] = GENERATE(table<std::string, std::string, std::string>(
      {{"tk claim --as ana", "tk claim --as bo", "stopped\n"},
       {"tk start a; tk close a", "tk claim --as bo", "stopped\n"},
       {"tk claim", "tk update a -a bo", "clean\n"},
       {"tk start a; tk update a -a bo", "tk claim --as bo; tk close a", "clean\n"}}));
  box.diverge(ours, theirs);
  CHECK(attempt(box, "git merge other").ends_with(ending));
}

TEST_CASE("the driver asks git nothing while the stages agree", "[git]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.diverge("tk update a -p 1", "tk add-note a Seen");
  CHECK_FALSE(contains(box.shell("GIT_TRACE=1 git merge other 2>&1"), "rev-list"));
}

}  // namespace tk::test
