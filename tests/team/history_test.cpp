#include "support/sandbox.hpp"

namespace tk::test {
namespace {

constexpr const char* unhelpful_settings = R"sh(
  for setting in diff.renames=copies diff.noprefix=true diff.relative=true color.ui=always log.follow=true \
      log.showRoot=false log.showSignature=true format.pretty=oneline core.abbrev=5 core.quotePath=true \
      i18n.logOutputEncoding=UTF-16 diff.external=false status.showUntrackedFiles=no; do
    git config "${setting%=*}" "${setting#*=}"
  done)sh";

}  // namespace

TEST_CASE("diff compares a revision with the files, two revisions, or a branch with its start", "[team]") {
  const Sandbox box;
  for (const char* id : {"a", "b", "c"}) box.put(id);
  box.put_text("README", "# Our tickets\n");
  box.commit_all();
  box.diverge("tk update c -p 1",
              "tk start a; tk update a --add-tag ui --title Né; tk add-note a Found it; tk delete b; echo "
              "more >>.tickets/README.md");
  box.shell(unhelpful_settings);
  box.write("src/code", "");
  CHECK(box.ok({"diff", "main...other"}, {.cwd = "src"}) ==
        "## Changed\n\n- a Né\n  - title: About a -> Né\n  - status: open -> in_progress\n  - tags: added "
        "ui\n  - note: Found it\n\n"
        "## Deleted\n\n- b About b (task, P2, open)\n");
  CHECK(box.shell("tk diff other.. --json | jq -c 'map([.id, .event])'") ==
        R"([["a","changed"],["b","created"],["c","changed"]])"
        "\n");
  CHECK(box.ok({"diff"}).empty());
  CHECK(box.ok({"diff", "HEAD~", "--json"}) ==
        R"([{"id":"c","title":"About c","event":"changed","changes":[{"field":"priority","from":2,"to":1}]}])"
        "\n");
  box.put("d");
  box.put_text("a", replace_all(native("a", {"Open"}), "\n", "\r\n"));
  CHECK(box.ok({"diff"}) == "## Created\n\n- d About d (task, P2, open)\n");
}

TEST_CASE("diff needs a repository, but no commit", "[team]") {
  const Sandbox box;
  box.put("a");
  box.fails({"diff"}, "not in a git repository");
  box.shell("git init -q");
  CHECK_HAS(box.ok({"diff"}), "## Created\n\n- a ");
}

TEST_CASE("diff names a bad revision", "[team]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  for (const char* revision : {"nothing", "HEAD..nothing", "HEAD:.tickets", "--output=x", "a\nHEAD", ""})
    box.fails({"diff", "--", revision}, "bad revision");
}

TEST_CASE("a plugin keeps the name of a command added since the first release", "[team]") {
  const Sandbox box;
  box.commit_all();
  box.install("tk-diff", "echo mine \"$@\"");
  CHECK(box.ok({"diff", "--its-own-flag"}) == "mine --its-own-flag\n");
  CHECK(box.ok({"super", "diff", "--json"}) == "[]\n");
}

