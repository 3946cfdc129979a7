#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("log tells a ticket's story, with the commits that name its whole ID", "[history]") {
  const Sandbox box;
  box.put_classic("gh-1");
  box.put_classic("gh-12");
  box.commit_all();
  box.shell(
      R"sh(tk start gh-1; git commit -qam Begin --author 'Zoë <z@example.com>' --date 2026-03-01T10:00:00+02:00
    for message in 'Fix gh-12 and gh-1.2' 'Fix it (gh-1).'; do git commit -q --allow-empty -m "$message"; done
    tk add-note gh-1 Nearly there)sh");
  box.shell(unhelpful_settings);
  CHECK(box.shell("tk log gh-1 --json | jq -c '.[] | [.subject, .changes[0]]'") ==
        R"(["Uncommitted changes",{"field":"note","from":null,"to":"Nearly there"}]
["Fix it (gh-1).",null]
["Begin",{"field":"status","from":"open","to":"in_progress"}]
["base",{"field":"title","from":null,"to":"About gh-1"}]
)");
  CHECK_HAS(box.ok({"log", "gh-1"}),
            " 2026-03-01T08:00:00Z Zoë: Begin\n  gh-1 status: open -> in_progress\n");
  CHECK(box.shell("tk log --limit 3 --json | jq -r '.[].id'") == "gh-1\ngh-1\ngh-12\n");
  box.fails({"log", "Fix"}, "ticket not found: Fix");
}

TEST_CASE("log credits a merge only with what it decided", "[history]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.diverge("tk update a -p 1 --add-tag x; tk add-note a one",
              "tk start a; tk update a --add-tag y; tk add-note a two");
  box.shell("git merge -q --no-commit other; tk update a -t bug; git commit -qam merged");
  CHECK(box.shell("tk log a --json | jq -c '.[0].changes, (map(.subject) | sort)'") ==
        R"([{"field":"type","from":"task","to":"bug"}])"
        "\n"
        R"(["base","merged","ours","theirs"])"
        "\n");
}

TEST_CASE("log tells of a version that is invalid", "[history]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.shell("echo '---' >.tickets/a.md; git commit -qam broken; git revert --no-edit HEAD");
  CHECK_HAS(box.ok({"log", "a"}), "broken\n  a file is invalid: unclosed frontmatter");
}

TEST_CASE("log tells of a ticket that was deleted", "[history]") {
  const Sandbox box;
  box.put("a");
  box.put("b");
  box.commit_all();
  box.shell("tk delete b; git commit -qam dropped");
  CHECK_HAS(box.ok({"log", "b"}), "dropped\n  b deleted: About b");
}

TEST_CASE("log says where a shallow clone begins", "[history]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.shell("git commit -q --allow-empty -m later");
  CHECK_HAS(box.shell("git clone -q --depth 1 \"file://$PWD\" ../shallow; tk -C ../shallow log"),
            "a already there");
}

TEST_CASE("log runs no more git processes for a longer history", "[history]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.shell("for n in $(seq 40); do tk update a --set n=$n; git commit -qam $n; done");
  box.install("git", R"(echo >>"$HOME/asked"; PATH=${PATH#*:} exec git "$@")");
  CHECK(box.shell("tk log a --json | jq length") == "41\n");
  CHECK(box.read("../asked").size() == 7);
}

TEST_CASE("log keeps commits of one second in order, and works with a hook's environment", "[history]") {
  Sandbox box;
  box.environment["GIT_COMMITTER_DATE"] = "2026-03-01T10:00:00Z";
  box.put("a");
  box.commit_all();
  box.shell(
      "git checkout -qb other; tk start a; git commit -qam start; tk close a; git commit -qam close; git "
      "checkout -q main; git merge -q --no-ff --no-edit other");
  CHECK(box.shell("cd .git; GIT_DIR=. GIT_GLOB_PATHSPECS=1 tk log a --json | jq -r '.[].subject'") ==
        "close\nstart\nbase\n");
}

