#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace tk::ticket {

using Time = std::chrono::time_point<std::chrono::system_clock, std::chrono::microseconds>;

struct TimeReading {
  std::optional<Time> time{};
  /// There is no time because day and month could be either way round, as in `03/04/2026`.
  bool ambiguous = false;
  bool has_time_of_day = true;
  bool has_zone = true;
};

/// Reads ISO 8601 and the other common spellings of a date, with or without a time of day.
/// A time with no zone is UTC.
TimeReading read_time(std::string_view text);

/// The day of the week that is the whole of `text`, by its name or at least 3 letters of it.
std::optional<std::chrono::weekday> read_weekday(std::string_view text);

/// As `2026-01-04T19:24:00Z`.
std::string time_text(Time time);

}  // namespace tk::ticket
