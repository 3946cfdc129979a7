#include "support/sandbox.hpp"

namespace tk::test {

namespace {

void put_chain_with_a_shortcut(const Sandbox& box, FileMaker file) {
  for (const auto& [id, blockers] :
       {std::pair{"a", "[b, d, z, gone]"}, {"b", "[c]"}, {"c", "[d]"}, {"d", "[]"}, {"z", "[]"}}) {
    box.put_text(id, file(id, {.blockers = blockers, .title = "T"}));
  }
}

}  // namespace

TEST_CASE("dep tree shows a ticket once at its deepest, or everywhere with --full", "[cli]") {
  const Sandbox box;
  put_chain_with_a_shortcut(box, GENERATE(&native, &classic));
  CHECK(box.ok({"dep", "tree", "a"}) ==
        "a [open] T\n├── z [open] T\n└── b [open] T\n    └── c [open] T\n        └── d [open] T\n");
  CHECK(box.ok({"dep", "tree", "--full", "a"}) ==
        "a [open] T\n├── z [open] T\n├── b [open] T\n│   └── c [open] T\n│       └── d [open] T\n└── d "
        "[open] T\n");
}

TEST_CASE("dep cycle finds the cycles among unfinished tickets, and dep tree stops at one", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  put_chain_with_a_shortcut(box, file);
  CHECK(box.ok({"dep", "cycle"}) == "No dependency cycles found\n");
  box.replace("d", file("d", {.blockers = "[c]", .title = "T"}));
  box.replace("z", file("z", {.status = "closed", .blockers = "[a]", .title = "T"}));
  CHECK(box.ok({"dep", "cycle"}) == (file == &classic
                                         ? "Cycle 1: c -> d -> c\n  c        [open] T\n  d        [open] T\n"
                                         : "Cycle 1: c -> d -> c\n  c [open] T\n  d [open] T\n"));
  CHECK(box.ok({"dep", "tree", "--full", "c"}) == "c [open] T\n└── d [open] T\n");
}

TEST_CASE("the second word of dep is found among flags, and a slip in it is named", "[cli]") {
  const Sandbox box;
  put_chain_with_a_shortcut(box, GENERATE(&native, &classic));
  box.fails({"dep", "tree", "nope"}, "ticket not found");
  box.fails({"dep", "cycles"}, "Did you mean dep cycle?");
  CHECK(box.ok({"super", "--verify", "dep", "--color", "never", "cycle"}) == box.ok({"dep", "cycle"}));
}

TEST_CASE("tree draws children under their parents, with their progress", "[cli]") {
  Sandbox box;
  box.environment["TK_DIALECT"] = GENERATE("native", "classic");
  box.put_epic();
  CHECK(box.ok({"tree"}) ==
        "e [in_progress] About e (1/2 closed)\n├── e1 [closed] About e1\n└── e2 [open] Say \"x\" \\N "
        "<b>&amp; ];\nf [open] About f\nlone [open] About lone\n");
  CHECK(box.ok({"tree", "f"}) == "f [open] About f\n");
}

}  // namespace tk::test
