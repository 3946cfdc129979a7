#include <set>

#include "support/rig.hpp"
#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("workers that race in four worktrees each get tickets of their own", "[team]") {
  const Sandbox box;
  box.put_many(40);
  box.commit_all();
  const std::string claimed = box.shell(R"sh(
    for w in 1 2 3; do git worktree add -qb w$w "../w $w" >&2; done
    for place in . . "../w 1" "../w 1" "../w 2" "../w 3"; do
      (cd "$place"; while id=$(tk claim); do
        echo $id
        case $id in *[0-4]) tk close $id >&2 ;; *5) git commit -qam work >&2 || true ;; esac
      done) &
    done; wait)sh");
  const Strings ids = ticket::split(claimed, '\n');
  CHECK(ids.size() == 40);
  CHECK(std::set(ids.begin(), ids.end()).size() == 40);
}

TEST_CASE("a worktree that is behind or gone holds nothing", "[team]") {
  const Sandbox box;
  const auto put = GENERATE(&Sandbox::put, &Sandbox::put_classic);
  (box.*put)("a", {"closed"});
  (box.*put)("b", {});
  box.commit_all();
  box.shell("git worktree add -q ../behind; git worktree add -q ../gone; tk -C ../gone start b; tk reopen a");
  if (GENERATE(false, true)) box.shell("git commit -qam reopened");
  CHECK(box.ok({"claim"}) == "a\n");
  box.fails({"claim"}, "no tickets ready");
  box.remove("../gone");
  CHECK(box.ok({"claim"}) == "b\n");
}

TEST_CASE("claims are seen in a bare repository's worktrees, and below the top", "[team]") {
  const Sandbox box;
  for (const char* id : {"a", "b"}) box.write(text_of("app/.tickets/{}.md", id), native(id));
  box.commit_all();
  CHECK(box.shell("git clone -q --bare . ../hub; for w in x y; do git -C ../hub worktree add -q ../$w; done; "
                  "tk -C ../x/app claim; tk -C ../y/app claim; tk -C app claim") == "a\nb\na\n");
}

TEST_CASE("claim asks git only when a ticket differs, and leaves other worktrees alone", "[team]") {
  const Sandbox box;
  box.put("a");
  box.put("b");
  box.put("c", {"in_progress"});
  box.commit_all();
  box.shell("git worktree add -q ../side");
  box.install("git", R"(echo "$@" >>"$HOME/asked"; PATH=${PATH#*:} exec git "$@")");
  CHECK(box.ok({"claim"}) == "a\n");
  CHECK_FALSE(box.exists("../asked"));
  CHECK(box.shell("ls -A ../side/.tickets | grep -c cache || true") == "0\n");
  CHECK(box.ok({"claim"}, {.cwd = "../side"}) == "b\n");
}

TEST_CASE("a worktree that cannot be read is named and passed over", "[team]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.shell("git worktree add -q ../side; cd ../side; rm -r .tickets; ln -s .tickets .tickets");
  const Outcome outcome = box.run({"claim"});
  CHECK((outcome.code == 0 && outcome.out == "a\n"));
  CHECK_HAS(outcome.err, "passing over a worktree: opening " + box.home() + "/side/.tickets");
}

TEST_CASE("--unclaimed leaves out held tickets before the page is cut", "[team]") {
  const Sandbox box;
  for (const char* id : {"a", "b", "c"}) box.put(id);
  box.commit_all();
  box.shell("git worktree add -q ../side; cd ../side; tk close --force a; git commit -qam done; tk start b");
  CHECK(box.ids({"ready"}) == Strings{"a", "b", "c"});
  CHECK(box.ids({"ready", "--unclaimed"}) == Strings{"c"});
  CHECK(box.ids({"ls", "--unclaimed", "--limit", "1"}) == Strings{"c"});
  CHECK_HAS(box.ok({"board", "--unclaimed"}), "Ready (1)");
}

TEST_CASE("a terminal and start are told which worktree has a ticket, and a pipe is not", "[team]") {
  const Sandbox box;
  box.put_classic("a");
  box.commit_all();
  box.shell("git worktree add -q ../side; tk -C ../side start a");
  for (const Strings& command : {Strings{"ready"}, Strings{"board"}, Strings{"show", "a"}}) {
    CHECK_HAS(box.ok(command, {.columns = 120}), "side");
    CHECK_FALSE(contains(box.ok(command), "side"));
  }
  const Outcome outcome = box.run({"start", "a"});
  CHECK((outcome.code == 0 && outcome.out == "Updated a -> in_progress\n"));
  CHECK(outcome.err == "note: a is already in_progress in worktree " + box.home() + "/side\n");
}

