#include "support/sandbox.hpp"
#include "tk/render/display.hpp"

namespace tk::test {

TEST_CASE("board folds its lanes to the width, and cuts each at the limit", "[cli]") {
  Sandbox box;
  box.environment["TK_DIALECT"] = GENERATE("native", "classic");
  box.put_epic();
  box.environment["COLUMNS"] = "46";
  CHECK(box.ok({"board", "--limit", "1"}) ==
        "Ready (2)               Blocked (1)\n──────────────────────  ──────────────────────\ne2 P2          "
        "         f P1\n"
        "  Say \"x\" \\N <b>&amp;…    About f\nand 1 more\n\n"
        "In progress (1)         Recently closed (1)\n──────────────────────  ──────────────────────\ne P2 "
        "ana                e1 P2\n"
        "  About e                 About e1\n");
}

TEST_CASE("no unfinished ticket is missing from the board", "[cli]") {
  const Sandbox box;
  box.put_classic("a");
  CHECK_FALSE(contains(box.ok({"board"}), "Other"));
  box.put_classic("b", {"deferred"});
  CHECK_HAS(box.ok({"board"}), "Other statuses (1)");
  CHECK_HAS(box.ok({"board"}), "b P2 deferred");
}

TEST_CASE("the board fits any width", "[cli]") {
  Sandbox box;
  box.put("a", {.status = "in_progress", .title = "A title that is too long for one line"});
  box.put("修复", {.title = "Short", .body = "\nthe needle line\n"});
  box.environment["NO_COLOR"] = "1";
  for (const unsigned short columns :
       {std::uint16_t{30}, std::uint16_t{60}, std::uint16_t{100}, std::uint16_t{200}}) {
    for (const std::string& line : ticket::split(box.ok({"board"}, {.columns = columns}), '\n'))
      CHECK(render::display_width(line) <= columns);
  }
}

}  // namespace tk::test
