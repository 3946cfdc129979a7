#include "support/rig.hpp"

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
}

TEST_CASE("tree and graph take filters too", "[cli]") {
  const Sandbox box;
  box.put("a", {.type = "epic", .extra = "tags: [ui]\nsprint: 7\nteams: [web, api]\n"});
  box.put_classic("b", {.status = "deferred", .extra = "assignee: ana\nparent: c\nsprint: '70'\n"});
  box.put("c", {.status = "closed", .extra = "parent: a\n"});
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

}  // namespace tk::test
