#include "support/rig.hpp"

namespace tk::test {

namespace {

// Git takes the new ticket `b` for what became of `a`.
void mispair(const Sandbox& box, const std::string& change, const std::string& departure, bool swapped,
             bool driver) {
  box.put("a", {.status = "in_progress"});
  box.put("stays");
  box.write("b", native("b", {.status = "in_progress"}));
  box.shell(text_of("git init -q; {} git add -A; git commit -qm base", driver ? "tk init --git;" : ""));
  const std::string mover = departure + "; cp b .tickets/b.md";
  box.diverge(swapped ? mover : change, swapped ? change : mover);
  CHECK_HAS(box.shell("! git merge other 2>&1"), ".tickets/b.md");
}

constexpr const char* closing = "tk close a -r \"$(seq 20)\"; tk archive a";
constexpr const char* retitling = "tk update a --title Changed";

}  // namespace

TEST_CASE("resolve parts a ticket that was archived from a new one that git took for it", "[team]") {
  const Sandbox box;
  const bool swapped = GENERATE(false, true);
  mispair(box, retitling, closing, swapped, GENERATE(false, true));
  CHECK(box.ok(GENERATE(Strings{"resolve"}, Strings{"resolve", "b"})) == "Resolved a\nResolved b\n");
  CHECK(box.text("b") == box.read("b"));
  CHECK(box.ok({"ls", "--archived", "--field", "id,status,title"}) == "a\tclosed\tChanged\n");
  CHECK(box.shell("git commit -qm merged; git status --porcelain; tk ls --field id") == "b\nstays\n");
}

TEST_CASE("a deleted ticket that git took for a new one needs a side, which leaves the new one alone",
          "[team]") {
  const Sandbox box;
  mispair(box, retitling, "tk delete a", false, true);
  CHECK_HAS(box.run({"resolve"}).err, "resolving a: theirs deleted it, and ours changed it");
  const bool keeps = GENERATE(true, false);
  box.ok({"resolve", keeps ? "--ours" : "--theirs"});
  CHECK(box.exists(".tickets/a.md") == keeps);
  CHECK(box.text("b") == box.read("b"));
}

TEST_CASE("no side deletes a new ticket that git took for one which both have deleted", "[team]") {
  const Sandbox box;
  mispair(box, "tk delete a", "tk delete a", GENERATE(false, true), true);
  CHECK(box.ok({"resolve", GENERATE("--ours", "--theirs", "--verify")}) == "Resolved b\n");
  CHECK(box.ids() == Strings{"b", "stays"});
}

TEST_CASE("tickets that git took for one are left together once the file has been typed into", "[team]") {
  const Sandbox box;
  mispair(box, retitling, closing, false, true);
  box.shell("echo Typed here >>.tickets/b.md");
  CHECK_HAS(box.run({"resolve"}).err, "git took two different tickets for one");
  CHECK_HAS(box.text("b"), "Typed here");
}

TEST_CASE("tickets that cannot be parted are merged by following the hint", "[team]") {
  const Sandbox box;
  mispair(box, "tk close a -r 'Also done'; tk archive a", closing, GENERATE(false, true), true);
  const std::string hints = box.run({"resolve"}).err;
  CHECK_HAS(hints, "-X find-renames=100%");
  CHECK_FALSE(contains(hints, "tk rename"));
  box.shell("git merge --abort; git merge --no-edit -X find-renames=100% other");
  CHECK(box.text("b") == box.read("b"));
  CHECK_HAS(box.text("archive/a"), "Also done");
}

TEST_CASE("a ticket that each side renamed says so", "[team]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.diverge("tk rename a b", "tk rename a c");
  CHECK_HAS(box.shell("! git merge other 2>&1"), "`tk rename` yours to their ID");
  box.shell("git merge --abort; tk rename b c; git add -A; git commit -qm Agree; git merge --no-edit other");
  CHECK(box.ids() == Strings{"c"});
}

}  // namespace tk::test
