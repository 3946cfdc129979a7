#include "support/dice.hpp"
#include "support/sandbox.hpp"

namespace tk::test {

namespace {

constexpr const char* register_as_first_release =
    "git config merge.tk.driver 'if command -v tk >/dev/null; then tk merge-driver %O %A %B; else git "
    "merge-file %A %O %B; fi'";

}  // namespace

TEST_CASE("branches that change one ticket merge, rebase and cherry-pick", "[git]") {
  Sandbox box;
  const std::string directory = GENERATE(".tickets", "mes tâches [1]");
  const std::string ending = directory == ".tickets" ? "\n" : "\r\n";
  box.write(".tk.json", text_of(R"({{"ticket_dir": "{}"}})", directory));
  box.write(directory + "/a.md",
            replace_all(native("a", {.blockers = "[b]", .extra = "# keep\nx: 1\n"}), "\n", ending));
  for (const char* id : {"b", "c"}) box.write(text_of("{}/{}.md", directory, id), native(id, {"closed"}));
  box.shell(
      "git init -q; tk init --git; git add -A; git commit -qm 1; git worktree add -qb other '../linked "
      "trée'");
  box.shell(
      "cd '../linked trée'; tk init --git; tk block a c; tk add-note a theirs; tk update a -p 1 --set z=2; "
      "git commit -qam 2");
  box.shell("tk unblock a b; tk add-note a ours; tk start a; git commit -qam 3");
  const std::string way =
      GENERATE("git merge -q --no-edit other", "git rebase -q other", "git cherry-pick other",
               "cd '../linked trée'; git merge -q --no-edit main");
  CHECK(box.shell("{ " + way + "; } >&2; tk ls -p 1; git status --porcelain") ==
        "a [in_progress] - About a <- blocked-by: [c]\n");
  const std::string text = box.read((way.starts_with("cd") ? "../linked trée/" : "") + directory + "/a.md");
  for (const char* part : {"# keep\nx: 1\nz: 2\n", "\nours\n", "\ntheirs\n"})
    CHECK_HAS(text, replace_all(part, "\n", ending));
}

TEST_CASE("an add on both sides merges", "[git]") {
  const Sandbox box;
  box.shell("git init -q; tk init --git; git add -A; git commit -qm 1; git checkout -qb other");
  box.put("a", {.blockers = "[x]"});
  box.shell("git add -A; git commit -qm 2; git checkout -q main");
  box.put("a", {.blockers = "[y]"});
  box.shell("git add -A; git commit -qm 3; git merge -q --no-edit other");
  CHECK(box.text("a") == native("a", {.blockers = "[y, x]"}));
}

TEST_CASE("a true conflict stops git, with both sides kept", "[git]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.shell("git branch other");
  CHECK(box.shell("{ tk update a -p 1; git commit -qam 4; git checkout -q other; tk update a -p 3; git "
                  "commit -qam 5; git merge -q main || true; } >&2; git status --porcelain") ==
        "UU .tickets/a.md\n");
  CHECK_HAS(box.text("a"), "priority: 3\n=======\npriority: 1\n");
  box.fails({"ls"}, "merge conflict markers in frontmatter (line 6)");
}

TEST_CASE("three clones that work at random end up agreeing, with nothing lost", "[git]") {
  const Sandbox box;
  Dice dice(GENERATE(1U, 2U));
  box.put_many(3);
  std::string script = R"sh(
    git init -q; tk init --git; git add -A; git commit -qm start; git clone -q --bare . ../hub
    for n in 0 1 2; do git clone -q ../hub ../clone$n; (cd ../clone$n; tk init --git); done
    pull() { git add -A; git commit -qm work --allow-empty; git pull -q --no-edit "$@"; cached=$(tk ls --json); files=$(tk ls --json --no-cache); [ "$cached" = "$files" ]; }
  )sh";
  std::size_t created = 0;
  std::size_t notes = 0;
  for (int step = 0; step < 90; ++step) {
    const std::size_t clone = dice.below(3);
    const std::string id = numbered(dice.below(3));
    script += text_of("cd ../clone{}; ", clone);
    switch (dice.below(7)) {
      case 0:
        script += text_of("tk create 'New {}'\n", created++);
        break;
      case 1:
      case 2:
        script += text_of("tk add-note {} note-{}\n", id, notes++);
        break;
      case 3:
        script += text_of("tk update {} --add-tag tag{} --set by{}={}\n", id, step, clone, step);
        break;
      case 4:
        script += text_of("tk close --force {}\n", id);
        break;
      case 5:
        script += text_of("pull {}\n", dice.pick({"--rebase", "--no-rebase"}));
        break;
      default:
        script += "pull --no-rebase; git push -q\n";
    }
  }
  box.shell(script + "for n in 0 1 2 0 1; do cd ../clone$n; pull --no-rebase; git push -q; done");
  CHECK(box.shell(
            "cd ..; for n in 1 2; do diff -r -x '.cache*' clone0/.tickets clone$n/.tickets; done; cd "
            "clone0; tk check >&2; tk ls --count;"
            "grep -h ^note- .tickets/*.md | grep -c .; grep -h ^note- .tickets/*.md | sort -u | grep -c .") ==
        text_of("{0}\n{1}\n{1}\n", created + 3, notes));
}

