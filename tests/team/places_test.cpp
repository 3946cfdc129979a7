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

}  // namespace tk::test
