#include "support/catch.hpp"
#include "support/dice.hpp"
#include "tk/ticket/editing/draft.hpp"
#include "tk/ticket/id.hpp"
#include "tk/ticket/reading/parse.hpp"
#include "tk/ticket/value.hpp"

namespace tk::test {

TEST_CASE("the scanner agrees with yaml-cpp on all that it accepts", "[ticket]") {
  Dice dice(1);
  int accepted = 0;
  for (int round = 0; round < 30000; ++round) {
    const std::string source = dice.one_in(3)
                                   ? text_of("[{}, {}]", dice.awkward_text(2), dice.awkward_text(2))
                                   : dice.awkward_text(5);
    ticket::Value value;
    if (!ticket::scan_value(source, value)) continue;
    ++accepted;
    INFO(source);
    REQUIRE(ticket::read_yaml("k: " + source + "\n") == std::vector{value});
  }
  CHECK(accepted > 5000);
}

TEST_CASE("any text in a new ticket reads back exactly, and is valid YAML", "[ticket]") {
  Dice dice(2);
  const auto text = [&] {
    std::string chosen;
    while (chosen.empty()) chosen = ticket::trim(dice.awkward_text(6));
    return chosen;
  };
  for (int round = 0; round < 2000; ++round) {
    ticket::Draft draft;
    ticket::Summary& summary = draft.summary;
    summary.dialect = dice.one_in(2) ? ticket::Dialect::native : ticket::Dialect::classic;
    summary.created = "2026-02-01T09:00:00Z";
    summary.title = text();
    summary.assignee = text();
    summary.external_ref = text();
    summary.tags = {text(), "last"};
    draft.description = text() + "\n---\nstatus: closed\n# " + text();
    const std::string file = ticket::render(ticket::Id("a"), draft);
    INFO(file);
    REQUIRE(ticket::parse(file, "a", {}).value().summary == summary);
    REQUIRE(contains(file, "\n\n" + draft.description + "\n"));
    const auto values = ticket::read_yaml(file.substr(4, file.find("\n---\n") - 3)).value();
    REQUIRE(ticket::includes(values, ticket::Value{ticket::Value::Kind::text, summary.assignee}));
  }
}

TEST_CASE("scalars are quoted only where needed", "[ticket]") {
  for (const char* plain : {"sam", "a b", "it's", "a:b", "a#b", "https://x/y?z=1", "修复", "4k2x"})
    CHECK(ticket::yaml_scalar(plain, ticket::Position::value) == plain);
  for (const char* quoted : {"@sam", "#12", "154", "1e3", "yes", "null", "a: b", "a #b", "2026-01-01"}) {
    CHECK(ticket::yaml_scalar(quoted, ticket::Position::value) == text_of("\"{}\"", quoted));
  }
  CHECK(ticket::yaml_list({"a", "b,c"}) == "[a, \"b,c\"]");
}

}  // namespace tk::test
