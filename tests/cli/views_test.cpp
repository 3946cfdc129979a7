#include <csignal>

#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("show gives a native pipe the bytes, valid or not", "[cli]") {
  const Sandbox box;
  box.put("a", {.blockers = "[open, shut, gone]", .extra = "parent: open\nlinks: [shut]\n"});
  box.put("open");
  box.put("shut", {.status = "closed", .blockers = "[a]", .extra = "parent: a\n"});
  box.put("waits", {.blockers = "[a]"});
  box.put_text("bad", "status: \xff");
  CHECK(box.ok({"show", "a"}) == box.text("a"));
  CHECK(box.ok({"show", "bad"}) == "status: \xff");
}

TEST_CASE("show gives a terminal and a classic pipe the relations too", "[cli]") {
  Sandbox box;
  box.put("a", {.blockers = "[open, shut, gone]", .extra = "parent: open\nlinks: [shut]\n"});
  box.put("open");
  box.put("shut", {.status = "closed", .blockers = "[a]", .extra = "parent: a\n"});
  box.put("waits", {.blockers = "[a]"});
  box.put_text("bad", "status: \xff");
  const std::string expected =
      replace_all(box.text("a"), "parent: open", "parent: open  # About open") +
      "\n## Blockers\n\n- open [open] About open\n- gone [missing]\n\n## Blocking\n\n- waits [open] About "
      "waits\n"
      "\n## Children\n\n- shut [closed] About shut\n\n## Linked\n\n- shut [closed] About shut\n";
  const std::string shown = box.ok({"show", "a", "--color", "never"}, {.columns = 80});
  CHECK(shown.starts_with("About a\na  open  P2  task\n"));
  for (const char* heading : {"\nParent\n  ", "\nBlockers\n  ", "\nChildren\n  "}) CHECK_HAS(shown, heading);
  box.environment["TK_DIALECT"] = "classic";
  CHECK(box.ok({"show", "a"}) == expected);
}

TEST_CASE("dep tree shows a ticket once at its deepest, or everywhere with --full", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  for (const auto& [id, blockers] :
       {std::pair{"a", "[b, d, z, gone]"}, {"b", "[c]"}, {"c", "[d]"}, {"d", "[]"}, {"z", "[]"}}) {
    box.put_text(id, file(id, {.blockers = blockers, .title = "T"}));
  }
  CHECK(box.ok({"dep", "tree", "a"}) ==
        "a [open] T\n├── z [open] T\n└── b [open] T\n    └── c [open] T\n        └── d [open] T\n");
  CHECK(box.ok({"dep", "tree", "--full", "a"}) ==
        "a [open] T\n├── z [open] T\n├── b [open] T\n│   └── c [open] T\n│       └── d [open] T\n└── d "
        "[open] T\n");
}

TEST_CASE("dep cycle finds the cycles among unfinished tickets, and dep tree stops at one", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  for (const auto& [id, blockers] :
       {std::pair{"a", "[b, d, z, gone]"}, {"b", "[c]"}, {"c", "[d]"}, {"d", "[]"}, {"z", "[]"}}) {
    box.put_text(id, file(id, {.blockers = blockers, .title = "T"}));
  }
  CHECK(box.ok({"dep", "cycle"}) == "No dependency cycles found\n");
  box.replace("d", file("d", {.blockers = "[c]", .title = "T"}));
  box.replace("z", file("z", {.status = "closed", .blockers = "[a]", .title = "T"}));
  CHECK(box.ok({"dep", "cycle"}) == (file == &classic
                                         ? "Cycle 1: c -> d -> c\n  c        [open] T\n  d        [open] T\n"
                                         : "Cycle 1: c -> d -> c\n  c [open] T\n  d [open] T\n"));
  CHECK(box.ok({"dep", "tree", "--full", "c"}) == "c [open] T\n└── d [open] T\n");
}

TEST_CASE("the second word of dep is found among flags, and a slip in it is named", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  for (const auto& [id, blockers] :
       {std::pair{"a", "[b, d, z, gone]"}, {"b", "[c]"}, {"c", "[d]"}, {"d", "[]"}, {"z", "[]"}}) {
    box.put_text(id, file(id, {.blockers = blockers, .title = "T"}));
  }
  box.fails({"dep", "tree", "nope"}, "ticket not found");
  box.fails({"dep", "cycles"}, "Did you mean dep cycle?");
  CHECK(box.ok({"super", "--verify", "dep", "--color", "never", "cycle"}) == box.ok({"dep", "cycle"}));
}

