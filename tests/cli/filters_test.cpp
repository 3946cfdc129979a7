#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("--parent mends the entry of the ticket that it names", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.ok({"ls"});
  box.put("a", {.title = "Edited in place"});
  box.ok({"ls", "--parent", "a"});
  CHECK(box.ok({"ls", "--field", "title"}) == "Edited in place\n");
}

TEST_CASE("a list that reads the files prints what it read", "[cli]") {
  const Sandbox box;
  box.write(".tk.json", R"({"verify_after": "never"})");
  box.put("a");
  box.shell("touch -t 202001010000 .tickets/a.md; tk ls");
  box.put("a", {.status = "in_progress", .title = "Needle"});
  const Strings command =
      GENERATE(Strings{"ls", "--where", "status=in_progress"}, Strings{"search", "needle"});
  CHECK(box.ok(command) == "a [in_progress] - Needle\n");
}

namespace {

void put_three_generations(const Sandbox& box) {
  box.put("a", {.type = "epic", .extra = "tags: [ui]\nsprint: 7\nteams: [web, api]\n"});
  box.put_classic("b", {.status = "deferred", .extra = "assignee: ana\nparent: c\nsprint: '70'\n"});
  box.put("c", {.status = "closed", .extra = "parent: a\n"});
}

}  // namespace

TEST_CASE("filters ask for just what is wanted", "[cli]") {
  const Sandbox box;
  put_three_generations(box);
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
}

TEST_CASE("tree and graph take filters too", "[cli]") {
  const Sandbox box;
  put_three_generations(box);
  CHECK(box.ok({"tree", "--unfinished"}) == "a [open] About a (1/1 closed)\n└── b [deferred] About b\n");
  CHECK_FALSE(contains(box.ok({"graph", "--no-tag", "ui"}), "About a"));
  CHECK_HAS(box.ok({"graph", "-s", "closed"}), "About c");
}

TEST_CASE("a bad filter is named", "[cli]") {
  const Sandbox box;
  box.fails({"ls", "--where", "sprint"}, "--where needs KEY=VALUE");
  box.fails({"ls", "--since", "whenever"}, "invalid date");
  box.fails({"ls", "--no-type", "bgu"}, "invalid type");
}

TEST_CASE("filters combine, and apply before the page", "[cli]") {
  const Sandbox box;
  for (std::size_t n = 0; n < 120; ++n) {
    box.put(numbered(n), {.status = Strings{"open", "in_progress", "closed"}[n % 3],
                          .priority = std::to_string(n % 4 + 1),
                          .type = Strings{"bug", "feature", "task", "epic", "chore"}[n % 5]});
  }
  const auto count = [&](Strings flags) {
    flags.insert(flags.begin(), "ls");
    return box.ids(flags).size();
  };
  CHECK(count({}) == 120);
  CHECK(count({"--limit", "0"}) == 120);
  CHECK(count({"--status", "open"}) == 40);
  CHECK(count({"--priority", "1"}) == 30);
  CHECK(count({"--type", "bug"}) == 24);
  CHECK(count({"--status", "open", "--priority", "1"}) == 10);
  CHECK(count({"--status=Open,in-progress,closed", "-p", "1,2", "-p", "P3,4"}) == 120);
  CHECK(count({"--status", "open", "--limit", "10"}) == 10);
  CHECK(count({"--status", "open", "--offset", "5"}) == 35);
  CHECK(count({"-a", "nobody"}) == 0);
  CHECK(box.ids({"list", "--status", "open", "--type", "bug", "--priority", "2"}) ==
        Strings{"t0045", "t0105"});
  CHECK(box.ids({"ls", "--status", "open", "--limit", "2", "--offset", "5"}) == Strings{"t0015", "t0018"});
  CHECK(box.ids({"ls", "--reverse", "--limit", "1"}) == Strings{"t0119"});
  CHECK(box.ids({"closed"}).size() == 20);
  CHECK(box.ok({"closed", "--count"}) == "40\n");
  box.fails({"ls", "--offset", "120"}, "offset out of bounds");
  box.fails({"ls", "--status", "open", "--offset", "40"}, "offset out of bounds");
}

TEST_CASE("filters on assignee, tags, parent and words as written", "[cli]") {
  const Sandbox box;
  box.put_classic("epic", {.status = "done", .extra = "assignee: ana\ntags: [ui, db]\n"});
  box.put_classic(
      "kid",
      {.status = "deferred", .priority = "-1", .type = "spike", .extra = "parent: epic\ntags: [ui]\n"});
  CHECK(box.ids({"ls", "-a", "ana"}) == Strings{"epic"});
  CHECK(box.ids({"ls", "-T", "ui", "--tag", "db"}) == Strings{"epic"});
  CHECK(box.ids({"ls", "-T", "db,ui"}).size() == 2);
  CHECK(box.ids({"ls", "--parent", "ep"}) == Strings{"kid"});
  CHECK(box.ids({"ls", "--roots"}) == Strings{"epic"});
  CHECK(box.ids({"ls", "--status", "deferred", "--type", "spike", "--priority", "-1"}) == Strings{"kid"});
  CHECK(box.ids({"ls", "--status", "closed"}).empty());
  CHECK(box.ids({"ls", "--status", "done"}) == box.ids({"closed"}));
  box.fails({"ls", "--priority", "5"}, "--priority must be 0-4");
}

TEST_CASE("--leaves keeps the tickets that have no unfinished child", "[cli]") {
  const Sandbox box;
  box.write(".tk.json", R"({"rules": false})");
  box.put("epic", {.priority = "1"});
  box.put("task", {.extra = "parent: epic\n"});
  box.put("done", {.status = "closed", .extra = "parent: task\n"});
  CHECK(box.ids({"ready", "--leaves"}) == Strings{"task"});
  CHECK(box.ok({"claim", "--leaves"}) == "task\n");
  box.fails({"claim", "--leaves"}, "no tickets ready");
}

TEST_CASE("a no-break space in a name does not defeat the filter", "[cli]") {
  const Sandbox box;
  box.put("a", {.extra = "assignee: Ana\u00a0Li\n"});
  box.put("b", {.extra = "assignee: Ana Li\n"});
  box.put("c", {.extra = "assignee: Ana\u00a0Lim\n"});
  CHECK(box.ids({"ls", "-a", GENERATE("Ana Li", "Ana\u00a0Li\u00a0")}) == Strings{"a", "b"});
}

}  // namespace tk::test
