#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("delete names those who refer to a ticket, even by an edit in place", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  for (const char* id : {"a", "b", "c"}) box.put_text(id, file(id, {}));
  box.ok({"link", "a", "c"});
  box.put_text("b", file("b", {.blockers = "[a]", .extra = "parent: a\n"}));
  box.fails({"delete", "a"}, "ticket is referred to by: b, c");
  CHECK(box.ok({"delete", "a", "--force"}) == "Deleted a\n");
  CHECK((box.tickets() == std::map<std::string, std::string>{{"b", file("b", {})}, {"c", file("c", {})}}));
}

}  // namespace tk::test
