#include "support/rig.hpp"

namespace tk::test {

TEST_CASE("dates are stored, filtered, sorted, exported and cleared", "[cli]") {
  Sandbox box;
  box.environment["TK_DIALECT"] = GENERATE("native", "classic");
  box.put("a", {.extra = "due: 2020-02-01\ndefer: 2020-01-01\n"});
  box.put("b");
  box.put("c", {.status = "closed", .extra = "due: 2019-01-01\n"});
  box.ok({"update", "b", "--set", "due=soon"});
  const std::string later = box.create({"Later", "-p", "1", "--defer", "+2w", "--due", "2099-01-01"});
  CHECK_HAS(box.text(later), "due: 2099-01-01\ndefer: 20");
  CHECK(box.ids({"ready"}) == Strings{"a", "b"});
  CHECK(box.ids({"ls", "--overdue"}) == Strings{"a"});
  CHECK(box.ids({"ls", "--due-before", "2020-02-01"}) == Strings{"c"});
  CHECK(box.ids({"ls", "--sort", "due"}) == Strings{"c", "a", later, "b"});
  CHECK_HAS(box.ok({"ls", "--json"}), R"("due":"2020-02-01","defer":"2020-01-01"})");
  CHECK_HAS(box.ok({"export", "--format", "csv"}), ",2020-02-01,2020-01-01\n");
  const Outcome checked = box.run({"check"});
  CHECK((checked.code == 0 && contains(checked.err, "b.md:9: warning: due is not a date")));
  box.fails({"update", "a", "--due", "soon", "-p", "1"}, "invalid date: soon");
  box.ok({"update", later, "--defer", ""});
  CHECK(box.ok({"claim"}) == later + "\n");
}

TEST_CASE("a deferred ticket comes back by itself, from a warm cache", "[cli]") {
  Rig rig;
  rig.set_clock(2'000'000'000);
  rig.put("a", {.extra = "defer: 2033-05-18T04:00:00Z\n"});
  rig.set_clock(2'000'000'010);
  CHECK(rig.tk({"ready"}).out.empty());
  CHECK(rig.tk({"claim"}).code == 1);
  rig.set_clock(2'000'001'600);
  CHECK(rig.tk({"ready", "--field", "id"}).out == "a\n");
  CHECK(rig.count(Op::open, "a.md") == 0);
}

}  // namespace tk::test