TEST_CASE("log shows what a merge dropped or overrode, and no merge that kept everything", "[history]") {
  const Sandbox box;
  box.put("a", {.extra = "tags: [old]\n"});
  box.commit_all();
  const auto [ours, theirs, strategy, told] =
      GENERATE(table<std::string, std::string, std::string, std::string>(
          {{"touch code", "tk update a -p 1", "-s ours", "  a priority: 1 -> 2\n"},
           {"tk update a --add-tag x", "tk update a --add-tag y; tk add-note a Seen", "-s ours",
            "  a tags: removed y\n  a note removed: Seen\n"},
           {"touch code", "tk create B --id b", "-s ours", "  b deleted: B (task, P2, open)\n"},
           {"touch code", "tk delete a", "-s ours", "  a created: About a (task, P2, open)\n"},
           {"tk start a", "tk close a --force", "", "  a status: in_progress -> closed\n"},
           {"tk update a --add-tag x -p 1; tk add-note a One",
            "tk update a --add-tag y --remove-tag old; tk add-note a Two", "", ""},
           {"tk update a -p 1", "tk close a --force; tk archive a", "", ""},
           {"tk create B --id b", "tk delete a", "", ""}}));
  box.diverge(ours, theirs);
  box.shell("git merge -q -m Joined " + strategy + " other");
  const std::string log = box.ok({"log"});
  INFO(ours << " and " << theirs << ":\n" << log);
  const std::size_t heading = log.find("Joined\n");
  REQUIRE((heading == std::string::npos) == told.empty());
  if (!told.empty()) CHECK(log.substr(heading + 7, told.size()) == told);
}

TEST_CASE("the newest entry of log never contradicts the file", "[history]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  // Our side is the later one, and ends where it began.
  box.diverge(
      "export GIT_COMMITTER_DATE=2090-01-01T00:00:00Z; tk update a -p 1; git commit -qam up; tk update a -p "
      "2",
      "tk update a -p 3");
  box.shell("git merge -q -m Joined other");
  CHECK(box.ok({"log", "a", "-n", "1"}).ends_with("Joined\n  a priority: 2 -> 3\n"));
}

TEST_CASE("log names authors as .mailmap does, and says that an oversized file is too large", "[history]") {
  const Sandbox box;
  box.put("a", {.body = std::string(os::mebibytes(17), 'x')});
  box.write(".mailmap", "Proper Name <test@example.com>\n");
  box.commit_all();
  CHECK_HAS(box.ok({"log", "a"}), "Proper Name: base\n  a created:  (file too large");
}

TEST_CASE("log tells of a long ticket what diff does, commit by commit", "[history]") {
  const Sandbox box;
  box.put("a", {.body = "\n" + std::string(5000, 'x') + "\n"});
  box.commit_all();
  box.shell(R"(step() { eval "$1"; git commit -qam Step; }
    step 'tk add-note a One'; step 'tk add-note a Two; tk add-note a "## Three"'; step 'echo more >>.tickets/a.md'
    step 'tk add-note a Four'; step 'tk update a -p 1; tk add-note a Five'; step 'tk add-note a Six'
    step 'printf "\n## Later\n" >>.tickets/a.md'; step 'tk add-note a Seven')");
  CHECK(box.shell("tk log a --json | jq -c '.[:8][].changes'") ==
        box.shell("for n in 0 1 2 3 4 5 6 7; do tk diff HEAD~$((n + 1))..HEAD~$n --json | jq -c "
                  "'.[0].changes'; done"));
}

TEST_CASE("log keeps apart the tickets that have had one ID", "[history]") {
  const Sandbox box;
  box.put("a", {.title = "Alpha"});
  box.put("b", {.title = "Beta"});
  box.commit_all();
  box.shell(R"(step() { eval "$2"; git add -A; git commit -qm "$1" --allow-empty; }
step 'Raise' 'tk update a -p 1'; step 'Think about #a' true; step Swap 'tk rename a x; tk rename b a; tk rename x b'
step 'More on #a' true; step Lower 'tk update a -p 4')");
  const auto subjects = [&](const std::string& id) {
    return box.shell("tk log " + id + " --json | jq -r 'map(.subject) | join(\",\")'");
  };
  CHECK(subjects("a") == "Lower,More on #a,Swap,base\n");
  CHECK(subjects("b") == "Swap,Think about #a,Raise,base\n");
}

TEST_CASE("log takes an old ID of which there is no record", "[history]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.shell(unrecorded_rename("a", "b") + "; git add -A; git commit -qm Move");
  CHECK(box.ok({"log", "a"}) == box.ok({"log", "b"}));
}

}  // namespace tk::test
