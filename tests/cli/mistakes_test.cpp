#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("a slip is answered with the next step", "[cli]") {
  const Sandbox box;
  box.put("a1", {.status = "in_progress"});
  const auto [line, hint] =
      GENERATE(table<std::string, std::string>({{"close a1 fixed", "`tk add-note a1 fixed`"},
                                                {"ls footer", "`tk search footer`"},
                                                {"ls open", "`tk ls --status open`"},
                                                {"ready bugs", "`tk ready --type bug`"},
                                                {"status", "`tk board`"},
                                                {"status a1", "`tk show ID`"},
                                                {"stop a1", "`tk release ID`"},
                                                {"update a1 --status closed", "`tk status ID WORD`"},
                                                {"update a1 --tags=ui", "--add-tag"},
                                                {"update a1 --blocked-by b", "`tk block ID BLOCKER`"},
                                                {"create --title T", "needs no flag"},
                                                {"ls --label ui", "--tag LIST"},
                                                {"block a1", "For example: tk block"},
                                                {"close", "For example: tk close"},
                                                {"dep add a1 b2", "just two IDs"},
                                                {"delete a1 b2", "one ticket at a time"},
                                                {"sync", "with git"}}));
  const Outcome outcome = box.run(ticket::split(line, ' '));
  CHECK(outcome.code == 1);
  CHECK_HAS(outcome.err, hint);
}

TEST_CASE("another tracker's verb leads to ours", "[cli]") {
  const Sandbox box;
  box.fails({"done", "ab"}, "Did you mean `tk close ID`?");
  box.fails({"assign", "ab"}, "--assignee");
}

}  // namespace tk::test
