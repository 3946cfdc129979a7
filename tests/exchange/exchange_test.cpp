#include "support/sandbox.hpp"
#include "tk/ticket/encoding.hpp"

namespace tk::test {

TEST_CASE("an export is imported as the same bytes", "[cli][threads]") {
  const Sandbox box;
  box.put_many(200);
  box.put_classic(
      "odd", {.status = "deferred", .extra = "# why\nx:\n  y: [1]\n", .body = "\ttext\x01 no final newline"});
  box.put_text("wide", ticket::encode({replace_all(native("wide", {.title = "🙂"}), "\n", "\r\n"),
                                       {ticket::Charset::utf16le, true}}));
  box.put("old", {.title = "Caf\xe9"});
  box.put("mixed", {.title = "Café", .body = "Caf\xe9\n"});
  box.put(std::string(40, 'n'));
  const auto before = box.tickets();
  box.shell("tk export >all.jsonl; rm -r .tickets");
  CHECK(box.run({"import", "all.jsonl"}).out == "Imported 205 tickets\n");
  CHECK((box.tickets() == before));
  box.ok({"start", "t0001"});
  const Outcome again = box.run({"import", "-"}, {.input = box.read("all.jsonl")});
  CHECK((again.code == 0 && again.out == "Imported 0 tickets\n"));
  CHECK_HAS(again.err, "skipping t0001: it already exists");
  CHECK_HAS(box.text("t0001"), "in_progress");
}

TEST_CASE("fields changed on the way win over the exported text", "[exchange]") {
  const Sandbox box;
  box.put("a", {.blockers = "[x]", .body = "\nText\n"});
  box.shell(
      R"(tk export | jq -c '.title = "New" | .priority = 1 | .blocked_by = ["w"] | .assignee = "bo"' >one; rm .tickets/a.md; tk import one)");
  CHECK(box.text("a") == native("a", {"open", "1", "task", "[w]", "assignee: bo\n", "New", "\nText\n"}));
}

TEST_CASE("a bad record names its line, and nothing is written", "[exchange]") {
  const Sandbox box;
  box.remove(".tickets");
  const auto [record, message] = GENERATE(table<std::string, std::string>({
      {"{oops", "bad JSON"},
      {"7", "expected a JSON object"},
      {R"({"id":"b"})", "missing required field: title"},
      {R"({"id":"../evil","title":"x"})", "not a usable ticket ID"},
      {R"({"id":".cache","title":"x"})", "not a usable ticket ID"},
      {R"({"id":"a","title":"x"})", "duplicate id: a"},
      {R"({"id":"b","title":"x","assignee":"x\nstatus: closed"})", "line break"},
      {R"({"id":"null","title":"x"})", "invalid ID: null"},
      {R"({"id":"b","title":"x","tags":"ui"})", "tags must be an array"},
      {R"({"id":"b","text":"---\nid: b\n---\n"})", "missing required field: status"},
  }));
  box.write("in", "{\"id\":\"a\",\"title\":\"Good\"}\r\n\r\n" + record + "\n");
  box.fails({"import", "in"}, message);
  box.fails({"import", "in"}, " (line 3)\n");
  CHECK(box.shell("ls -A") == "in\n");
}

TEST_CASE("CSV cells are quoted, and never formulas", "[exchange]") {
  const Sandbox box;
  box.put("a", {.extra = "assignee: '@bo'\ntags: [x, y]\n", .title = "=SUM(\"1\")"});
  CHECK(box.ok({"export", "--format", "csv"}) ==
        "id,status,priority,type,title,blocked_by,created,parent,closed,assignee,tags,links,external_ref,"
        "body,due,defer\n"
        "a,open,2,task,\"'=SUM(\"\"1\"\")\",,2026-02-01T09:00:00Z,,,'@bo,\"x,y\",,,\"# "
        "=SUM(\"\"1\"\")\n\",,\n");
}

TEST_CASE("GitHub issues are imported once, whichever repository they are from", "[exchange]") {
  Sandbox box;
  box.environment["TK_DIALECT"] = GENERATE("native", "classic");
  const std::string issues = R"([
    {"number": 7, "title": "Crash: on start", "body": "One\r\nTwo", "state": "CLOSED", "labels": [{"name": "bug"}, {"name": "good first"}],
     "assignees": [{"login": "ana"}], "createdAt": "2026-01-01T00:00:00Z", "closedAt": "2026-01-02T00:00:00Z", "url": "https://example.com/a/7"},
    {"number": 8, "title": "Open", "body": "", "state": "OPEN", "labels": [], "assignees": [], "closedAt": null, "url": "https://example.com/a/8"}])";
  const Strings import{"import", "-", "--from", "github"};
  CHECK(box.ok(import, {.input = issues}) == "Imported 2 tickets\n");
  CHECK(
      box.ok({"closed", "--json"}) ==
      R"([{"id":"gh-7","status":"closed","priority":2,"type":"bug","title":"Crash: on start","blocked_by":[],"created":"2026-01-01T00:00:00Z",)"
      R"("closed":"2026-01-02T00:00:00Z","assignee":"ana","tags":["bug","good first"],"external_ref":"https://example.com/a/7"}])"
      "\n");
  CHECK_HAS(box.text("gh-7"), "\n\nOne\nTwo\n");
  const std::string others = replace_all(issues, "/a/", "/b/");
  CHECK(box.ok(import, {.input = others}) == "Imported 2 tickets\n");
  CHECK(box.run(import, {.input = others}).out == "Imported 0 tickets\n");
  box.fails(import, "missing required field: title (line 4)",
            {.input = replace_all(issues, "\"Open\"", "null")});
}

