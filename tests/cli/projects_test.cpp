#include "support/sandbox.hpp"

namespace tk::test {
namespace {

void put_several(const Sandbox& box) {
  box.shell("rm -rf .tickets");
  box.write("api/.tickets/api-1111.md", classic("api-1111", {.priority = "3", .extra = "points: 13\n"}));
  box.write("api/.tickets/same.md", classic("same", {.priority = "0"}));
  box.write("apps/web/.tk.json", R"({"rules": false, "types": ["spike"], "queue_order": "-id"})");
  box.write("apps/web/.tickets/web-2222.md", native("web-2222", {.type = "spike", .extra = "points: 2\n"}));
  box.write("apps/web/.tickets/same.md", native("same", {.priority = "1"}));
}

}  // namespace

TEST_CASE("-R lists all projects as one, each in its own order and with its own words", "[cli][threads]") {
  Sandbox box;
  put_several(box);
  box.environment["TICKETS_DIR"] = box.path("api/.tickets");
  CHECK(box.ids({"-R", "ready"}) ==
        Strings{"api:same", "apps/web:web-2222", "apps/web:same", "api:api-1111"});
  CHECK(box.ids({"-R", "ls", "--reverse", "--limit", "2", "--offset", "1"}) ==
        Strings{"apps/web:same", "api:same"});
  CHECK(box.ids({"-R", "ls", "--sort", "-id", "--limit", "3"}) ==
        Strings{"apps/web:web-2222", "apps/web:same", "api:same"});
  CHECK(box.ok({"-R", "ls", "--sort", "points", "--limit", "3", "--field", "id,project,points"}) ==
        "apps/web:web-2222\tapps/web\t2\napi:api-1111\tapi\t13\napi:same\tapi\t\n");
  CHECK(box.shell("tk -R search about same --where project=api --json | jq -c '.[] | [.project, .id]'") ==
        "[\"api\",\"same\"]\n");
  CHECK(box.ids({"ls", "-R", "-t", "spike"}) == Strings{"apps/web:web-2222"});
  CHECK(box.ids({"ls", "-R", "-p", "0"}) == Strings{"api:same"});
  box.fails({"-R", "ls", "-t", "spoke"}, "invalid type: spoke");
  box.fails({"-R", "ls", "--sort", "pionts"}, "Did you mean points?");
}

TEST_CASE("-R passes over what is no project of one's own", "[cli]") {
  const Sandbox box;
  box.shell(R"sh(rm -rf .tickets; one() { mkdir -p "$1/.tickets"; tk -C "$1" create One --id a1; }
    for place in a/b/c/d a/b/c/d/e .hidden node_modules/x z z/sub/in z/sub/in/deep z/built z/vendor/in; do one "$place"; done
    ln -s z link; mkdir config-only moved; echo '{}' >config-only/.tk.json; echo '{"ticket_dir": "work"}' >moved/.tk.json
    tk -C moved create One --id a1; git -C z/vendor init -q
    cd z; git init -qb main; printf 'built\nvendor\n' >.gitignore; git add -A; git commit -qm All; git worktree add -q ../twin)sh");
  CHECK(box.ids({"-R", "ls"}) == Strings{"a/b/c/d:a1", "moved:a1", "z:a1", "z/sub/in:a1"});
  CHECK(box.ids({"-R", "-C", "twin", "ls", "--at", "HEAD"}) ==
        Strings{".:a1", "sub/in:a1", "sub/in/deep:a1"});
  box.fails({"-R", "-C", "config-only", "ls"}, "no project found");
}

TEST_CASE("with -R an ID finds its project, and one that several have is refused", "[cli]") {
  const Sandbox box;
  put_several(box);
  CHECK(box.ok({"-R", "update", "2222", "--parent", "apps/web:same"}) == "Updated apps/web:web-2222\n");
  CHECK(box.ids({"-R", "ls", "--parent", "apps/web:same"}) == Strings{"apps/web:web-2222"});
  box.fails({"-R", "close", "same"}, "several projects: api:same, apps/web:same");
  box.fails({"-R", "block", "1111", "apps/web:same"}, "is not in api");
  box.fails({"-R", "create", "New"}, "needs -C");
  CHECK(box.shell("tk -R rename 1111 api:x1; tk -R rename x1 api-1111 >/dev/null") ==
        "Renamed api:api-1111 -> api:x1\n");
  box.shell("tk -R add-note 1111 -R; tk -R block 1111 same; echo Both | tk -R close api:same 2222 -r -");
  CHECK(box.shell(
            "tk -R show 1111 api:same 2222 --json | jq -r '[.project, .id, .notes[0].text] | join(\" \")'") ==
        "api api-1111 -R\napi same Both\napps/web web-2222 Both\n");
  box.shell("tk -R close 1111 'For this' apps/web:same 'For that'");
  CHECK(box.shell("tk -R show 1111 apps/web:same --json | jq -r '.notes[-1].text'") ==
        "For this\nFor that\n");
}

TEST_CASE("one broken project hides no other, and keeps a write from guessing", "[cli][threads]") {
  const Sandbox box;
  put_several(box);
  box.write("api/.tk.json", "{");
  const Outcome listed = box.run({"-R", "ls", "--field", "id"});
  CHECK((listed.code == 1 && listed.out == "apps/web:same\napps/web:web-2222\n"));
  CHECK_HAS(listed.err, "project api: loading api/.tk.json");
  CHECK_HAS(box.run({"-R", "close", "same"}).err, "Give it as apps/web:same");
  CHECK(box.ok({"-R", "close", "apps/web:same"}) == "Closed apps/web:same\n");
}

TEST_CASE("the views, check and holds give one answer for several projects", "[cli][threads]") {
  const Sandbox box;
  put_several(box);
  box.shell("git init -qb main; tk -R start api:same; git add -A; git commit -qm All");
  CHECK(box.ok({"-R", "stats", "--by", "project", "--json"}) == "{\"api\":2,\"apps/web\":2}\n");
  CHECK(box.shell("tk -R stats --json | jq .total") == "4\n");
  CHECK(box.shell("tk -R board --json | jq -r '.ready[] | .project'") == "apps/web\napps/web\napi\n");
  CHECK_HAS(box.ok({"-R", "board"}), "api:same");
  CHECK_HAS(box.ok({"-R", "prime"}),
            "Tickets in 2 projects: 3 ready, 1 in progress\n\nIn progress (1)\n  api:same P0");
  CHECK(box.ids({"-R", "holds"}) == Strings{"api:same"});
  box.write("apps/web/.tickets/lost.md", native("lost", {.blockers = "[gone-1]"}));
  const Outcome checked = box.run({"-R", "check"});
  CHECK(checked.code == 1);
  CHECK_HAS(checked.out, "fix: tk -C apps/web repair lost");
  CHECK_HAS(box.shell("tk -C apps/web repair lost; tk -R check 2>/dev/null"), "No problems in 5 tickets");
}

TEST_CASE("claim takes the most urgent of several projects, and succeeds though another is broken", "[cli]") {
  const Sandbox box;
  put_several(box);
  CHECK(box.shell("tk -R claim; tk -R claim; tk -R claim api:same 1111") ==
        "api:same\napps/web:web-2222\napi:api-1111\n");
  box.write("api/.tk.json", "{");
  const Outcome taken = box.run({"-R", "claim"});
  CHECK((taken.code == 0 && taken.out == "apps/web:same\n"));
  CHECK(box.run({"-R", "claim", "--allow-empty"}).code == 1);
}

TEST_CASE("the page of several projects keeps their tickets and references apart", "[cli]") {
  const Sandbox box;
  put_several(box);
  box.shell("tk -R block 2222 same; tk -R add-note 2222 'See [it](same.md)'");
  const std::string page = box.ok({"-R", "export", "--format", "html"});
  CHECK_HAS(page, R"({"id":"api:same")");
  CHECK_HAS(page, R"("blockers":["apps/web:same"])");
  CHECK_HAS(page, "#apps%2Fweb:same");
  box.fails({"-R", "export"}, "needs -C");
}

TEST_CASE("ui changes each ticket in its own project, and follows them all", "[cli]") {
  Sandbox box;
  box.environment["TERM"] = "xterm";
  put_several(box);
  Child ui = box.start({"-R", "ui"}, {.columns = 120, .controls_terminal = true});
  ui.await("api:api-1111");
  ui.type("jj4");
  ui.await("Updated apps/web:same");
  box.shell("tk -C api create Zebra");
  ui.await("Zebra");
  ui.type("q");
  CHECK(ui.wait().code == 0);
  CHECK(box.ids({"-R", "ls", "-p", "4"}) == Strings{"apps/web:same"});
}

TEST_CASE("in a monorepo a folder can be set up, and the hook checks each project that a commit touches",
          "[cli]") {
  const Sandbox box;
  box.shell(
      R"sh(git init -qb main; tk setup --hook; mkdir -p 'apps/my web'; tk -C 'apps/my web' setup --here --hook
    tk -C 'apps/my web' create One --id a1; git add -A; git commit -qm All)sh");
  CHECK(box.ids({"-R", "ls"}) == Strings{"apps/my"});
  CHECK_HAS(box.read("apps/my web/.tk.json"), "\"mw\"");
  if (GENERATE(false, true)) {
    box.shell("sed '/^git diff/,$d' .git/hooks/pre-commit >../old; cat ../old >.git/hooks/pre-commit");
    CHECK_HAS(box.ok({"setup", "--hook"}), "now checks");
  }
  box.write("apps/my web/.tickets/b2.md", native("b2", {.blockers = "[gone-1]"}));
  CHECK_HAS(box.shell("git add -A; if git commit -qm Broken 2>&1; then exit 1; fi"), "gone-1");
  CHECK_HAS(box.run({"check"}, {.columns = 100}).out, "apps/my web has tickets of its own");
  box.shell("git rm -qrf apps; git commit -qm Gone");
}

TEST_CASE("another project's ticket is no code, and a path may hold several projects", "[cli]") {
  const Sandbox box;
  for (const char* path : {"mono/x/.tickets/a1.md", "mono/y/.tickets/a1.md"}) box.write(path, native("a1"));
  box.shell("rm -rf .tickets; cd mono; git init -q; git add -A; git commit -qm 'Plan a1'");
  CHECK(box.ids({"-R", "mentions", "mono/y:a1"}) == Strings{"commit"});
  CHECK(box.ids({"-R", "ls", "--touching", "."}) == Strings{"mono/x:a1", "mono/y:a1"});
  CHECK(box.run({"-R", "ls", "--touching", "mono/no"}).err ==
        "note: there is no mono/no now, so only tickets and commits can name it\n");
}

TEST_CASE("-R at a revision takes the projects that it has", "[cli]") {
  const Sandbox box;
  put_several(box);
  box.commit_all();
  box.shell("git rm -rq apps/web; git commit -qm gone; mkdir -p new/.tickets; tk -C new create New --id n1");
  CHECK(box.ids({"-R", "ls", "--at", "HEAD~1"}) ==
        Strings{"api:api-1111", "api:same", "apps/web:same", "apps/web:web-2222"});
  CHECK(box.ids({"-R", "ls", "--staged"}) == Strings{"api:api-1111", "api:same"});
  box.shell("git add new");
  CHECK(box.ids({"-R", "ls", "--staged"}).back() == "new:n1");
  CHECK(box.shell("mkdir -p apps; tk -C apps -R ls --at HEAD~1 --field id") == "web:same\nweb:web-2222\n");
}

TEST_CASE("the hook checks a project whose config alone has changed", "[cli]") {
  const Sandbox box;
  put_several(box);
  box.shell("git init -q; tk setup --hook; git add .; git commit -qm first");
  box.write("apps/web/.tk.json", "{}");
  CHECK_HAS(box.shell("! git commit -qam 'No spikes' 2>&1"), "invalid type: spike");
}

TEST_CASE("a pipe's text reaches the tickets of several projects", "[cli]") {
  const Sandbox box;
  put_several(box);
  box.shell("tk -R update api:same apps/web:same --body-file <(echo Piped)");
  CHECK(box.ids({"-R", "search", "Piped"}) == Strings{"api:same", "apps/web:same"});
}

TEST_CASE("several projects keep the order of the queue that they share", "[cli]") {
  const Sandbox box;
  box.remove(".tickets");
  for (const auto& [project, id, rank] : {std::tuple{"a", "a1", 9}, {"a", "a2", 5}, {"b", "b1", 1}}) {
    box.write(text_of("{}/.tickets/{}.md", project, id), native(id, {.extra = text_of("rank: {}\n", rank)}));
    box.write(text_of("{}/.tk.json", project), R"({"queue_order": "priority,rank"})");
  }
  CHECK(box.ids({"-R", "ready"}) == Strings{"b:b1", "a:a2", "a:a1"});
  CHECK(box.ids({"-R", "ready", "--reverse", "--limit", "2"}) == Strings{"a:a1", "a:a2"});
  CHECK(box.ok({"-R", "claim"}) == "b:b1\n");
  box.shell("tk -R release b1; echo '{\"rules\": false}' > b/.tk.json");
  CHECK(box.ids({"-R", "ready"}) == Strings{"a:a2", "a:a1", "b:b1"});
  CHECK_HAS(box.ok({"-R", "prime"}), "\nOnly in a: A ticket is started");
}

TEST_CASE("history, trees and graphs take several projects", "[cli]") {
  const Sandbox box;
  box.remove(".tickets");
  box.shell(
      R"(for one in a:1 b:2; do mkdir ${one%:*}; (cd ${one%:*}; git init -q; tk create Epic --id e; tk create Part --id p --parent e
    git add -A; GIT_AUTHOR_DATE=2026-01-0${one#*:}T00:00Z git commit -qm Plan); done; tk -R update a:p -p 1)");
  CHECK(box.shell("tk -R log --json | jq -r '.[] | .project + .id' | xargs") == "ap be bp ae ap\n");
  CHECK(box.shell("tk -R log -n 2 | grep -o '[ab]:[ep]' | xargs") == "a:p b:e\n");
  CHECK_HAS(box.ok({"-R", "log", "a:p"}), "\n  p priority: 2 -> 1\n");
  CHECK(box.ok({"-R", "diff"}) == "## Changed\n\n- a:p Part\n  - priority: 2 -> 1\n");
  CHECK(box.shell("tk -R diff --json -p 1 | jq -r '.[].project'") == "a\n");
  CHECK_HAS(box.ok({"-R", "tree"}), "└── a:p [open] Part\nb:e [open] Epic (0/1 closed)\n");
  CHECK(box.shell("tk -R tree --json | jq -r '.[].children[].project' | xargs") == "a b\n");
  CHECK_HAS(box.ok({"-R", "graph"}),
            "  \"a:e\" -> \"a:p\" [style=dashed, arrowhead=none];\n  \"b:e\" -> \"b:p\"");
  box.fails({"-R", "close", "a:nope"}, "project a: closing ticket: ticket not found: nope");
}

}  // namespace tk::test
