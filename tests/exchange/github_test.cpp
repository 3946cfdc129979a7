#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("a GitHub issue keeps its type, reason, milestone and parent, from gh and from REST",
          "[exchange]") {
  const Sandbox box;
  box.ok(
      {"import", "-", "--from", "github"},
      {.input = GENERATE(
           R"([{"number":2,"title":"T","url":"https://github.com/o/r/issues/2","state":"CLOSED","stateReason":"NOT_PLANNED","issueType":{"name":"Task"},
           "labels":[{"name":""},{"name":"bug"}],"milestone":{"title":"v2"},"parent":{"number":1}},
          {"number":1,"title":"P","url":"https://github.com/o/r/issues/1"}])",
           R"([{"number":2,"title":"T","html_url":"https://github.com/o/r/issues/2","state":"closed","state_reason":"not_planned","type":{"name":"Task"},
           "labels":["","bug"],"milestone":{"title":"v2"},"parent_issue_url":"https://api.github.com/repos/o/r/issues/1"},
          {"number":1,"title":"P","html_url":"https://github.com/o/r/issues/1"}])")});
  CHECK(box.ok({"ls", "--where", "milestone=v2", "--field", "type,status,parent,tags"}) ==
        "task\twontfix\tgh-1\tbug\n");
}

TEST_CASE("a parent in another repository is not taken for the issue of that number", "[exchange]") {
  const Sandbox box;
  const Outcome outcome =
      box.run({"import", "-", "--from", "github"},
              {.input = R"({"number":1,"title":"P","url":"https://github.com/o/r/issues/1"}
      {"number":2,"title":"T","parent":{"number":1,"url":"https://github.com/o/other/issues/1"},"isPinned":true})"});
  CHECK(outcome.err == "left out values of isPinned: 1\nparents that are not here, kept as parent_url: 1\n");
  CHECK(box.ids({"ls", "--roots", "--where", "parent_url=https://github.com/o/other/issues/1"}) ==
        Strings{"gh-2"});
}

TEST_CASE("a fault in a GitHub issue names its number", "[exchange]") {
  const Sandbox box;
  for (const char* input : {R"([{"number":7}])", R"([{"number":7,"title":"T","createdAt":"never"}])"})
    box.fails({"import", "-", "--from", "github"}, "issue #7: ", {.input = input});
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

}  // namespace tk::test
