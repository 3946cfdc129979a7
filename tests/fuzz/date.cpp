// Any text is a date or is refused with an `Error`, and the form that is stored reads back as itself.

#include <cstdlib>

#include "tk/os/error.hpp"
#include "tk/ticket/text/calendar.hpp"

namespace tk::ticket {
namespace {

void check(std::string_view typed, Calendar::Direction direction) {
  const Calendar calendar(Time(std::chrono::seconds(1'800'000'000)),
                          [](std::chrono::sys_seconds) { return std::chrono::seconds(-12'600); });
  if (const auto period = calendar.period_of(typed); period && period->end <= period->begin) std::abort();
  std::string stored;
  try {
    stored = calendar.absolute(typed, direction);
  } catch (const Error&) {
    return;
  }
  if (!calendar.period_of(stored) || calendar.absolute(stored, direction) != stored) std::abort();
}

}  // namespace
}  // namespace tk::ticket

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using Direction = tk::ticket::Calendar::Direction;
  for (const Direction direction : {Direction::past, Direction::future})
    tk::ticket::check({reinterpret_cast<const char*>(data), size}, direction);
  return 0;
}
