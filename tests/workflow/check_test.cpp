#include "support/rig.hpp"

namespace tk::test {

TEST_CASE("check warns of a classic status that is one slip from a known word", "[workflow]") {
  const Sandbox box;
  box.put_classic("a", {.status = "clsoed"});
  box.put_classic("b", {.status = "in progres"});
  box.put_classic("c", {.status = "review"});
  CHECK(box.shell("tk check --json | jq -r '.[].fix'") ==
        "tk status --force a closed\ntk status --force b in_progress\n");
  box.shell("tk check --json | jq -r '.[].fix' | sh");
  box.ok({"check"});
}

}  // namespace tk::test
