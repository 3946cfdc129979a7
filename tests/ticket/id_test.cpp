#include "tk/ticket/id.hpp"

#include "support/catch.hpp"
#include "tk/ticket/text/sequence.hpp"
#include "tk/ticket/text/time.hpp"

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
  CHECK(ticket::prefix_for("my-big_project") == "mbp");
  CHECK(ticket::prefix_for("kernel") == "ker");
  CHECK(ticket::prefix_for(".dotfiles") == "dot");
  CHECK(ticket::prefix_for("été") == "été");
  CHECK(ticket::prefix_for("--") == "tk");
}

TEST_CASE("an ID names a visible file in the directory", "[ticket]") {
  for (const char* bad : {"", ".hidden", "../up", "a/b", "a\nb", "\xff"}) CHECK_FALSE(ticket::Id::parse(bad));
}

TEST_CASE("a generated ID tells its microsecond, and is unlike its neighbours", "[ticket]") {
  const ticket::Time second(std::chrono::seconds(1'800'000'000));
  std::set<std::string> starts;
  std::size_t count = 0;
  for (int tick = 0; tick < 100; ++tick) {
    const ticket::Time time = second + std::chrono::microseconds(999'900 + tick);
    const auto id = ticket::generated_id("mp", time);
    if (!id) continue;
    ++count;
    CHECK(ticket::looks_generated(id->text(), "mp-"));
    CHECK(ticket::when_generated(id->text(), second) == time);
    starts.insert(id->text().substr(0, 5));
  }
  CHECK((count > 60 && starts.size() > count - 6));
  for (const char* id : {"mp-0001", "mp-login", "xy-4k2x", "mp-4K2X"})
    CHECK_FALSE(ticket::looks_generated(id, "mp-"));
  CHECK(ticket::when_generated("mp-auth", second) == second);
}

}  // namespace tk::test
