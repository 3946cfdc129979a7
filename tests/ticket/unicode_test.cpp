#include "tk/ticket/text/unicode.hpp"

#include "support/catch.hpp"

namespace tk::test {

TEST_CASE("case folding covers Unicode and composed accents", "[ticket]") {
  std::string folded;
  ticket::fold_case("ÜBER U\u0308ber Straße ΣΟΦΌΣ \xc9", folded);
  CHECK(folded == "über über strasse σοφόσ é");
}

TEST_CASE("case folding changes the capitals of ASCII and nothing beside them, at any length", "[ticket]") {
  std::string text = "É";
  std::string expected = "é";
  std::string folded;
  for (int count = 0; count < 10; ++count) {
    text += "@AZ[`az";
    expected += "@az[`az";
    ticket::fold_case(text, folded);
    CHECK(folded == expected);
  }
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