TEST_CASE("conflicts have the marker size and style that git is set to", "[git]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.diverge("tk update a -p 1 --title Ours", "tk update a -p 3 --title Theirs");
  box.shell(
      "echo '*.md conflict-marker-size=9' >>.gitattributes; ! TMPDIR=/dev/null git -c "
      "merge.conflictStyle=diff3 merge other");
  CHECK_HAS(
      box.text("a"),
      "<<<<<<<<< ours\npriority: 1\n||||||||| base\npriority: 2\n=========\npriority: 3\n>>>>>>>>> theirs\n");
  CHECK_HAS(box.text("a"), "\n<<<<<<<<< ours\n# Ours\n||||||||| base\n# About a\n=========\n# Theirs\n");
}

TEST_CASE("-X ours does not reach the driver", "[git]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.diverge("tk update a -p 1", "tk update a -p 3");
  CHECK(box.shell("! git merge -X ours other >&2; git status --porcelain") == "UU .tickets/a.md\n");
}

TEST_CASE("closing a ticket never closes the one that git takes for its new name", "[git]") {
  const Sandbox box;
  box.put("a");
  box.put("k");
  box.commit_all();
  box.diverge("tk close --force a",
              "sed 's/^id: a/id: b/; s/About a/About b/' .tickets/a.md >.tickets/b.md; rm .tickets/a.md");
  box.shell("! git merge other");
  CHECK_HAS(box.text("b"), "=======\n" + native("b"));
}

