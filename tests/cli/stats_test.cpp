#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("stats counts by status, type, priority and assignee", "[cli]") {
  Sandbox box;
  box.environment["TK_DIALECT"] = GENERATE("native", "classic");
  box.put_epic();
  box.environment["COLUMNS"] = "46";
  CHECK(
      box.ok({"stats", "--json"}) ==
      R"({"total":5,"status":{"open":3,"in_progress":1,"closed":1},"type":{"task":4,"epic":1},"priority":{"1":1,"2":4},"assignee":{"ana":1},"unassigned":4})"
      "\n");
  CHECK_HAS(box.ok({"stats"}),
            "5 tickets\n\nBy status\n  open          3  ████████████████\n  in_progress   1  █████\n");
}

}  // namespace tk::test
