#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("query fails if jq does on any ticket, and still prints the matches", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.put("b", {.extra = "points: 3\n"});
  const Outcome outcome = box.run({"query", ".points | tonumber > 2  # a comment"});
  CHECK((outcome.code == 1 && outcome.out == box.ok({"query", ".points"})));
  CHECK_HAS(outcome.err, R"(jq failed on 1 of the tickets, first on "a",)");
}

TEST_CASE("query gives every key as text, and passes a filter to jq as one argument", "[cli]") {
  const Sandbox box;
  box.put_classic("a", {.status = "Open", .blockers = "[b]", .extra = "sprint: 7\nwho: \"a \\\"b\\\"\"\n"});
  box.put("b");
  const std::string first =
      R"({"id":"a","status":"open","deps":["b"],"links":[],"created":"2026-02-01T09:00:00Z","type":"task","priority":"2","sprint":"7","who":"a \"b\""})"
      "\n";
  CHECK(box.ok({"query"}).starts_with(first + R"({"id":"b","schema_version":"1","blocked-by":[])"));
  CHECK(box.ok({"query", R"x(.sprint == "7" and "$(exit)" != "")x"}) == first);
  box.fails({"query", ".["}, "jq failed");
}

}  // namespace tk::test
