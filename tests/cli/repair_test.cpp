#include "support/rig.hpp"

namespace tk::test {

TEST_CASE("a piped dry run of repair names each ticket on stderr", "[cli]") {
  const Sandbox box;
  box.put("a", {.blockers = "[gone]"});
  const Outcome outcome = box.run({"repair", "--all", "--dry-run"});
  CHECK(outcome.out == "Would remove stale blocker: gone\n");
  CHECK(outcome.err == "Would repair a: gone\n");
}

}  // namespace tk::test
