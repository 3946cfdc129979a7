#include "support/rig.hpp"

namespace tk::test {

TEST_CASE("a list names an unclear date only if its answer depends on it", "[cli]") {
  const Sandbox box;
  box.put("a", {.extra = "due: 3/4/2020\n"});
  box.put("b", {.status = "in_progress", .extra = "defer: 2999-02-30\ndue: next sprint\n"});
  box.put("c", {.extra = "parent: b\n"});
  for (const Strings& command :
       {Strings{"ls", "--overdue"}, Strings{"ls", "--due-before", "today"}, Strings{"ls", "--sort", "due"}}) {
    const Outcome outcome = box.run(command);
    CHECK((outcome.code == 0 && ticket::split(outcome.err, '\n').size() == 1));
    CHECK_HAS(outcome.err, "a.md: due: 3/4/2020 is not clearly one date");
  }
  CHECK_HAS(box.run({"ready"}).err, "b.md: defer: 2999-02-30");
  CHECK_FALSE(contains(box.ok({"ls", "--json"}), "3/4"));
}

}  // namespace tk::test
