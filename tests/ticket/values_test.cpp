#include "support/catch.hpp"
#include "support/dice.hpp"
#include "tk/ticket/draft.hpp"
#include "tk/ticket/parse.hpp"
#include "tk/ticket/unicode.hpp"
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
    CHECK(ticket::yaml_scalar(plain, ticket::Place::value) == plain);
  for (const char* quoted : {"@sam", "#12", "154", "1e3", "yes", "null", "a: b", "a #b", "2026-01-01"}) {
    CHECK(ticket::yaml_scalar(quoted, ticket::Place::value) == text_of("\"{}\"", quoted));
  }
  CHECK(ticket::yaml_list({"a", "b,c"}) == "[a, \"b,c\"]");
}

TEST_CASE("the spellings of a time are ordered as instants", "[ticket]") {
  const auto read = [](const char* text) {
    const auto time = ticket::read_time(text).time;
    return time ? ticket::time_text(*time) : "none";
  };
  for (const char* text :
       {"2026-01-24T19:24:00Z", "2026-01-24t19:24:00.123456789z", "2026-01-24T11:24:00.5-08:00",
        "2026-01-25 00:54:00 +0530", "2026-01-24 19:24", "2026/1/24 7:24 PM", "20260124T192400Z",
        "Sat, 24 Jan 2026 19:24:00 GMT", "2026-01-24 20:24:00 +0100 CET"}) {
    CHECK(read(text) == "2026-01-24T19:24:00Z");
  }
  for (const char* text :
       {"2026-01-24", "24.01.2026", "24/01/2026", "1/24/2026", "January 24th, 2026", "24-Jan-26"})
    CHECK(read(text) == "2026-01-24T00:00:00Z");
  for (const char* text : {"", "soon", "2026-02-30", "2026-13-01T00:00:00Z", "2026-01-24T25:00:00Z",
                           "2026-01-24 later", "03/04/2026"})
    CHECK(read(text) == "none");
  CHECK(ticket::read_time("03/04/2026").ambiguous);
  CHECK(read("04/04/2026") == "2026-04-04T00:00:00Z");
}

TEST_CASE("native IDs sort by creation", "[ticket]") {
  const ticket::Time time = ticket::read_time("2026-01-04T19:24:00Z").time.value();
  CHECK(ticket::time_ordered_id(time).text() == "d5dbwm00000");
  CHECK(ticket::time_ordered_id(time + std::chrono::milliseconds(500)).text() == "d5dbwm0g000");
  for (int step = 999'990; step < 1'000'010; ++step) {
    CHECK(ticket::time_ordered_id(time + std::chrono::microseconds(step)) <
          ticket::time_ordered_id(time + std::chrono::microseconds(step + 1)));
  }
}

TEST_CASE("classic IDs follow the folder", "[ticket]") {
  CHECK(ticket::random_id("mp", 36 * 35 + 1).text() == "mp-b9aa");
  CHECK(ticket::prefix_for("my-big_project") == "mbp");
  CHECK(ticket::prefix_for("kernel") == "ker");
  CHECK(ticket::prefix_for(".dotfiles") == "dot");
  CHECK(ticket::prefix_for("été") == "été");
  CHECK(ticket::prefix_for("--") == "tk");
}

TEST_CASE("an ID names a visible file in the directory", "[ticket]") {
  for (const char* bad : {"", ".hidden", "../up", "a/b", "a\nb", "\xff"}) CHECK_FALSE(ticket::Id::parse(bad));
}

TEST_CASE("case folding covers Unicode and composed accents", "[ticket]") {
  std::string folded;
  ticket::fold_case("ÜBER U\u0308ber Straße ΣΟΦΌΣ \xc9", folded);
  CHECK(folded == "über über strasse σοφόσ é");
}

TEST_CASE("the nearest word is suggested", "[ticket]") {
  const Strings words{"open", "in_progress", "closed"};
  CHECK(ticket::did_you_mean("opne", words) == "Did you mean open?");
  CHECK(ticket::did_you_mean("progress", words) == "Did you mean in_progress?");
  CHECK(ticket::suggest("zzzzzz", words) == "Use one of: open, in_progress, closed.");
}

TEST_CASE("combining marks are put in order 30 at a time", "[ticket]") {
  std::string pairs;
  std::string sorted;
  for (int count = 0; count < 15; ++count) {
    pairs += "\u0301\u0316";
    sorted.insert(0, "\u0316").append("\u0301");
  }
  std::string folded;
  ticket::fold_case("Q" + pairs + pairs, folded);
  CHECK(folded == "q" + sorted + sorted);
}

}  // namespace tk::test
