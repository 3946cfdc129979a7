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

TEST_CASE("a time that is a slip or a range is refused, and one with a zone is not", "[cli]") {
  const Sandbox box;
  box.put("a");
  for (const char* time : {"13pm", "0am", "fri 14:30 PM", "9:00-17:00", "09:00-11:00",
                           "2026-03-06 9:00-11:00", "2026-03-06T09:00-17:00"})
    box.fails({"update", "a", "--due", time}, "invalid date");
  for (const char* time : {"12pm", "tomorrow 9:30am", "17:00-08:00", "2026-03-06T05:00-0800"})
    box.ok({"update", "a", "--due", time});
  CHECK_HAS(box.text("a"), "due: 2026-03-06T13:00:00Z\n");
}

TEST_CASE("a deferral past the due date is remarked on", "[cli]") {
  const Sandbox box;
  CHECK(box.run({"create", "T", "--id", "a", "--due", "2030-01-01", "--defer", "2030-01-02"}).err ==
        "note: a is deferred until 2030-01-02, but due 2030-01-01\n");
  box.ok({"update", "a", "-p", "1"});
  box.ok({"update", "a", "--due", "2030-01-02"});
  CHECK_HAS(box.run({"update", "a", "--defer", "2031-01-01"}).err, "but due 2030-01-02");
}

}  // namespace tk::test