TEST_CASE("query gives every key as text, and passes a filter to jq as one argument", "[cli]") {
  const Sandbox box;
  box.put_classic("a", {.status = "Open", .blockers = "[b]", .extra = "sprint: 7\nwho: \"a \\\"b\\\"\"\n"});
  box.put("b");
  const std::string first =
      R"({"id":"a","status":"open","deps":["b"],"links":[],"created":"2026-02-01T09:00:00Z","type":"task","priority":"2","sprint":"7","who":"a \"b\""})"
      "\n";
  CHECK(box.ok({"query"}).starts_with(first + R"({"id":"b","schema_version":"1","blocked-by":[])"));
  CHECK(box.ok({"query", R"x(.sprint == "7" and "$(exit)" != "")x"}) == first);
  box.fails({"query", ".["}, "jq failed");
}

TEST_CASE("on a terminal, text beyond ASCII does not escape a filter or the page", "[cli]") {
  const Sandbox box;
  box.put("a", {.extra = "who: José\n", .title = "Café </script>"});
  box.put("b");
  const std::string filtered = box.ok({"query", R"(.id == "b")"}, {.columns = 80});
  CHECK(filtered.starts_with(R"({"id":"b",)"));
  CHECK(std::count(filtered.begin(), filtered.end(), '\n') == 1);
  const std::string page = box.ok({"export", "--format", "html"}, {.columns = 80});
  CHECK(page.starts_with("<!"));
  CHECK_HAS(page, R"(Caf\u00E9 \u003c/script>)");
}

TEST_CASE("tree draws children under their parents, with their progress", "[cli]") {
  Sandbox box;
  box.environment["TK_DIALECT"] = GENERATE("native", "classic");
  box.put("e", {.status = "in_progress", .type = "epic", .extra = "assignee: ana\n"});
  box.put("e1", {.status = "closed", .extra = "parent: e\n"});
  box.put("e2", {.extra = "parent: e\n", .title = R"(Say "x" \N <b>&amp; ];)"});
  box.put("f", {.priority = "1", .blockers = "[e2]"});
  box.put("lone");
  CHECK(box.ok({"tree"}) ==
        "e [in_progress] About e (1/2 closed)\n├── e1 [closed] About e1\n└── e2 [open] Say \"x\" \\N "
        "<b>&amp; ];\nf [open] About f\nlone [open] About lone\n");
  CHECK(box.ok({"tree", "f"}) == "f [open] About f\n");
}

TEST_CASE("graph draws what is connected, with titles as mere text", "[cli]") {
  Sandbox box;
  box.environment["TK_DIALECT"] = GENERATE("native", "classic");
  box.put("e", {.status = "in_progress", .type = "epic", .extra = "assignee: ana\n"});
  box.put("e1", {.status = "closed", .extra = "parent: e\n"});
  box.put("e2", {.extra = "parent: e\n", .title = R"(Say "x" \N <b>&amp; ];)"});
  box.put("f", {.priority = "1", .blockers = "[e2]"});
  box.put("lone");
  const std::string dot = box.ok({"graph", "f"});
  CHECK_HAS(dot, R"("e2" [label="e2\nSay \"x\" \\N <b>&amp;amp; ];", fillcolor="#c8e6c9"];)");
  CHECK_HAS(dot, "\"e2\" -> \"f\";\n  \"e\" -> \"e2\" [style=dashed");
  CHECK_FALSE((contains(dot, "lone") || contains(dot, "\"e1\"")));
  CHECK_HAS(box.ok({"graph", "--format", "mermaid"}),
            "n1[\"e2<br>Say #34;x#34; #92;N #60;b#62;#38;amp#59; #93;#59;\"]:::ready\n  n2[\"f<br>About "
            "f\"]:::blocked\n");
  box.fails({"graph", "--format", "svg"}, "invalid --format: svg");
}

TEST_CASE("board folds its lanes to the width, and cuts each at the limit", "[cli]") {
  Sandbox box;
  box.environment["TK_DIALECT"] = GENERATE("native", "classic");
  box.put("e", {.status = "in_progress", .type = "epic", .extra = "assignee: ana\n"});
  box.put("e1", {.status = "closed", .extra = "parent: e\n"});
  box.put("e2", {.extra = "parent: e\n", .title = R"(Say "x" \N <b>&amp; ];)"});
  box.put("f", {.priority = "1", .blockers = "[e2]"});
  box.put("lone");
  box.environment["COLUMNS"] = "46";
  CHECK(box.ok({"board", "--limit", "1"}) ==
        "Ready (2)               Blocked (1)\n──────────────────────  ──────────────────────\ne2 P2          "
        "         f P1\n"
        "  Say \"x\" \\N <b>&amp;…    About f\nand 1 more\n\n"
        "In progress (1)         Recently closed (1)\n──────────────────────  ──────────────────────\ne P2 "
        "ana                e1 P2\n"
        "  About e                 About e1\n");
}

