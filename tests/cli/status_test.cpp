#include "support/rig.hpp"

namespace tk::test {

TEST_CASE("a started ticket can be put back, and an open one dropped", "[cli]") {
  const Sandbox box;
  box.put("a", {"in_progress"});
  box.put("b", {.extra = "parent: a\n"});
  box.fails({"reopen", "a"}, "ticket is not closed");
  box.ok({"status", "a", "open"});
  box.fails({"status", "a", "wontfix"}, "open children");
  box.fails({"status", "b", "done"}, "must be started first");
  box.ok({"status", "b", "cancelled"});
  box.ok({"status", "a", "wontfix"});
  CHECK(box.ids({"closed"}).size() == 2);
}

TEST_CASE("an empty closed: line outlives a close and a reopen", "[cli]") {
  const Sandbox box;
  box.put("a", {.extra = "closed:\n"});
  box.ok({"close", "--force", "a"});
  box.ok({"check"});
  box.ok({"reopen", "a"});
  CHECK(box.text("a") == native("a", {.extra = "closed:\n"}));
}

TEST_CASE("the rules can be turned off or on, whatever the file format", "[cli]") {
  const Sandbox box;
  const bool rules = GENERATE(true, false);
  box.write(".tk.json", text_of(R"({{"rules": {}}})", rules));
  const auto write = rules ? classic : native;
  box.put_text("a", write("a", {}));
  box.put_text("b", write("b", {.extra = "parent: a\n"}));
  CHECK(box.ids({"ready"}) == (rules ? Strings{"a"} : Strings{"a", "b"}));
  if (rules) box.fails({"close", "b"}, R"("rules": false)");
  if (!rules) CHECK(box.run({"close", "a"}).out == "Closed a\n");
}

TEST_CASE("rules takes only true or false", "[cli]") {
  const Sandbox box;
  box.write(".tk.json", R"({"rules": "maybe"})");
  box.fails({"ls"}, "rules must be true or false");
}

}  // namespace tk::test
