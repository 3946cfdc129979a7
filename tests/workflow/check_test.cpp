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

TEST_CASE("check names a list that the shell tool mangled, and its fix restores it", "[workflow]") {
  const Sandbox box;
  box.put_classic("dot-satx");
  box.put_classic("dot-b2");
  const auto [mangled, restored] = GENERATE(
      table<std::string, std::string>({{"4:1:deps: [, dot-satx]", "[dot-satx]"},
                                       {"4:1:deps: 4:1:deps: [, dot-satx, dot-b2]", "[dot-satx, dot-b2]"},
                                       {"4:deps: []", "[]"}}));
  box.put_text("a",
               replace_all(classic("a", {.blockers = mangled}), "links: []", "links: 5:1:links: [, dot-b2]"));
  CHECK_HAS(box.run({"check"}).out, "the shell tk has mangled deps: " + mangled + "\n  fix: tk repair a\n");
  CHECK_HAS(box.ok({"repair", "a", "--dry-run"}), "Would restore");
  CHECK_HAS(box.ok({"repair", GENERATE("a", "--all")}), "Repaired a\n");
  CHECK(box.text("a") == replace_all(classic("a", {.blockers = restored}), "links: []", "links: [dot-b2]"));
}

TEST_CASE("check offers the whole ID for a blocker that is the end of one", "[workflow]") {
  const Sandbox box;
  box.put("web-4k2x");
  box.put("a", {.blockers = "[4k2x]"});
  CHECK_HAS(box.run({"check"}).out, "as in web-4k2x\n  fix: tk edit a\n");
}

}  // namespace tk::test