TEST_CASE("beads are migrated whole, over nothing", "[exchange]") {
  Sandbox box;
  box.environment["TK_DIALECT"] = GENERATE("native", "classic");
  box.fails({"migrate-beads"}, ".beads/issues.jsonl not found");
  box.put("bd-3");
  box.write(
      ".beads/issues.jsonl",
      R"({"id":"bd-1","title":"One","description":"D","design":"S","acceptance_criteria":"A","notes":"N","status":"blocked","priority":0,"issue_type":"bug",)"
      R"("assignee":"ana","external_ref":"x-1","created_at":"2025-12-01T10:00:00.5-08:00","labels":["ui"],"dependencies":[{"depends_on_id":"bd-2","type":"blocks"},)"
      R"({"depends_on_id":"bd-3","type":"parent-child"},{"depends_on_id":"bd-2","type":"related"}]})"
      "\n"
      R"({"id":"bd-2","priority":2,"title":"Two","status":"closed"})"
      "\n"
      R"({"id":"bd-3","title":"Three"})"
      "\n");
  CHECK(box.run({"migrate-beads"}).out == "Migrated: bd-1\nMigrated: bd-2\nMigrated 2 tickets from beads\n");
  CHECK(box.text("bd-1") ==
        "---\nid: bd-1\nstatus: blocked\ndeps: [bd-2]\nlinks: [bd-2]\ncreated: "
        "2025-12-01T10:00:00.5-08:00\ntype: bug\npriority: 0\nassignee: ana\n"
        "external-ref: x-1\nparent: bd-3\ntags: [ui]\n---\n# One\n\nD\n\n## Design\n\nS\n\n## Acceptance "
        "Criteria\n\nA\n\n## Notes\n\nN\n\n");
  CHECK(contains(box.text("bd-2"), "schema_version") == (box.environment["TK_DIALECT"] == "native"));
  CHECK(box.text("bd-3") == native("bd-3"));
  box.ok({"check"});
}

TEST_CASE("beads keep their comments, reasons, relations and dates, and the rest is counted", "[exchange]") {
  const Sandbox box;
  box.remove(".tickets");
  const auto edge = [](const char* id, const char* type) {
    return text_of(R"({{"depends_on_id":"{}","type":"{}"}})", id, type);
  };
  box.write(
      ".beads/issues.jsonl",
      R"({"_type":"memory","key":"k"})"
      "\n"
      R"({"_type":"issue","id":"b-1","title":"One","status":"closed","priority":1.0,"created_at":"2026-01-01T00:00:00Z","owner":"o","pinned":false,)"
      R"("closed_at":"2026-01-03T01:00:00+01:00","close_reason":"shipped","due_at":"2026-02-01T00:00:00Z","defer_until":"2026-01-15T00:00:00Z",)"
      R"("comments":[{"id":7,"author":"sam","text":"## Keep me","created_at":"2026-01-02T00:00:00Z"}],"dependencies":[)" +
          ticket::join(Strings{edge("p", "parent_child"), edge("q", "parent-child"), edge("w", "waits-for"),
                               edge("c", "conditional-blocks"), edge("d", "discovered-from")},
                       ",") +
          "]}\n");
  CHECK(box.run({"migrate-beads"}).err ==
        "left out lines that are not issues: 1\nleft out values of owner: 1\n");
  CHECK(box.text("b-1") ==
        "---\nid: b-1\nstatus: closed\nclosed: 2026-01-03T01:00:00+01:00\ndeps: [c, w]\nlinks: [q, w, "
        "d]\ncreated: 2026-01-01T00:00:00Z\ntype: task\n"
        "priority: 1\nparent: p\ndue: 2026-02-01T00:00:00Z\ndefer: 2026-01-15T00:00:00Z\n---\n# One\n\n## "
        "Notes\n\n"
        "**2026-01-02T00:00:00Z**\n\nsam wrote:\n\n ## Keep me\n\n**2026-01-03T00:00:00Z**\n\nClosed: "
        "shipped\n\n");
}

