#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("a gate fails without its tickets", "[cli]") {
  const Sandbox box;
  box.fails({"--ticket-dir", ".tikets", "check"}, "no .tickets directory found at .tikets");
  box.fails({"--ticket-dir", ".tikets", "ready", "--fail-if-any"}, "at .tikets");
  CHECK(box.ok({"--ticket-dir", ".tikets", "ls"}).empty());
}

}  // namespace tk::test
