#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("the page holds the filtered tickets as data that cannot end its element", "[web]") {
  const Sandbox box;
  box.put("a", {.type = "bug", .title = "</script><!-- {{script}}", .body = "\n**bold**\n"});
  box.put("b", {.title = "Left out"});
  const std::string page = box.ok({"export", "--format", "html", "-t", "bug"});
  CHECK_HAS(page, R"("title":"\u003c/script>\u003c!-- {{script}}")");
  CHECK_HAS(page, R"(\u003cstrong>bold)");
  CHECK_FALSE(contains(page, "Left out"));
}

TEST_CASE("on the page, a link to a ticket's file leads to its place", "[web]") {
  const Sandbox box;
  box.put("a", {.body = "\n[One](./b.md#plan) [Two](none.md)\n"});
  box.put("b");
  const std::string page = box.ok({"export", "--format", "html"});
  for (const char* link : {R"(href=\"#b/plan\")", R"(href=\"none.md\")"}) CHECK_HAS(page, link);
}

}  // namespace tk::test
