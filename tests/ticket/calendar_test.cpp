#include "tk/ticket/text/calendar.hpp"

#include <map>

#include "support/catch.hpp"

namespace tk::test {
namespace {

using ticket::Calendar;

ticket::Time at(const char* text) { return ticket::read_time(text).time.value(); }

// Five hours behind UTC, and four from 2026-03-08, as in New York.
std::chrono::seconds eastern(std::chrono::sys_seconds time) {
  return std::chrono::hours(time < at("2026-03-08T07:00:00Z") ? -5 : -4);
}

// A Friday, at 21:00 local time.
Calendar friday_night() { return {at("2026-03-07T02:00:00Z"), eastern}; }

}  // namespace

TEST_CASE("typed dates are made absolute by the local day", "[ticket]") {
  for (const auto& [typed, stored] :
       std::map<std::string, std::string>{{"today", "2026-03-06"},
                                          {"Tomorrow", "2026-03-07"},
                                          {"mon", "2026-03-09"},
                                          {"friday", "2026-03-13"},
                                          {"+3d", "2026-03-09"},
                                          {"+2w", "2026-03-20"},
                                          {"3d", "2026-03-09"},
                                          {"-1d", "2026-03-05"},
                                          {"+2h", "2026-03-07T04:00:00Z"},
                                          {"+90min", "2026-03-07T03:30:00Z"},
                                          {"24.12.2026", "2026-12-24"},
                                          {"17:30", "2026-03-06T22:30:00Z"},
                                          {"5pm", "2026-03-06T22:00:00Z"},
                                          {"tomorrow 5pm", "2026-03-07T22:00:00Z"},
                                          {"mon 17:00", "2026-03-09T21:00:00Z"},
                                          {"Fri 25 Dec 2026 5pm", "2026-12-25T21:00:00Z"},
                                          {"2026-07-01 09:00", "2026-07-01T13:00:00Z"},
                                          {"2026-03-08 02:30", "2026-03-08T07:30:00Z"},
                                          {"2026-07-01T09:00+02:00", "2026-07-01T07:00:00Z"}})
    CHECK(friday_night().absolute(typed, Calendar::Direction::future) == stored);
  for (const auto& [typed, stored] : std::map<std::string, std::string>{
           {"7d", "2026-02-27"}, {"2w ago", "2026-02-20"}, {"mon", "2026-03-02"}, {"friday", "2026-03-06"}})
    CHECK(friday_night().absolute(typed, Calendar::Direction::past) == stored);
  for (const char* typed : {"", "soon", "3", "+d", "+3x", "2026-02-30", "03/04/2026", "25:00", "spam",
                            "tomorrow 5", "tomorrow 9:00-17:00", "now 5pm", "fri spam", "+99999999d"})
    CHECK_HAS(error_of([&] { return friday_night().absolute(typed, Calendar::Direction::future); }),
              std::string("date: ") + typed);
}

TEST_CASE("a bare date lasts for the whole local day", "[ticket]") {
  const Calendar calendar = friday_night();
  CHECK((calendar.is_past("2026-03-05") && calendar.is_future("2026-03-07")));
  for (const char* neither : {"2026-03-06", "soon", ""})
    CHECK((!calendar.is_past(neither) && !calendar.is_future(neither)));
  const ticket::Period short_day = calendar.period_of("2026-03-08").value();
  CHECK(short_day.end - short_day.begin == std::chrono::hours(23));
}

}  // namespace tk::test
