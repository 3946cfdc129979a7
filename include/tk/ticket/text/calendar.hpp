#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "tk/ticket/text/time.hpp"

namespace tk::ticket {

/// A day, or a single microsecond. `end` is just past it.
struct Period {
  Time begin;
  Time end;
};

/// The dates of plans, which are in the user's own time zone unless they name another.
class Calendar {
 public:
  /// How far local time is ahead of UTC at a given time.
  using Zone = std::chrono::seconds (*)(std::chrono::sys_seconds);
  /// Which way `7d` and `friday` point.
  enum class Direction : std::uint8_t { past, future };

  Calendar(Time now, Zone zone) : now_(now), zone_(zone) {}

  /// What a stored date means. Nothing if it is not one.
  [[nodiscard]] std::optional<Period> period_of(std::string_view stored) const;
  /// Whether a stored date is over, or has yet to begin. Neither if it is not a date.
  [[nodiscard]] bool is_past(std::string_view stored) const;
  [[nodiscard]] bool is_future(std::string_view stored) const;

  /// The local date of a time, as `2026-01-04`.
  [[nodiscard]] std::string day_of(Time time) const;

  /// A stored date so that it begins with the reader's own day: `2026-01-04`, or `2026-01-04T11:24:00-08:00`.
  /// What is no date stays as it is.
  [[nodiscard]] std::string for_reader(std::string_view stored) const;

  /// What someone typed, in the form to store: `2026-01-04` or `2026-01-04T19:24:00Z`. Throws if it is no
  /// date.
  [[nodiscard]] std::string absolute(std::string_view typed, Direction direction) const;
  /// Whether it is a day or time by its distance from now, as `friday` and `+3d` are.
  [[nodiscard]] bool is_relative(std::string_view typed) const;
  /// When what they typed begins.
  [[nodiscard]] Time begin_of(std::string_view typed, Direction direction) const;

 private:
  [[nodiscard]] Time from_local(Time wall_clock) const;
  [[nodiscard]] std::optional<std::string> from_word(std::string_view word, Direction direction) const;
  [[nodiscard]] std::optional<std::string> from_distance(std::string_view text, Direction direction) const;
  [[nodiscard]] std::chrono::sys_days today() const;

  Time now_;
  Zone zone_;
};

}  // namespace tk::ticket
