#include "tk/ticket/text/time.hpp"

#include "support/catch.hpp"

namespace tk::test {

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

}  // namespace tk::test