TEST_CASE("log tells a ticket's story, with the commits that name its whole ID", "[team]") {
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

TEST_CASE("log credits a merge only with what it decided", "[team]") {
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

TEST_CASE("log tells of a version that is invalid", "[team]") {
  const Sandbox box;
  box.put("a");
  box.put("b");
  box.commit_all();
  box.shell(
      "cp .tickets/a.md good; echo '---' >.tickets/a.md; git commit -qam broken; mv good .tickets/a.md; tk "
      "delete b; git commit -qam mended");
  CHECK_HAS(box.ok({"log", "a"}), "broken\n  a file is invalid: unclosed frontmatter");
}

TEST_CASE("log tells of a ticket that was deleted", "[team]") {
  const Sandbox box;
  box.put("a");
  box.put("b");
  box.commit_all();
  box.shell(
      "cp .tickets/a.md good; echo '---' >.tickets/a.md; git commit -qam broken; mv good .tickets/a.md; tk "
      "delete b; git commit -qam mended");
  CHECK_HAS(box.ok({"log", "b"}), "mended\n  b deleted: About b");
}

TEST_CASE("log says where a shallow clone begins", "[team]") {
  const Sandbox box;
  box.put("a");
  box.put("b");
  box.commit_all();
  box.shell(
      "cp .tickets/a.md good; echo '---' >.tickets/a.md; git commit -qam broken; mv good .tickets/a.md; tk "
      "delete b; git commit -qam mended");
  CHECK_HAS(box.shell("git clone -q --depth 1 \"file://$PWD\" ../shallow; tk -C ../shallow log"),
            "a already there");
}

TEST_CASE("log runs no more git processes for a longer history", "[team]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.shell("for n in $(seq 40); do tk update a --set n=$n; git commit -qam $n; done");
  box.install("git", R"(echo >>"$HOME/asked"; PATH=${PATH#*:} exec git "$@")");
  CHECK(box.shell("tk log a --json | jq length") == "41\n");
  CHECK(box.read("../asked").size() == 6);
}

TEST_CASE("log keeps commits of one second in order, and works with a hook's environment", "[team]") {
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

TEST_CASE("a key of the user's own hides no change, whatever its name", "[team]") {
  const Sandbox box;
  const std::string key = GENERATE("invalid", "body", "note", "archived", "title");
  box.put("a", {.extra = key + ": one\n", .body = "Text\n"});
  box.commit_all();
  box.put("a", {.status = "closed", .extra = key + ": two\n", .body = "Other text\n"});
  box.shell("tk add-note a Seen; tk archive a");
  for (const std::string command : {"diff", "log"}) {
    const std::string text = box.ok({command});
    for (const std::string change :
         {"status: open -> closed", "description edited", "note: Seen", " archived\n"})
      CHECK_HAS(text, change);
    CHECK_HAS(text, key + ": one -> two");
    CHECK_HAS(box.ok({command, "--json"}),
              R"({"field":")" + key + R"(","from":"one","to":"two","own":true})");
  }
}

TEST_CASE("log shows what a merge dropped or overrode, and no merge that kept everything", "[team]") {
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

TEST_CASE("the newest entry of log never contradicts the file", "[team]") {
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

TEST_CASE("log names authors as .mailmap does, and says that an oversized file is too large", "[team]") {
  const Sandbox box;
  box.put("a", {.body = std::string(os::mebibytes(17), 'x')});
  box.write(".mailmap", "Proper Name <test@example.com>\n");
  box.commit_all();
  CHECK_HAS(box.ok({"log", "a"}), "Proper Name: base\n  a created:  (file too large");
}

TEST_CASE("log, diff and a revision read tickets through git's filters", "[team]") {
  const Sandbox box;
  box.put("a");
  box.write(".gitattributes", "*.md filter=secret\n");
  box.shell(
      "git init -q; git config filter.secret.clean base64; git config filter.secret.smudge 'base64 -d'");
  box.commit_all();
  box.shell(
      "tk start a; git commit -qam Begin; tk update a -p 1; ! git show HEAD:.tickets/a.md | grep status");
  CHECK_HAS(box.ok({"log", "a"}), "Begin\n  a status: open -> in_progress");
  CHECK(box.ok({"diff"}).ends_with("About a\n  - priority: 2 -> 1\n"));
  CHECK(box.ids({"ls", "--at", "HEAD~", "-s", "open"}) == Strings{"a"});
}

TEST_CASE("a clone without blobs fetches them in one go", "[team]") {
  const Sandbox box;
  box.put_many(30);
  box.commit_all();
  box.shell(
      "git config uploadpack.allowFilter true; tk update -p 1 $(tk ls --field id); git commit -qam all");
  const std::string command = GENERATE("diff HEAD~..HEAD", "log -n 0", "ls --at HEAD~");
  box.shell("git clone -q --filter=blob:none file://$PWD ../thin");
  const std::string count = "ls ../thin/.git/objects/pack/*.pack | wc -l";
  const int before = std::stoi(box.shell(count));
  CHECK_HAS(box.shell("tk -C ../thin " + command), "t0029");
  CHECK(std::stoi(box.shell(count)) == before + 1);
}

TEST_CASE("a hook can read tickets that are a worktree of their own", "[team]") {
  const Sandbox box;
  box.remove(".tickets");
  box.shell(
      R"(git init -q; git commit -qm base --allow-empty; git worktree add -q -b tickets .tickets; echo .tickets >.gitignore
    tk create One --id a; git -C .tickets add a.md; git -C .tickets commit -qm Plan; tk start a
    printf '#!/bin/sh\nset -e; { tk check; tk diff; tk ls --staged; } >"$HOME/seen"\n' >.git/hooks/pre-commit; chmod +x .git/hooks/pre-commit)");
  box.shell(GENERATE("git add .gitignore; git commit -qm code", "git add .gitignore; git commit -qam code"));
  CHECK(box.read("../seen") ==
        "No problems in 1 ticket\n## Changed\n\n- a One\n  - status: open -> in_progress\na [open] - One\n");
}

TEST_CASE("a title and a note stay text in a diff", "[team]") {
  const Sandbox box;
  box.put("a", {.title = "Escape <details> in __init__.py"});
  box.commit_all();
  box.ok({"add-note", "a", "![x](y)"});
  CHECK(box.ok({"diff"}) ==
        "## Changed\n\n- a Escape \\<details> in \\_\\_init\\_\\_.py\n  - note: !\\[x](y)\n");
}

TEST_CASE("log tells of a long ticket what diff does, commit by commit", "[team]") {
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

}  // namespace tk::test