TEST_CASE("GitHub's REST pages keep their times, and an issue that came through gh is known", "[exchange]") {
  const Sandbox box;
  const Strings import{"import", "-", "--from", "github"};
  box.ok(import,
         {.input =
              R"([{"number":1,"title":"Old","url":"https://github.com/o/r/issues/1",)"
              R"("comments":[{"author":{"login":"ana"},"body":"Hi","createdAt":"2024-01-01T00:00:00Z"}]}])"});
  CHECK(box.text("gh-1").ends_with("## Notes\n\n**2024-01-01T00:00:00Z**\n\nana wrote:\n\nHi\n"));
  const std::string pages =
      R"([{"number":1,"title":"Old","url":"https://api.github.com/repos/o/r/issues/1"},{"number":2,"title":"PR","pull_request":{}}])"
      R"([{"number":3,"title":"New","state":"closed","created_at":"2024-01-02T03:04:05Z","closed_at":"2024-02-02T00:00:00Z","comments":2,)"
      R"("url":"https://api.github.com/repos/o/r/issues/3","html_url":"https://github.com/o/r/issues/3"}])";
  const Outcome outcome =
      box.run(import, {.input = GENERATE(false, true) ? pages : "[" + replace_all(pages, "][", "],[") + "]"});
  CHECK(outcome.out == "Imported 1 ticket\n");
  CHECK(outcome.err ==
        "left out comments that the input only counts: 2\nleft out pull requests: 1\nskipping gh-1: it "
        "already exists\n");
  CHECK_HAS(box.text("gh-3"),
            "closed: 2024-02-02T00:00:00Z\ncreated: 2024-01-02T03:04:05Z\nexternal-ref: "
            "https://github.com/o/r/issues/3\n");
}

TEST_CASE("the page holds the filtered tickets as data that cannot end its element", "[exchange]") {
  const Sandbox box;
  box.put("a", {.type = "bug", .title = "</script><!-- {{script}}", .body = "\n**bold**\n"});
  box.put("b", {.title = "Left out"});
  const std::string page = box.ok({"export", "--format", "html", "-t", "bug"});
  CHECK_HAS(page, R"("title":"\u003c/script>\u003c!-- {{script}}")");
  CHECK_HAS(page, R"(\u003cstrong>bold)");
  CHECK_FALSE(contains(page, "Left out"));
}

TEST_CASE("another tracker's file is not taken for an export", "[exchange]") {
  const Sandbox box;
  const auto import = [&](const std::string& line) { return box.run({"import", "-"}, {.input = line}).err; };
  CHECK_HAS(import(R"({"id":"bd-1","title":"T","issue_type":"bug"})"), "this is a beads issue");
  CHECK_HAS(import(R"({"id":"I_1","number":1,"title":"T","state":"OPEN"})"), "this is a GitHub issue");
  CHECK(box.ok({"ls"}).empty());
}

TEST_CASE("import refuses the IDs that create refuses", "[exchange]") {
  const Sandbox box;
  box.put("abc");
  box.put_text("s1-with-slug", native("s1"));
  const std::string id = GENERATE("ABC", "s1", "two words", "con", "x.md", "-x", "NEW");
  box.fails({"import", "-"}, id,
            {.input = R"({"id":"new","title":"One"}{"id":")" + id + R"(","title":"Two"})"});
  box.ok({"create", "One", "--id", "new"});
  box.fails({"create", "Two", "--id", id}, id);
}

TEST_CASE("an export imports whole, whatever its files were named", "[exchange]") {
  const Sandbox box;
  for (const char* name : {"abc", "ABC", "two words", "con", "s1"}) box.put(name);
  box.put_text("null", native("'null'"));
  box.put_text("s1-with-slug", native("s1"));
  box.shell(
      "tk export >all; mkdir copy other; tk --ticket-dir copy import all; diff -r -x '.*' .tickets copy");
  box.shell("rm copy/ABC.md; tk --ticket-dir copy import all; diff -r -x '.*' .tickets copy");
  box.write("other/Con.md", native("Con"));
  box.fails({"--ticket-dir", "other", "import", "all"}, "ID is already taken");
}

TEST_CASE("on the page, a link to a ticket's file leads to its place", "[exchange]") {
  const Sandbox box;
  box.put("a", {.body = "\n[One](./b.md#plan) [Two](none.md)\n"});
  box.put("b");
  const std::string page = box.ok({"export", "--format", "html"});
  for (const char* link : {R"(href=\"#b/plan\")", R"(href=\"none.md\")"}) CHECK_HAS(page, link);
}

}  // namespace tk::test
