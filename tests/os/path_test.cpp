#include "tk/os/path.hpp"

#include "support/catch.hpp"

namespace tk::test {

TEST_CASE("paths are joined and split", "[os]") {
  CHECK(os::join_path("a/", "b") == "a/b");
  CHECK(os::join_path("a", "/b") == "/b");
  CHECK(os::join_path(".", "b") == "b");
  CHECK(os::parent_path("a/b/") == "a");
  CHECK(os::parent_path("/a") == "/");
  CHECK(os::parent_path("a") == ".");
  CHECK(os::base_name("a/b/") == "b");
}

}  // namespace tk::test