TEST_CASE("after criss-cross merges, only what was settled differently conflicts", "[git]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.diverge("tk update a -p 3 --add-tag old", "tk update a -p 1");
  const std::string their_choice = GENERATE("3", "2");
  box.shell(text_of(R"sh(
    settle() {{ sed -i.bak '/^[<=>]\{{7\}}/d; /^priority: 1/d' .tickets/a.md; rm .tickets/*.bak; tk update a -p $1; git commit -qam settled; }}
    first=$(git rev-parse HEAD)
    git merge other || settle 3
    git checkout -q other; git merge $first || settle {}
    tk update a --add-tag theirs; git commit -qam tag
    git checkout -q main; tk update a --remove-tag old --add-tag ours; git commit -qam tag
    git merge --no-edit other || true)sh",
                    their_choice));
  CHECK_HAS(box.text("a"), "tags: [ours, theirs]\n");
  CHECK(contains(box.text("a"), "<<<<<<<") == (their_choice != "3"));
}

TEST_CASE("whatever else answers to the name tk, neither side is hidden", "[git]") {
  const Sandbox box;
  box.put("a", {.body = "\n1\n2\n3\n4\n5\n"});
  box.commit_all();
  box.diverge("tk update a -p 1", "echo 6 >>.tickets/a.md");
  box.remove("../bin/tk");
  const std::string impostor = GENERATE("", "exit 1", "echo Usage", "kill -9 $$");
  if (!impostor.empty()) box.install("tk", impostor);
  box.shell("git merge --no-edit other");
  CHECK(box.text("a") == native("a", {.priority = "1", .body = "\n1\n2\n3\n4\n5\n6\n"}));
}

TEST_CASE("the first release's driver line works, and init replaces it", "[git]") {
  const Sandbox box;
  box.put("a", {.body = "\n1\n2\n3\n"});
  box.commit_all();
  const std::string current = box.read(".git/config");
  box.shell(register_as_first_release);
  box.diverge("tk start a; tk update a --title New", "tk close --force a; echo 4 >>.tickets/a.md");
  CHECK(box.shell("TMPDIR=/dev/null git merge -q --no-edit other >&2; tk ls") == "a [closed] - New\n");
  box.ok({"init", "--git"});
  CHECK(box.read(".git/config") == current);
}

TEST_CASE("a subproject's tickets merge by its own statuses", "[git]") {
  const Sandbox box;
  box.write("app/.tickets/a.md", classic("a"));
  box.write("app/.tk.json", R"({"statuses": {"in_progress": ["review"]}})");
  box.shell("git init -q; tk -C app init --git; git add -A; git commit -qm base");
  box.diverge("tk -C app status a review", "tk -C app close a");
  box.shell("git merge -q --no-edit other");
  CHECK(box.read("app/.tickets/a.md") == classic("a", {"closed"}));
}

TEST_CASE("two valid tickets never merge cleanly into an invalid one", "[git]") {
  const Sandbox box;
  const std::string ours = native("a");
  const std::string base = replace_all(ours, "schema_version: 1\n", "");
  box.write("base", base);
  box.write("ours", ours);
  box.write("theirs", replace_all(base, "created:", "made:"));
  CHECK(box.run({"merge-driver", "base", "ours", "theirs"}).code == 1);
  CHECK_HAS(box.read("ours"), "<<<<<<<");
}

TEST_CASE("check warns of a driver that is missing or old, and passes", "[git]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  const auto [script, message] = GENERATE(
      table<std::string, std::string>({{"git config --remove-section merge.tk", "has no merge driver"},
                                       {register_as_first_release, "old form"}}));
  box.shell(script);
  const Outcome outcome = box.run({"check"});
  CHECK(outcome.code == 0);
  CHECK(outcome.out == "No problems in 1 ticket\n");
  CHECK_HAS(outcome.err, message + "\n  fix: tk init --git\n");
  CHECK_HAS(box.ok({"check", "--json"}), R"("severity":"warning")");
  box.remove(".gitattributes");
  box.shell("git commit -qam plain");
  CHECK(box.ok({"check", "--json"}) == "[]\n");
}

TEST_CASE("log shows a change that git has given to a new ticket under an old ID", "[git]") {
  const Sandbox box;
  const auto text = [](const char* title, const char* day) {
    return text_of(
        "---\nid: a\nschema_version: 1\ncreated: {}T00:00:00Z\ntype: task\nstatus: open\npriority: 2\ntags: "
        "[]\n---\n# {}\n",
        day, title);
  };
  box.put_text("a", text("Old", "2025-01-01"));
  box.write("../new.md", text("New", "2025-01-02"));
  box.shell("git init -qb main; git add -A; git commit -qm Base");
  box.diverge("cp ../new.md .tickets/a.md", "tk update a -p 1");
  box.shell("git merge -q --no-edit other");
  CHECK_HAS(box.ok({"log", "a"}), "a priority: 2 -> 1");
}

}  // namespace tk::test
