#include "support/rig.hpp"

namespace tk::test {

namespace {

const Sample with_boxes{
    .body = "\n- [ ] Mind grid[x]\n  and more\n  - [X] Two\n\n```\n- [ ] An example\n```\n\n1. [ ] Three\n"};

}  // namespace

TEST_CASE("show gives the boxes of task lists, and numbers them on a terminal", "[cli]") {
  Sandbox box;
  box.environment["NO_COLOR"] = "1";
  box.put("a", with_boxes);
  CHECK_HAS(
      box.ok({"show", "a", "--json"}),
      R"("checklist":[{"text":"Mind grid[x] and more","done":false},{"text":"Two","done":true},{"text":"Three","done":false}])");
  for (const char* line : {"1. [ ] Mind grid[x]", "2. [x] Two", "3. [ ] Three"})
    CHECK_HAS(box.ok({"show", "a"}, {.columns = 80}), line);
  CHECK_HAS(box.ok({"export", "--format", "html"}), R"(disabled=\"\" /> Mind grid[x])");
}

}  // namespace tk::test