TEST_CASE("a claim holds through a stopped rebase and through a conflict", "[team]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.shell(
      "git worktree add -q ../side; echo main >code; tk update a -p 4; git add -A; git commit -qm main;"
      "cd ../side; echo side >code; git add -A; git commit -qm code; tk claim; tk update a -p 1; git commit "
      "-qam claim");
  box.shell(text_of("cd ../side; ! git {} main", GENERATE("rebase", "merge")));
  box.fails({"claim"}, "no tickets ready");
}

TEST_CASE("a worktree that the others cannot find says so", "[team]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.shell("git worktree add -q ../side; mv ../side ../moved");
  CHECK_HAS(box.run({"claim"}, {.cwd = "../moved"}).err, "git worktree repair");
}

TEST_CASE("git is started as often for many worktrees as for one", "[team]") {
  const Sandbox box;
  box.put_many(6);
  box.commit_all();
  box.shell(
      "for n in 1 2 3 4 5; do git worktree add -q ../w$n; tk -C ../w$n claim; git -C ../w$n commit -qam "
      "Begin; done; git commit -q --allow-empty -m Later");
  CHECK(box.shell(R"(GIT_TRACE="$PWD/../trace" tk claim; grep -c 'built-in: git' ../trace)") == "t0005\n3\n");
}

TEST_CASE("the main worktree is seen when config.worktree names it", "[team]") {
  const Sandbox box;
  box.put("a");
  box.put("b");
  box.shell(
      R"(git init -q --separate-git-dir ../apart; git add -A; git commit -qm base; git worktree add -q ../side
    git config extensions.worktreeConfig true; git config --unset core.bare; git config --worktree core.worktree "$PWD"; tk claim)");
  CHECK(box.ok({"claim"}, {.cwd = "../side"}) == "b\n");
}

TEST_CASE("worktrees make different IDs at the same moment, in order of creation", "[team]") {
  Rig rig;
  rig.put("a");
  rig.commit_all();
  rig.shell("git worktree add -q ../one; git worktree add -q ../two");
  Strings ids;
  for (const std::int64_t second : {2'000'000'000, 2'000'000'001}) {
    rig.set_clock(second);
    const std::size_t before = ids.size();
    for (const char* place : {"/my-project", "/one", "/two", "/one"})
      ids.push_back(rig.tk({"--ticket-dir", rig.home() + place + "/.tickets", "create", "Same"}).out);
    std::sort(ids.begin() + static_cast<std::ptrdiff_t>(before), ids.end());
  }
  CHECK(std::adjacent_find(ids.begin(), ids.end(), std::greater_equal<>()) == ids.end());
}

TEST_CASE("release says when another worktree still has the ticket", "[team]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.shell("git worktree add -q ../other; tk -C ../other claim");
  CHECK_HAS(box.run({"release", "a", "--force"}).err, "/other, and only a change there frees it");
}

TEST_CASE("claim says when another worktree has handed the ticket on until later", "[team]") {
  const Sandbox box;
  box.put("a");
  box.put("b");
  box.commit_all();
  box.shell(
      "git worktree add -q ../side; cd ../side; tk claim; tk release a -r Why --defer 2099-01-01; tk update "
      "b --defer 2001-01-01");
  const Outcome outcome = box.run({"claim"});
  CHECK(outcome.out == "a\n");
  CHECK_HAS(outcome.err, "note: a is deferred until 2099-01-01 in worktree " + box.home() + "/side");
  CHECK(box.ok({"claim"}) == "b\n");
}

TEST_CASE("a terminal has a ticket in the lane that another worktree has taken it to", "[team]") {
  const Sandbox box;
  box.put("later", {.extra = "defer: 2999-01-01\n"});
  box.put("done");
  box.commit_all();
  box.shell("git worktree add -q ../side; cd ../side; tk start later; tk close done --force");
  CHECK_HAS(box.run({"prime"}, {.columns = 100}).out, ": 1 in progress, 1 closed");
}

}  // namespace tk::test
