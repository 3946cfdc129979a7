#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("prime is one screen, and succeeds whatever state the tickets are in", "[cli]") {
  Sandbox box;
  for (std::size_t number = 0; number < 60; ++number)
    box.put(numbered(number), {.status = number < 30 ? "open" : "in_progress", .extra = "due: 2020-01-01\n"});
  box.put("bad", {"later"});
  const std::string briefing = box.ok({"prime"});
  CHECK(std::count(briefing.begin(), briefing.end(), '\n') <= 50);
  for (const char* part :
       {"In progress (30)\n  t0030 P2", "Ready (30)\n  t0000 P2 About t0000 (due 2020-01-01)\n",
        "Overdue (60)", "tk check", "started before"})
    CHECK_HAS(briefing, part);
  box.remove(".tickets");
  box.environment["TK_DIALECT"] = "classic";
  CHECK_HAS(box.ok({"prime"}), "none yet");
}

}  // namespace tk::test
