#include "support/sandbox.hpp"

namespace tk::test {

namespace {

void put_every_relation(const Sandbox& box) {
  box.put("a", {.blockers = "[open, shut, gone]", .extra = "parent: open\nlinks: [shut]\n"});
  box.put("open");
  box.put("shut", {.status = "closed", .blockers = "[a]", .extra = "parent: a\n"});
  box.put("waits", {.blockers = "[a]"});
}

}  // namespace

TEST_CASE("show gives a native pipe the bytes, valid or not", "[cli]") {
  const Sandbox box;
  put_every_relation(box);
  box.put_text("bad", "status: \xff");
  CHECK(box.ok({"show", "a"}) == box.text("a"));
  CHECK(box.ok({"show", "bad"}) == "status: \xff");
}

TEST_CASE("show gives a terminal and a classic pipe the relations too", "[cli]") {
  Sandbox box;
  put_every_relation(box);
  box.put_text("bad", "status: \xff");
  const std::string expected =
      replace_all(box.text("a"), "parent: open", "parent: open  # About open") +
      "\n## Blockers\n\n- open [open] About open\n- gone [missing]\n\n## Blocking\n\n- waits [open] About "
      "waits\n"
      "\n## Children\n\n- shut [closed] About shut\n\n## Linked\n\n- shut [closed] About shut\n";
  const std::string shown = box.ok({"show", "a", "--color", "never"}, {.columns = 80});
  CHECK(shown.starts_with("About a\na  open  P2  task\n"));
  for (const char* heading : {"\nParent\n  ", "\nBlockers\n  ", "\nChildren\n  "}) CHECK_HAS(shown, heading);
  box.environment["TK_DIALECT"] = "classic";
  CHECK(box.ok({"show", "a"}) == expected);
}

TEST_CASE("show is paged on a terminal only", "[cli]") {
  Sandbox box;
  box.put("a");
  box.environment["PAGER"] = "sed -n '$s/^/paged: /p'";
  CHECK(box.ok({"show", "a"}, {.columns = 80}) == "paged: created: 2026-02-01T09:00:00Z\n");
  CHECK(box.ok({"show", "a"}) == native("a"));
  box.environment["TICKET_PAGER"] = "head -n 1";
  CHECK(box.ok({"show", "a"}, {.columns = 80}) == "About a\n");
}

}  // namespace tk::test
