#include "tk/os/clock.hpp"

#include "support/catch.hpp"

namespace tk::test {

using namespace std::chrono_literals;

TEST_CASE("a stamp is recent for as long as its file system's tick", "[os]") {
  const auto recent = [](std::chrono::nanoseconds stamp, std::chrono::nanoseconds clock) {
    return os::is_recent({{}, os::Instant(stamp), 0}, os::Instant(clock));
  };
  CHECK(recent(100s + 1234ns, 100s + 1234ns));
  CHECK_FALSE(recent(100s + 1234ns, 100s + 4ms));
  CHECK(recent(100s + 20ms, 100s + 29ms));
  CHECK(recent(100s, 101s + 900ms));
  CHECK_FALSE(recent(100s, 102s));
  CHECK(recent(500s + 7ns, 100s));
}

}  // namespace tk::test
