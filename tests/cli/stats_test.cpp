#include "support/sandbox.hpp"

namespace tk::test {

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

}  // namespace tk::test
