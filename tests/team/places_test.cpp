#include "support/catch.hpp"
#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("a branch holds its work with no worktree and no remote", "[team]") {
  const Sandbox box;
  for (const char* id : {"a", "b", "c"}) box.put(id);
  box.commit_all();
  box.shell("git checkout -qb night; tk start a b; tk close a; git commit -qam Work; git checkout -q main");
  box.shell(GENERATE("true", "git pack-refs --all",
                     "git update-ref refs/remotes/up/night night; git branch -D night"));
  CHECK(box.shell("tk holds --json | jq -r '.[] | [.id, .kind, .status] | join(\" \")'") ==
        "a branch closed\nb branch in_progress\n");
  CHECK_HAS(box.run({"holds"}, {.columns = 100}).out, "night, closed]");
  CHECK(box.ok({"claim"}) == "c\n");
}

TEST_CASE("a squashed branch does not hold a ticket that has been reopened since", "[team]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.shell(R"sh(git checkout -qb night; tk start a; tk close a; git commit -qam Work; git checkout -q main
    git merge -q --squash night; git commit -qm Squash; tk reopen a; git commit -qam Reopen)sh");
  CHECK(box.ok({"claim"}) == "a\n");
}

TEST_CASE("a start that was left on a branch keeps a ticket from all but its assignee", "[team]") {
  const Sandbox box;
  box.put("a", {.extra = "assignee: ana\n"});
  box.commit_all();
  box.shell("git checkout -qb other; tk claim --as bo; git commit -qam Start; git checkout -q main");
  box.fails({"claim", "--as", "cy"}, "no tickets ready");
  const Outcome outcome = box.run({"claim", "--as", "ana"});
  CHECK(outcome.out == "a\n");
  CHECK_HAS(outcome.err, "in_progress on branch other");
}

TEST_CASE("a worktree that is being rebased and its branch are one holder", "[team]") {
  const Sandbox box;
  box.put("a");
  box.put("b");
  box.commit_all();
  box.shell(R"sh(git worktree add -q ../side; tk update a -p 4; git commit -qam Low; cd ../side
    tk update a -p 1; git commit -qam High; tk start b; git commit -qam Start; ! git rebase main 2>&1)sh");
  CHECK(box.shell("tk holds --json | jq -r '.[].kind'") == "worktree\n");
}

TEST_CASE("a claim from a detached HEAD and the branch with its work are one hold", "[team]") {
  const Sandbox box;
  box.put("a");
  box.share({"one"});
  box.shell(R"sh(cd ../one; git checkout -q --detach; tk claim --as bo; git commit -qam Start
    git push -q origin HEAD:refs/heads/work)sh");
  CHECK(box.shell("tk holds --json | jq -c '.[] | [.kind, .who, .status]'") ==
        "[\"claim\",\"bo\",\"in_progress\"]\n");
}

}  // namespace tk::test
