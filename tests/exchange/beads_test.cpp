#include "support/rig.hpp"

namespace tk::test {

TEST_CASE("waits-for waits for the other issue's children", "[exchange]") {
  const Sandbox box;
  const auto issue = [](const std::string& id, const std::string& status, const std::string& edge) {
    return text_of(R"({{"id":"{}","title":"T","status":"{}","dependencies":[{{"depends_on_id":"p",{}}}]}})",
                   id, status, edge);
  };
  box.write(".beads/issues.jsonl",
            R"({"id":"p","title":"T"})" + issue("c1", "closed", R"("type":"parent-child")") +
                issue("c2", "open", R"("type":"parent-child")") +
                issue("all", "open", R"("type":"waits-for")") +
                issue("any", "open", R"("type":"waits-for","metadata":"{\"gate\":\"any-children\"}")"));
  box.ok({"migrate-beads"});
  CHECK(box.ids({"ready"}) == Strings{"any", "c2", "p"});
  CHECK(box.ok({"blocked", "--field", "id,blocked_by,links"}) == "all\tc1,c2\tp\n");
}

TEST_CASE("a beads issue with no priority has 0", "[exchange]") {
  const Sandbox box;
  box.write(".beads/issues.jsonl", R"({"id":"a","title":"T"})");
  box.ok({"migrate-beads"});
  CHECK(box.ok({"ls", "--field", "priority"}) == "0\n");
}

TEST_CASE("a missing beads export says how to make it", "[exchange]") {
  CHECK_HAS(Sandbox().run({"migrate-beads"}).err, "`bd export");
}

}  // namespace tk::test
