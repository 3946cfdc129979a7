#include "support/sandbox.hpp"

namespace tk::test {

namespace {

void put_three_open_and_a_closed(const Sandbox& box, FileMaker file) {
  for (const char* id : {"aa", "bb", "cc"}) box.put_text(id, file(id, {}));
  box.put_text("dd", file("dd", {.status = "closed", .blockers = "[gone]"}));
}

}  // namespace

TEST_CASE("block and dep are one operation, but only dep may be repeated", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  put_three_open_and_a_closed(box, file);
  CHECK(box.ok({"block", "a", "b"}) == "Blocked aa by bb\n");
  CHECK(box.ok({"dep", "b", "c"}) == "Added dependency: bb -> cc\n");
  CHECK(box.text("bb") == file("bb", {.blockers = "[cc]"}));
  CHECK(box.ok({"dep", "aa", "bb"}) == "Dependency already exists\n");
  box.fails({"block", "aa", "bb"}, "ticket is already blocked by: bb");
}

TEST_CASE("a blocker must exist and make no cycle", "[cli]") {
  const Sandbox box;
  put_three_open_and_a_closed(box, GENERATE(&native, &classic));
  box.shell("tk block aa bb; tk block bb cc");
  for (const char* command : {"block", "dep"}) {
    box.fails({command, "cc", "aa"}, "blocker cycle detected: cc -> aa -> bb -> cc");
    box.fails({command, "aa", "aa"}, "ticket cannot block itself");
    box.fails({command, "aa", "zz"}, "ticket not found: zz");
    box.fails({command, "aa"}, "blocker ID is required");
  }
}

TEST_CASE("only undep changes the blockers of a closed ticket", "[cli]") {
  const Sandbox box;
  put_three_open_and_a_closed(box, GENERATE(&native, &classic));
  box.fails({"block", "dd", "aa"}, "ticket is already closed");
  box.fails({"unblock", "dd", "gone"}, "ticket is already closed");
  box.fails({"unblock", "aa", "cc"}, "ticket is not blocked by: cc");
  CHECK(box.ok({"undep", "dd", "gone"}) == "Removed dependency: dd -/-> gone\n");
}

TEST_CASE("undep of what does not block says so on standard output", "[cli]") {
  const Sandbox box;
  put_three_open_and_a_closed(box, GENERATE(&native, &classic));
  const Outcome absent = box.run({"undep", "aa", "cc"});
  CHECK((absent.code == 1 && absent.out == "Dependency not found\n" && absent.err.empty()));
}

TEST_CASE("a blocker that is gone can be removed", "[cli]") {
  const Sandbox box;
  put_three_open_and_a_closed(box, GENERATE(&native, &classic));
  box.shell("tk block aa bb; tk block bb cc");
  box.remove(".tickets/bb.md");
  CHECK(box.ok({"unblock", "aa", "bb"}) == "Unblocked aa from bb\n");
}

TEST_CASE("undep --json says on standard error why it did nothing", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.put("b", {.blockers = "[a]"});
  CHECK_HAS(box.run({"undep", "a", "b", "--json"}).err, "Dependency not found");
}

}  // namespace tk::test