TEST_CASE("stats counts by status, type, priority and assignee", "[cli]") {
  Sandbox box;
  box.environment["TK_DIALECT"] = GENERATE("native", "classic");
  box.put("e", {.status = "in_progress", .type = "epic", .extra = "assignee: ana\n"});
  box.put("e1", {.status = "closed", .extra = "parent: e\n"});
  box.put("e2", {.extra = "parent: e\n", .title = R"(Say "x" \N <b>&amp; ];)"});
  box.put("f", {.priority = "1", .blockers = "[e2]"});
  box.put("lone");
  box.environment["COLUMNS"] = "46";
  CHECK(
      box.ok({"stats", "--json"}) ==
      R"({"total":5,"status":{"open":3,"in_progress":1,"closed":1},"type":{"task":4,"epic":1},"priority":{"1":1,"2":4},"assignee":{"ana":1},"unassigned":4})"
      "\n");
  CHECK_HAS(box.ok({"stats"}),
            "5 tickets\n\nBy status\n  open          3  ████████████████\n  in_progress   1  █████\n");
}

TEST_CASE("check reports each kind of fault with its file, line and fix", "[cli]") {
  const Sandbox box;
  box.put("a");
  CHECK(box.ok({"check"}) == "No problems in 1 ticket\n");
  box.shell("git init -q; git add -f .tickets/.cache");
  box.put("a", {.blockers = "[b, gone]", .extra = "parent: shut\nclosed: 2026-01-01\n"});
  box.put_classic("b", {.blockers = "[a]", .extra = "parent: b\n"});
  box.put_text("shut", replace_all(native("other"), "open", "closed"));
  box.put("bad", {"later"});
  box.put(std::string(30, 'x'));
  const Outcome outcome = box.run({"check"});
  CHECK(outcome.code == 1);
  for (const char* line : {".tickets/.cache:1: the cache is tracked by git\n  fix: git rm --cached",
                           ".tickets/a.md:4: blocker does not exist: gone\n  fix: tk repair a\n",
                           "a.md:4: blocker cycle: a -> b -> a\n", "a.md:9: parent shut is closed",
                           "a.md:10: status is open but there is a closed: time",
                           "b.md:9: parent cycle: b -> b", "bad.md:7: invalid status: later\n",
                           "shut.md:2: id: other does not match", "shut.md:7: status is closed but"}) {
    CHECK_HAS(outcome.out, line);
  }
  CHECK_HAS(outcome.err, "x.md:2: warning: filename too long");
  CHECK_HAS(
      box.run({"check", "--json"}).out,
      R"({"file":".tickets/a.md","line":4,"kind":"dangling-reference","message":"blocker does not exist: gone","fix":"tk repair a","severity":"error"})");
}

TEST_CASE("watch tells each change once the cache has it, and outlives the directory", "[cli]") {
  const Sandbox box;
  box.put("a");
  Child watch = box.start({"watch", "--json"});
  REQUIRE(watch.next_line(os::Stream::error) == "watching " + box.directory());
  const auto expect = [&](const char* event, const char* id) {
    REQUIRE(watch.next_line(os::Stream::output) == text_of(R"({{"event":"{}","id":"{}"}})", event, id));
  };
  box.put("a", {.title = "New"});
  expect("meta", "a");
  CHECK(box.ok({"ls"}) == "a [open] - New\n");
  box.shell("touch .tickets/a.md; echo more >>.tickets/a.md");
  expect("content", "a");
  box.ok({"start", "a"});
  expect("meta", "a");
  box.remove(".tickets/.cache");
  box.put("b");
  expect("created", "b");
  box.rename(".tickets", "away");
  expect("deleted", "a");
  expect("deleted", "b");
  box.write("new/c.md", native("c"));
  box.rename("new", ".tickets");
  expect("created", "c");
  box.put("c", {"closed"});
  expect("meta", "c");
  CHECK(box.ok({"ls"}) == "c [closed] - About c\n");
  box.write(".tk.json", R"({"statuses": {"open": ["new"]}})");
  box.put("c", {"new"});
  expect("meta", "c");
  CHECK(box.ok({"ready", "--count"}) == "1\n");
  watch.send_signal(GENERATE(SIGINT, SIGTERM));
  const Outcome end = watch.wait();
  CHECK((end.code == 0 && end.out.empty() && end.err.empty()));
}

