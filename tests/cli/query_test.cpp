#include "support/rig.hpp"

namespace tk::test {

TEST_CASE("query fails if jq does on any ticket, and still prints the matches", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.put("b", {.extra = "points: 3\n"});
  const Outcome outcome = box.run({"query", ".points | tonumber > 2  # a comment"});
  CHECK((outcome.code == 1 && outcome.out == box.ok({"query", ".points"})));
  CHECK_HAS(outcome.err, R"(jq failed on 1 of the tickets, first on "a",)");
}

}  // namespace tk::test
