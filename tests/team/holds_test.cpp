#include "support/sandbox.hpp"

namespace tk::test {
namespace {

std::string holds_in(const Sandbox& box) {
  return box.shell(
      R"sh(tk holds --json | jq -r '.[] | "\(.id) \(.kind) \(.where | sub(".*/my-"; "")) \(.who)"')sh");
}

}  // namespace

TEST_CASE("a branch holds what it has started or finished", "[team]") {
  const Sandbox box;
  const auto put = GENERATE(&Sandbox::put, &Sandbox::put_classic);
  for (const char* id : {"a", "b", "c", "d"}) (box.*put)(id, {});
  box.share({"one"});
  box.shell("git checkout -qb local; tk start a; tk update c -p 1; git commit -qam a; git checkout -q main");
  box.shell(
      "cd ../one; git checkout -qb far; tk close b; tk archive b; git add -A; git commit -qm b; git push -q "
      "origin far");
  CHECK(box.ids({"ls", "--unclaimed"}) == Strings{"b", "c", "d"});
  box.shell("git fetch -q");
  CHECK(box.ids({"ls", "--unclaimed"}) == Strings{"c", "d"});
  CHECK(box.ids({"ls", "--unclaimed", "--at", "HEAD"}) == Strings{"c", "d"});
  CHECK(box.ids({"ls", "--unclaimed", "--remote="}) == Strings{"c", "d"});
  CHECK_HAS(box.ok({"ready"}, {.columns = 100}), "closed on branch origin/far");
  CHECK_HAS(box.run({"start", "b"}).err, "closed on branch origin/far");
}

TEST_CASE("a branch that is merged or behind holds nothing", "[team]") {
  const Sandbox box;
  box.put("a", {"closed"});
  box.put("b");
  box.share({});
  box.shell(
      "git checkout -qb behind; git commit -qm code --allow-empty; git checkout -qb merged main; tk start b");
  box.shell("git commit -qam b; git checkout -q main; git merge -q merged; tk reopen a; tk release b");
  CHECK(box.ids({"ready", "--unclaimed"}) == Strings{"a", "b"});
}

TEST_CASE("after 30 days only the default branch holds anything", "[team]") {
  const Sandbox box;
  box.put("a");
  box.put("b");
  box.share({"one"});
  box.shell(R"(cd ../one; export GIT_COMMITTER_DATE=2020-01-01T00:00:00Z; git checkout -qb old; tk start a
    git commit -qam a; git checkout -q main; tk start b; git commit -qam b; git push -q origin old main)");
  CHECK(box.ids({"holds"}) == Strings{"b"});
}

TEST_CASE("holds gives one row for each holder", "[team]") {
  const Sandbox box;
  for (const char* id : {"a", "b", "c"}) box.put(id);
  box.share({"one"});
  box.shell(
      "tk claim --as me; cd ../one; git checkout -qb login; tk claim --as ana; git commit -qam b; git push "
      "-q origin login");
  box.shell("git worktree add -q ../my-side; tk -C ../my-side claim --as bo");
  CHECK(holds_in(box) == "a here project me\nb claim login ana\nc worktree side bo\n");
}

TEST_CASE("holds and release work without a remote, and without git", "[team]") {
  const Sandbox box;
  box.put("a");
  if (GENERATE(false, true)) box.commit_all();
  box.ok({"claim", "--as", "ana"});
  CHECK(holds_in(box) == "a here project ana\n");
  CHECK_HAS(box.ok({"release", "a", "--json"}), R"("status":"open")");
  CHECK(box.ok({"holds", "--json"}) == "[]\n");
}

TEST_CASE("a list starts git as often for many branches as for one, and never fetches", "[team]") {
  const Sandbox box;
  box.put_many(7);
  box.share({});
  const auto calls_with = [&](const std::string& branches) {
    box.shell("for n in " + branches +
              "; do git checkout -qb b$n main; tk start t000$n; git commit -qam b; git checkout -q main; git "
              "commit -qm on --allow-empty; done");
    return box.shell(
        R"(export GIT_TRACE=$(mktemp ~/XXXXXX); tk ready --unclaimed >&2; grep -o 'built-in: git [a-z-]*' $GIT_TRACE | sort)");
  };
  const std::string calls = calls_with("0");
  CHECK(calls_with("1 2 3 4 5") == calls);
  CHECK_FALSE(contains(calls, "fetch"));
  CHECK(box.ids({"ready", "--unclaimed"}) == Strings{"t0006"});
}

TEST_CASE("branches that have not moved are not read again, and a damaged index is not believed", "[team]") {
  const Sandbox box;
  box.put_many(11);
  box.share({});
  box.shell(
      "for n in 0 1 2 3 4 5 6 7 8 9; do git checkout -qb b$n main; tk start t000$n; tk update t000$n -a w$n; "
      "git commit -qam b; done; git checkout -q main");
  const std::string holds = box.ok({"holds"});
  CHECK(box.shell(R"(GIT_TRACE=~/trace tk holds; ! grep diff-tree ~/trace)") == holds);
  box.shell("perl -pi -e s/w3/xx/ .git/tk-history");
  CHECK(box.ok({"holds"}) == holds);
  box.shell("git checkout -q b4; tk release t0004; git commit -qam back; git checkout -q main");
  CHECK(box.ids({"ready", "--unclaimed"}) == Strings{"t0004", "t0010"});
}

TEST_CASE("a branch that has merged ours is compared from that merge", "[team]") {
  const Sandbox box;
  box.put("a");
  box.put("b");
  box.share({});
  box.shell(R"(git checkout -qb work; git commit -qm one --allow-empty; git checkout -q main
    tk start a; git commit -qam start; git checkout -q work; git merge -q --no-edit main; tk start b; git commit -qam b
    git checkout -q main; tk status a open; git commit -qam back)");
  CHECK(box.ids({"ready", "--unclaimed"}) == Strings{"a"});
}

TEST_CASE("a ticket that is gone from the default branch is not claimed, but one gone from another is",
          "[team]") {
  const Sandbox box;
  for (const char* id : {"a", "b"}) box.put(id);
  box.share({"one"});
  const auto [command, fate] =
      GENERATE(table<std::string, std::string>({{"delete a", "deleted"}, {"rename a z", "renamed to z"}}));
  box.shell(
      text_of("cd ../one; tk {}; git add -A; git commit -qm a; git push -q; git checkout -qb far; tk delete "
              "b; git commit -qam b; git push -q origin far",
              command));
  box.shell("tk create Ours --id c -p 3; git add -A; git commit -qm c");
  CHECK_HAS(box.run({"claim", "a"}).err, "a is " + fate + " on branch origin/main");
  CHECK(box.shell("tk claim; tk claim") == "b\nc\n");
}

TEST_CASE("a hold follows its ticket through a rename on either side", "[team]") {
  const Sandbox box;
  box.put("a");
  box.put("b");
  box.share({});
  const std::string there = GENERATE("git worktree add -q ../side; cd ../side", "git checkout -qb side");
  const auto [theirs, ours, free] = GENERATE(table<std::string, std::string, std::string>(
      {{"tk start a", "tk rename a z", "b"},
       {"tk rename a y; tk start y", "true", "b"},
       {"tk rename a y; tk start y", "tk rename a z", "b"},
       {"tk start a", "tk rename a z; tk rename b a", "a"},
       {"tk rename a y; tk rename b a; tk start a", "true", "a"}}));
  INFO(there << "; " << theirs << "; " << ours);
  box.shell(
      text_of("({}; {}; git add -A; git commit -qm work); git checkout -q main; {}", there, theirs, ours));
  CHECK(box.ids({"ready", "--unclaimed"}) == Strings{free});
  CHECK(box.ids({"holds"}).size() == 1);
}

TEST_CASE("a rename is no sign of work, and does not say who is at work", "[team]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.shell(
      "tk start a; git commit -qam start --author 'Ana <a@example.com>' --date 2020-01-01T00:00:00Z; tk "
      "rename a b");
  box.shell(GENERATE("true", "git add -A; git commit -qm move"));
  CHECK(box.ok({"holds"}) == "b [here] Ana 2020-01-01T00:00:00Z - About a\n");
}

TEST_CASE("holds and release say what a branch has done to a ticket", "[team]") {
  const Sandbox box;
  box.put("a");
  box.share({"one"});
  box.shell("cd ../one; tk close a --force; git commit -qam done; git push -q origin HEAD:refs/heads/work");
  CHECK(box.shell("tk holds --json | jq -r '.[].status'") == "closed\n");
  box.fails({"release", "a"},
            "It is closed on branch origin/work, which holds it until it is merged or deleted.");
}

}  // namespace tk::test
