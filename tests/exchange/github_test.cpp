#include "support/rig.hpp"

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

}  // namespace tk::test
