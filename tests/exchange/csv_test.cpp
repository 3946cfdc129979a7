#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("CSV cells are quoted, and never formulas", "[exchange]") {
  const Sandbox box;
  box.put("a", {.extra = "assignee: '@bo'\ntags: [x, y]\n", .title = "=SUM(\"1\")"});
  CHECK(box.ok({"export", "--format", "csv"}) ==
        "id,status,priority,type,title,blocked_by,created,parent,closed,assignee,tags,links,external_ref,"
        "body,due,defer\n"
        "a,open,2,task,\"'=SUM(\"\"1\"\")\",,2026-02-01T09:00:00Z,,,'@bo,\"x,y\",,,\"# "
        "=SUM(\"\"1\"\")\n\",,\n");
}

}  // namespace tk::test
