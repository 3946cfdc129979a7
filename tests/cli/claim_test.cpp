#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("claim takes the first of the named tickets that is free", "[cli]") {
  const Sandbox box;
  box.put("a", {.priority = "1"});
  box.put("b", {"in_progress"});
  box.put("c", {.blockers = "[a]"});
  box.put("d");
  box.fails({"claim", "a", "nothing"}, "ticket not found");
  CHECK(box.ok({"claim", "b", "c", "d", "a"}) == "d\n");
  box.fails({"claim", "b", "d"}, "no tickets ready");
}

TEST_CASE("claim says why it did nothing", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.put("b", {.blockers = "[a]"});
  CHECK_HAS(box.run({"claim", "b"}).err, "blocked");
}

TEST_CASE("claim takes the first ticket that its file says is ready", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  box.put_text("a", file("a", {.priority = "3", .type = "bug"}));
  box.put_text("b", file("b", {.priority = "1", .type = "bug"}));
  box.put_text("c", file("c", {.priority = "1", .type = "bug", .blockers = "[a]"}));
  box.put_text("d", file("d", {.priority = "1"}));
  box.ok({"ls"});
  box.put_text("b", file("b", {.status = "in_progress", .priority = "1", .type = "bug"}));
  CHECK(box.ok({"claim", "--type", "bug", "--as", "ana"}) == "a\n");
  CHECK(box.text("a") == file("a", {"in_progress", "3", "bug", "[]", "assignee: ana\n"}));
  box.fails({"claim", "--type", "bug"}, "no tickets ready for pickup");
}

namespace {

void put_ticket_with_stray_copies(const Sandbox& box) {
  box.put("a", {.extra = "assignee: ana\n"});
  for (const char* copy : {"a (copy)", "a-1", "a.sync-conflict"}) box.put_text(copy, native("a"));
  box.put_text("b-slug", native("b"));
}

}  // namespace

TEST_CASE("claim says whose ticket it took", "[cli]") {
  const Sandbox box;
  put_ticket_with_stray_copies(box);
  const Outcome first = box.run({"claim", "--as", "bo"});
  CHECK((first.out == "a\n" && first.err == "note: a was assigned to ana\n"));
}

TEST_CASE("claim passes over stray copies", "[cli]") {
  const Sandbox box;
  put_ticket_with_stray_copies(box);
  box.ok({"start", "a"});
  const Outcome second = box.run({"claim"});
  CHECK(second.out == "b-slug\n");
  CHECK_HAS(second.err, "passing over a (copy), which looks like a copy of a\n");
  box.fails({"claim"}, "no tickets ready");
}

}  // namespace tk::test
