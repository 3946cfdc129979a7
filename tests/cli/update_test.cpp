#include "support/rig.hpp"

namespace tk::test {

TEST_CASE("setting a field mends a ticket that lacks it or has it wrong", "[cli]") {
  const Sandbox box;
  const auto [from, to, command] = GENERATE(table<std::string, std::string, Strings>({
      {"status: open\n", "", {"start", "a"}},
      {"status: open", "status: later", {"status", "a", "open"}},
      {"priority: 2", "priority: 9", {"update", "a", "-p", "1"}},
      {"type: task\n", "", {"update", "a", "-t", "bug"}},
      {"2026-02-01T09:00:00Z", "soon", {"update", "a", "--set", "created=2026-01-01"}},
      {"# About a\n", "", {"update", "a", "--title", "T"}},
  }));
  box.put_text("a", replace_all(native("a"), from, to));
  box.fails({"add-note", "a", "this does not mend it"}, "parsing .tickets/a.md: ");
  box.ok(command);
  CHECK(box.ids() == Strings{"a"});
}

}  // namespace tk::test
