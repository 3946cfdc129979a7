#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("a classic directory takes any type, a status in use and empty values", "[cli]") {
  const Sandbox box;
  box.put_classic("a", {"Review"});
  box.put_classic("b");
  const Outcome first =
      box.run({"create", "T", "-t", "spike", "-d", "", "--parent", "", "--tags", "", "-p", "", "-a", ""});
  CHECK((first.code == 0 && first.err == "note: spike is a new type here.\n"));
  CHECK_HAS(box.text(std::string(ticket::trim(first.out))), "type: spike\npriority: 2\n---\n");
  box.ok({"update", "b", "-t", "spike"});
  CHECK(box.ids({"ready", "-a", "", "-T", "", "--status=", "--limit="}).size() == 2);
  CHECK(box.ok({"status", "b", "review"}) == "Updated b -> Review\n");
  box.fails({"status", "b", "reveiw"}, "invalid status");
}

TEST_CASE("a native directory takes the empty values that the Go tk did, and no others", "[cli]") {
  const Sandbox box;
  box.put("a");
  CHECK(box.ids({"ready", "--parent", "", "--field", ""}) == Strings{"a"});
  box.fails({"ls", "--status", ""}, "empty value not allowed");
  box.fails({"create", "T", "--parent", ""}, "empty value not allowed");
  box.fails({"create", "T", "-t", "spike"}, "invalid type");
}

}  // namespace tk::test
