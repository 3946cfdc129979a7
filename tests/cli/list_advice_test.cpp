#include "support/rig.hpp"

namespace tk::test {

TEST_CASE("an empty list on a terminal says why, and a pipe gets nothing", "[cli]") {
  Sandbox box;
  box.environment["NO_COLOR"] = "1";
  const auto shown = [&](const Strings& command) { return box.ok(command, {.columns = 100}); };
  box.shell("rm -rf .tickets");
  CHECK_HAS(shown({"ls"}), "`tk setup`");
  box.ok({"init"});
  CHECK(shown({"ls"}) == "No tickets yet. `tk create TITLE` adds one.\n");
  CHECK(box.ok({"ls"}).empty());
  box.put("a", {.status = "closed"});
  CHECK_HAS(shown({"ready"}), "Every ticket is closed.");
  CHECK(shown({"blocked"}) == "No ticket is blocked.\n");
  CHECK(shown({"ls", "-t", "bug"}) == "No ticket matches, of the 1 that this list has without filters.\n");
  CHECK_HAS(shown({"ls", "--archived"}), "Nothing is archived.");
  box.ok({"archive", "a"});
  CHECK_HAS(shown({"closed"}), "--archived lists them");
  box.put("b", {.status = "in_progress"});
  box.put("c", {.blockers = "[b]"});
  box.put("d", {.extra = "defer: 2999-01-01\n"});
  CHECK_HAS(shown({"ready"}),
            "1 in progress: `tk ls --status in_progress`\n1 blocked: `tk blocked --all`\n1 deferred");
}

TEST_CASE("ready on a terminal tells of children that wait for their parent", "[cli]") {
  const Sandbox box;
  box.put("epic");
  box.put("part", {.extra = "parent: epic\n"});
  CHECK_HAS(box.ok({"ready"}, {.columns = 100}),
            "1 ticket waits for a parent to be started, as by `tk start epic`");
  CHECK(box.ids({"ready"}) == Strings{"epic"});
}

}  // namespace tk::test