TEST_CASE("check only warns of what does no harm", "[cli]") {
  const Sandbox box;
  box.put_classic("done", {"closed"});
  box.put_text("a", replace_all(classic("a", {.extra = "parent: done\n"}), "links: []",
                                "links: [docs/plan, PLAN.md, 'https://example.com/1']"));
  box.put_classic(std::string(30, 'x'));
  CHECK(box.shell("tk check --json | jq -r '.[].severity' | uniq -c | xargs") == "5 warning\n");
  CHECK(box.run({"check"}).code == 0);
}

TEST_CASE("check's fixes can be pasted, whatever the names hold", "[cli]") {
  const Sandbox box;
  box.write("my work/-a; touch pwned.md",
            native("'-a; touch pwned'",
                   {.blockers = "[gone]",
                    .extra = "links: ['$(touch pwned)']\nparent: none\nclosed: 2026-01-01\n"}));
  box.write("my work/b.md", replace_all(native("b"), "open", "closed"));
  box.shell("{ ! tk --ticket-dir 'my work' check; } | sed -n 's/^  fix: //p' >fixes; sh -e fixes");
  box.ok({"--ticket-dir", "my work", "check"});
  CHECK_FALSE(box.exists("pwned"));
}

TEST_CASE("waiting for one's own family is warned of, and fails check, under the rules", "[cli]") {
  Sandbox box;
  box.put("top");
  box.put("mid", {.extra = "parent: top\n"});
  box.put("low", {.extra = "parent: mid\n"});
  box.put("sib", {.extra = "parent: mid\n"});
  box.put("out", {.blockers = "[top]"});
  box.ok({"block", "sib", "low"});
  box.ok({"check"});
  const Outcome made =
      box.run(GENERATE(Strings{"block", "top", "low"}, Strings{"dep", "low", "top"},
                       Strings{"block", "low", "out"}, Strings{"update", "out", "--parent", "mid"},
                       Strings{"create", "T", "--parent", "low", "--blocked-by", "top"}));
  CHECK(made.code == 0);
  CHECK_HAS(made.err, "can never finish");
  CHECK_HAS(box.run({"check", "--json"}).out, R"("kind":"deadlock")");
  CHECK(box.run({"check"}).code == 1);
  box.environment["TK_DIALECT"] = "classic";
  box.ok({"check"});
}

TEST_CASE("a title cannot become a Mermaid statement", "[cli]") {
  const Sandbox box;
  box.put("a", {.title = "Set direction TB"});
  CHECK_HAS(box.ok({"graph", "--format", "mermaid"}), "a<br>Set directio#110; TB\"]");
  box.put("b", {.title = R"(C:\new $$ fa:fa-x)"});
  CHECK_HAS(box.ok({"graph", "--format", "mermaid"}),
            "C#58;#92;#8288;new #36;#8288;#36;#8288; fa#58;#8288;fa-x");
}

TEST_CASE("graph warns when it passes Mermaid's limit", "[cli]") {
  const Sandbox box;
  box.put("top");
  for (std::size_t at = 0; at < 250; ++at)
    box.put(numbered(at), {.blockers = "[top]", .extra = "parent: top\n"});
  box.ok({"graph", "--format", "mermaid"});
  box.put("more", {.blockers = "[top]"});
  CHECK_HAS(box.run({"graph", "--format", "mermaid"}).err, "this graph has 501");
  box.ok({"graph"});
}

TEST_CASE("no unfinished ticket is missing from the board", "[cli]") {
  const Sandbox box;
  box.put_classic("a");
  CHECK_FALSE(contains(box.ok({"board"}), "Other"));
  box.put_classic("b", {"deferred"});
  CHECK_HAS(box.ok({"board"}), "Other statuses (1)");
  CHECK_HAS(box.ok({"board"}), "b P2 deferred");
}

TEST_CASE("prime is one screen, and succeeds whatever state the tickets are in", "[cli]") {
  Sandbox box;
  for (std::size_t number = 0; number < 60; ++number)
    box.put(numbered(number), {.status = number < 30 ? "open" : "in_progress", .extra = "due: 2020-01-01\n"});
  box.put("bad", {"later"});
  const std::string briefing = box.ok({"prime"});
  CHECK(std::count(briefing.begin(), briefing.end(), '\n') <= 50);
  for (const char* part :
       {"In progress (30)\n  t0030 P2", "Ready (30)\n  t0000 P2 About t0000 (due 2020-01-01)\n",
        "Overdue (60)", "tk check", "started before"})
    CHECK_HAS(briefing, part);
  box.remove(".tickets");
  box.environment["TK_DIALECT"] = "classic";
  CHECK_HAS(box.ok({"prime"}), "none yet");
}

}  // namespace tk::test
