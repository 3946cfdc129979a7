#include "support/rig.hpp"

namespace tk::test {

TEST_CASE("dates are stored, filtered, sorted, exported and cleared", "[cli]") {
  Sandbox box;
  box.environment["TK_DIALECT"] = GENERATE("native", "classic");
  box.put("a", {.extra = "due: 2020-02-01\ndefer: 2020-01-01\n"});
  box.put("b");
  box.put("c", {.status = "closed", .extra = "due: 2019-01-01\n"});
  box.ok({"update", "b", "--set", "due=soon"});
  const std::string later = box.create({"Later", "-p", "1", "--defer", "+2w", "--due", "2099-01-01"});
  CHECK_HAS(box.text(later), "due: 2099-01-01\ndefer: 20");
  CHECK(box.ids({"ready"}) == Strings{"a", "b"});
  CHECK(box.ids({"ls", "--overdue"}) == Strings{"a"});
  CHECK(box.ids({"ls", "--due-before", "2020-02-01"}) == Strings{"c"});
  CHECK(box.ids({"ls", "--sort", "due"}) == Strings{"c", "a", later, "b"});
  CHECK_HAS(box.ok({"ls", "--json"}), R"("due":"2020-02-01","defer":"2020-01-01"})");
  CHECK_HAS(box.ok({"export", "--format", "csv"}), ",2020-02-01,2020-01-01\n");
  const Outcome checked = box.run({"check"});
  CHECK((checked.code == 0 && contains(checked.err, "b.md:9: warning: due is not a date")));
  box.fails({"update", "a", "--due", "soon", "-p", "1"}, "invalid date: soon");
  box.ok({"update", later, "--defer", ""});
  CHECK(box.ok({"claim"}) == later + "\n");
}

TEST_CASE("a deferred ticket comes back by itself, from a warm cache", "[cli]") {
  Rig rig;
  rig.write(".tk.json", R"({"verify_after": "never"})");
  rig.set_clock(2'000'000'000);
  rig.put("a", {.extra = "defer: 2033-05-18T04:00:00Z\n"});
  rig.set_clock(2'000'000'010);
  CHECK(rig.tk({"ready"}).out.empty());
  CHECK(rig.tk({"claim"}).code == 1);
  rig.set_clock(2'000'001'600);
  CHECK(rig.tk({"ready", "--field", "id"}).out == "a\n");
  CHECK(rig.count(Op::open, "a.md") == 0);
}

TEST_CASE("filters ask for just what is wanted", "[cli]") {
  const Sandbox box;
  box.put("a", {.type = "epic", .extra = "tags: [ui]\nsprint: 7\nteams: [web, api]\n"});
  box.put_classic("b", {.status = "deferred", .extra = "assignee: ana\nparent: c\nsprint: '70'\n"});
  box.put("c", {.status = "closed", .extra = "parent: a\n"});
  for (const auto& [flags, ids] :
       std::map<std::string, std::string>{{"ls --unfinished", "a b"},
                                          {"closed --unfinished", ""},
                                          {"ls --unassigned --no-type epic,bug", "c"},
                                          {"ls -s open,closed --no-tag ui", "c"},
                                          {"ls --tags ui", "a"},
                                          {"ls --where sprint=7", "a"},
                                          {"ls --where sprint=", "c"},
                                          {"ls --where teams=api --where Status=Open", "a"},
                                          {"ls --where priority=P2 --limit 1 --offset 1", "b"},
                                          {"ls --since 2026-02-01", "a b c"},
                                          {"ls --since 2026-02-02", ""},
                                          {"closed --since 2026-02-02", "c"},
                                          {"closed --since 2026-02-03", ""}})
    CHECK(text_of("{}: {}", flags, ticket::join(box.ids(ticket::split(flags, ' ')), " ")) ==
          text_of("{}: {}", flags, ids));
  CHECK(box.ok({"tree", "--unfinished"}) == "a [open] About a (1/1 closed)\n└── b [deferred] About b\n");
  CHECK_FALSE(contains(box.ok({"graph", "--no-tag", "ui"}), "About a"));
  CHECK_HAS(box.ok({"graph", "-s", "closed"}), "About c");
  box.fails({"ls", "--where", "sprint"}, "--where needs KEY=VALUE");
  box.fails({"ls", "--since", "whenever"}, "invalid date");
  box.fails({"ls", "--no-type", "bgu"}, "invalid type");
}

TEST_CASE("several fields are columns that a tab cannot shift", "[cli]") {
  const Sandbox box;
  box.put("a", {.title = "One\ttwo"});
  CHECK(box.ok({"ls", "--field", "id,assignee", "--field", "title"}) == "a\t\tOne two\n");
  CHECK(box.ok({"ls", "--field", "title"}) == "One\ttwo\n");
  CHECK(box.ok({"ls", "--field", "id,due", "--json"}) == R"([{"id":"a","due":null}])"
                                                         "\n");
}

TEST_CASE("--all lifts what each list leaves out", "[cli]") {
  const Sandbox box;
  for (std::size_t number = 0; number < 21; ++number) box.put(numbered(number), {"closed"});
  box.put("a", {.extra = "defer: 2099-01-01\n"});
  box.put("b", {.extra = "parent: a\n"});
  box.put("c", {.blockers = "[a]"});
  CHECK(box.ids({"closed", "--all"}).size() == 21);
  CHECK(box.ids({"ready", "--all"}) == Strings{"a"});
  CHECK(box.ids({"blocked"}) == Strings{"c"});
  CHECK(box.ok({"blocked", "--all"}) ==
        "a  [P2][open] - About a (deferred until 2099-01-01)\n"
        "b  [P2][open] - About b (parent: a) (parent a is not started; deferred until 2099-01-01)\nc  "
        "[P2][open] - About c <- [a]\n");
  CHECK_HAS(box.ok({"blocked", "--all", "--json"}), R"("reason":"deferred until 2099-01-01"})");
}

TEST_CASE("claim takes the first of the named tickets that is free", "[cli]") {
  const Sandbox box;
  box.put("a", {.priority = "1"});
  box.put("b", {"in_progress"});
  box.put("c", {.blockers = "[a]"});
  box.put("d");
  box.fails({"claim", "a", "nothing"}, "ticket not found");
  CHECK(box.ok({"claim", "b", "c", "d", "a"}) == "d\n");
  box.fails({"claim", "b", "d"}, "no tickets ready");
}

TEST_CASE("a terminal gets priority, assignee and due date as room allows", "[cli]") {
  Sandbox box;
  box.environment["NO_COLOR"] = "1";
  box.put("a", {.extra = "assignee: ana\ndue: 2099-01-01\n"});
  box.put("b");
  CHECK(box.ok({"ls"}, {.columns = 100}) ==
        "a  [P2][open] ana due 2099-01-01 - About a\nb  [P2][open]                    - About b\n");
  CHECK(box.ok({"ls"}, {.columns = 40}) == "a [open] - About a\nb [open] - About b\n");
}

TEST_CASE("an ambiguous ID lists titles, and another tracker's verb leads to ours", "[cli]") {
  const Sandbox box;
  box.put("ab");
  box.put("ac");
  box.fails({"show", "a"}, "\n  ab  About ab\n  ac  About ac\n");
  box.fails({"done", "ab"}, "Did you mean `tk close ID`?");
  box.fails({"assign", "ab"}, "--assignee");
}

TEST_CASE("a chosen ID must be a safe name that is free in any letter case", "[cli]") {
  const Sandbox box;
  CHECK(box.ok({"create", "Epic", "--id", "Été-2.0"}) == "Été-2.0\n");
  box.put_text("archive/old", native("old", {"closed"}));
  box.put_text("x1-slug", native("x1"));
  box.put_text("README", "# Our tickets\n");
  for (const char* name : {"été-2.0", "OLD", "x1", "readme"})
    box.fails({"create", "T", "--id", name}, "already taken");
  for (const char* name : {"../up", ".hidden", "-x", "a b", "a:b", "null", "CON", "a.md"})
    box.fails({"create", "T", "--id", name}, "invalid ID");
}

TEST_CASE("the rules can be turned off or on, whatever the file format", "[cli]") {
  const Sandbox box;
  const bool rules = GENERATE(true, false);
  box.write(".tk.json", text_of(R"({{"rules": {}}})", rules));
  const auto write = rules ? classic : native;
  box.put_text("a", write("a", {}));
  box.put_text("b", write("b", {.extra = "parent: a\n"}));
  CHECK(box.ids({"ready"}) == (rules ? Strings{"a"} : Strings{"a", "b"}));
  if (rules) box.fails({"close", "b"}, R"("rules": false)");
  if (!rules) CHECK(box.run({"close", "a"}).out == "Closed a\n");
  box.write(".tk.json", R"({"rules": "maybe"})");
  box.fails({"ls"}, "rules must be true or false");
}

TEST_CASE("init writes down the dialect of a new project", "[cli]") {
  const Sandbox box;
  box.ok({"init", "--dialect", "classic"});
  box.ok({"init", "--dialect", "classic"});
  box.fails({"init", "--dialect", "native"}, "there is a config file already");
  CHECK(box.create({"T"}).starts_with("mp-"));
  CHECK_HAS(box.ok({"print-config"}), "\nrules=false\n");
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

TEST_CASE("claim and undep say why they did nothing", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.put("b", {.blockers = "[a]"});
  CHECK_HAS(box.run({"claim", "b"}).err, "blocked");
  CHECK_HAS(box.run({"undep", "a", "b", "--json"}).err, "Dependency not found");
}

TEST_CASE("a terminal says until when a blocked ticket is deferred", "[cli]") {
  const Sandbox box;
  box.put("epic", {.status = "in_progress", .extra = "defer: 2999-01-01\n"});
  box.put("kid", {.extra = "parent: epic\n"});
  const Strings command = GENERATE(Strings{"board"}, Strings{"prime"}, Strings{"show", "kid"});
  CHECK_HAS(box.ok(command, {.columns = 120}), "deferred until 2999-01-01");
  CHECK_FALSE(contains(box.ok(command), "deferred"));
  box.fails({"claim"}, "no tickets ready");
}

}  // namespace tk::test
