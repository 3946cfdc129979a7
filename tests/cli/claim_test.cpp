#include "support/rig.hpp"

namespace tk::test {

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

TEST_CASE("claim says why it did nothing", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.put("b", {.blockers = "[a]"});
  CHECK_HAS(box.run({"claim", "b"}).err, "blocked");
}

TEST_CASE("undep --json says on standard error why it did nothing", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.put("b", {.blockers = "[a]"});
  CHECK_HAS(box.run({"undep", "a", "b", "--json"}).err, "Dependency not found");
}

}  // namespace tk::test
