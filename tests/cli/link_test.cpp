#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("all links are checked before any is written", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  for (const char* id : {"a", "b", "c"}) box.put_text(id, file(id, {}));
  box.put_text("x", "");
  box.fails({"link", "a", "b", "zz"}, "ticket not found: zz");
  box.fails({"link", "a", "b", "x"}, "parsing .tickets/x.md");
  box.fails({"link", "a", "a"}, "linked to itself");
}

TEST_CASE("links are made and removed at both ends", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  for (const char* id : {"a", "b", "c"}) box.put_text(id, file(id, {}));
  box.put_text("x", "");
  CHECK(box.ok({"link", "a", "b"}) == "Added 2 link(s) between 2 tickets\n");
  CHECK(box.ok({"link", "a", "b", "c"}) == "Added 4 link(s) between 3 tickets\n");
  CHECK(box.ok({"link", "c", "a"}) == "All links already exist\n");
  CHECK(box.shell("tk unlink a b; tk unlink c a; tk unlink a b || echo $?") ==
        "Removed link: a <-> b\nRemoved link: c <-> a\nLink not found\n1\n");
  CHECK(box.text("a") == file("a", {}));
}

}  // namespace tk::test
