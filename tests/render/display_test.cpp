#include "tk/render/display.hpp"

#include "support/catch.hpp"

namespace tk::test {

TEST_CASE("widths count columns, and cuts keep characters whole", "[render]") {
  CHECK(render::display_width("ae\u0301修🙂👨‍👩‍👧🇫🇷") == 10);
  CHECK(render::shortened("修复修复", 6) == "修复…");
  CHECK(render::shortened("e\u0301e\u0301e\u0301", 2) == "e\u0301…");
  CHECK(render::wrapped("one two three 修复修复修", 8) ==
        std::vector<std::string_view>{"one two", "three", "修复修复", "修"});
}

}  // namespace tk::test
