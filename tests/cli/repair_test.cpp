#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("a piped dry run of repair names each ticket on stderr", "[cli]") {
  const Sandbox box;
  box.put("a", {.blockers = "[gone]"});
  const Outcome outcome = box.run({"repair", "--all", "--dry-run"});
  CHECK(outcome.out == "Would remove stale blocker: gone\n");
  CHECK(outcome.err == "Would repair a: gone\n");
}

TEST_CASE("repair drops only blockers that are IDs and have no file", "[cli]") {
  const Sandbox box;
  box.put("a", {.blockers = "[gone, broken, not an id, lost]"});
  box.put_text("broken", "");
  CHECK(box.ok({"repair", "a", "--dry-run"}) ==
        "Would remove stale blocker: gone\nWould remove stale blocker: lost\n");
  const Outcome all = box.run({"repair", "--all"});
  CHECK(all.out == "Removed stale blocker: gone\nRemoved stale blocker: lost\nRepaired a\n");
  CHECK_HAS(all.err, "parsing .tickets/broken.md");
  CHECK(box.text("a") == native("a", {.blockers = "[broken, not an id]"}));
  CHECK(box.ok({"repair", "a"}) == "Nothing to repair\n");
  box.fails({"repair"}, "ticket ID is required");
}

}  // namespace tk::test
