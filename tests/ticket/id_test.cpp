#include "tk/ticket/id.hpp"

#include "support/catch.hpp"
#include "tk/ticket/time.hpp"

namespace tk::test {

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

}  // namespace tk::test
