#include "support/catch.hpp"

namespace tk::test {

TEST_CASE("the nearest word is suggested", "[ticket]") {
  const Strings words{"open", "in_progress", "closed"};
  CHECK(ticket::did_you_mean("opne", words) == "Did you mean open?");
  CHECK(ticket::did_you_mean("progress", words) == "Did you mean in_progress?");
  CHECK(ticket::suggest("zzzzzz", words) == "Use one of: open, in_progress, closed.");
}

}  // namespace tk::test
