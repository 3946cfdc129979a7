#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("endless input is refused as too large", "[cli]") {
  const Sandbox box;
  box.put("a");
  for (const char* command :
       {"add-note a", "create T -d -", "update a --body-file /dev/stdin", "-c /dev/stdin ls"})
    CHECK_HAS(box.shell(text_of("! yes | tk {} 2>&1", command)), "too large (max ");
  box.shell("dd if=/dev/null of=huge bs=1048576 seek=513");
  box.fails({"import", "huge"}, "too large (max 512 MiB)");
  CHECK(box.tickets() == std::map<std::string, std::string>{{"a", native("a")}});
}

}  // namespace tk::test
