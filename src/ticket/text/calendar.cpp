#include "tk/ticket/text/calendar.hpp"

#include "tk/os/error.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::ticket {
namespace {

using std::chrono::days;
using std::chrono::floor;
using std::chrono::seconds;

std::string date_text(Time time) {
  const std::string text = time_text(time);
  return text.substr(0, text.find('T'));
}

bool is_time_of_day(std::string_view text) {
  return text.find(':') <= 2 || lowered(text).ends_with("am") || lowered(text).ends_with("pm");
}

// `read_time` forgives these, because files have them: `13pm`, and `9:00-17:00` as a time and its zone.
bool is_mistyped_time(std::string_view typed) {
  const std::string text = lowered(typed);
  if (text.ends_with("am") || text.ends_with("pm")) {
    const std::string_view clock = trim_end(std::string_view(text).substr(0, text.size() - 2));
    const std::string_view last = clock.substr(clock.find_last_of(" t") + 1);
    const auto hour = to_number<int>(last.substr(0, std::min<std::size_t>(last.find(':'), 2)));
    return hour && (*hour > 12 || *hour == 0);
  }
  const std::size_t colon = text.find(':');
  const std::size_t dash = text.find('-', colon);
  if (dash == std::string::npos) return false;
  const std::size_t start = text.find_last_not_of("0123456789", colon - 1) + 1;
  const int hour = to_number<int>(text.substr(start, colon - start)).value_or(0);
  const int other =
      to_number<int>(trim(text.substr(dash + 1, std::min<std::size_t>(text.find(':', dash) - dash - 1, 2))))
          .value_or(0);
  // No zone is further west than 12 hours. In a whole date with two digits for its hour, any other is a zone.
  return other > 12 || (other > hour && !contains(text, "utc") && !contains(text, "gmt") &&
                        (start == 0 || colon - start == 1));
}

}  // namespace

Time Calendar::from_local(Time wall_clock) const {
  const auto offset_at = [&](Time time) { return zone_(floor<seconds>(time)); };
  const Time first = wall_clock - offset_at(wall_clock - offset_at(wall_clock));
  // They differ only for a time that the clocks skip, which is taken as the moment after the gap.
  return std::max(first, wall_clock - offset_at(first));
}

std::chrono::sys_days Calendar::today() const { return floor<days>(now_ + zone_(floor<seconds>(now_))); }

std::optional<Period> Calendar::period_of(std::string_view stored) const {
  const TimeReading reading = stored.empty() ? TimeReading{} : read_time(stored);
  if (!reading.time) return std::nullopt;
  if (!reading.has_time_of_day) return Period{from_local(*reading.time), from_local(*reading.time + days(1))};
  const Time time = reading.has_zone ? *reading.time : from_local(*reading.time);
  return Period{time, time + Time::duration(1)};
}

std::string Calendar::day_of(Time time) const { return date_text(time + zone_(floor<seconds>(time))); }

bool Calendar::is_past(std::string_view stored) const {
  const auto period = period_of(stored);
  return period && period->end <= now_;
}

bool Calendar::is_future(std::string_view stored) const {
  const auto period = period_of(stored);
  return period && period->begin > now_;
}

std::optional<std::string> Calendar::from_word(std::string_view word, Direction direction) const {
  if (same_word(word, "now")) return time_text(now_);
  if (same_word(word, "yesterday")) return date_text(today() - days(1));
  if (same_word(word, "today")) return date_text(today());
  if (same_word(word, "tomorrow")) return date_text(today() + days(1));
  const auto weekday = read_weekday(word);
  if (!weekday) return std::nullopt;
  if (direction == Direction::past) return date_text(today() - (std::chrono::weekday(today()) - *weekday));
  const std::chrono::sys_days tomorrow = today() + days(1);
  return date_text(tomorrow + (*weekday - std::chrono::weekday(tomorrow)));
}

std::optional<std::string> Calendar::from_distance(std::string_view text, Direction direction) const {
  constexpr std::string_view ago = " ago";
  if (text.ends_with(ago)) {
    text.remove_suffix(ago.size());
    direction = Direction::past;
  } else if (text.starts_with('+') || text.starts_with('-')) {
    direction = text.front() == '+' ? Direction::future : Direction::past;
    text.remove_prefix(1);
  }
  // Not `m`, which could as well be months.
  const bool is_minutes = text.ends_with("min");
  const std::size_t unit = is_minutes ? 3 : 1;
  const auto count =
      text.empty() ? std::nullopt : to_number<std::uint16_t>(text.substr(0, text.size() - unit));
  if (!count) return std::nullopt;
  const int steps = direction == Direction::past ? -*count : *count;
  if (is_minutes) return time_text(now_ + std::chrono::minutes(steps));
  switch (lower(text.back())) {
    case 'h':
      return time_text(now_ + std::chrono::hours(steps));
    case 'd':
      return date_text(today() + days(steps));
    case 'w':
      return date_text(today() + std::chrono::weeks(steps));
    default:
      return std::nullopt;
  }
}

std::string Calendar::absolute(std::string_view typed, Direction direction) const {
  typed = trim(typed);
  if (auto date = from_word(typed, direction)) return *date;
  if (auto date = from_distance(typed, direction)) return *date;
  std::string text(typed);
  // A day's name and a time, as in `fri 17:00`. In `Fri 6 Mar 2026` the name is only decoration.
  const std::size_t gap = std::min(typed.find(' '), typed.size());
  const std::string_view rest = trim(typed.substr(gap));
  const auto day = from_word(typed.substr(0, gap), direction);
  if (day && is_time_of_day(rest)) {
    // The day is a local one, and what looks like a zone is more likely the end of `9:00-17:00`.
    std::string joined = *day + ' ' + std::string(rest);
    if (const TimeReading local = read_time(joined); local.time && !local.has_zone) text = std::move(joined);
  }
  // A time of day alone is today's.
  if (is_time_of_day(text) && !read_time(text).time) text.insert(0, date_text(today()) + ' ');
  const TimeReading reading = read_time(text);
  if (reading.time && !is_mistyped_time(typed)) {
    std::string stored =
        reading.has_time_of_day ? time_text(period_of(text)->begin) : date_text(*reading.time);
    if (read_time(stored).time) return stored;  // A zone can carry it out of the years that have 4 digits.
  }
  throw invalid(
      text_of("{} date: {}", reading.ambiguous ? "ambiguous" : "invalid", typed),
      "Give YYYY-MM-DD, a time, today, tomorrow, a weekday, or a distance such as +3d, 2w, 2h or 30min.");
}

bool Calendar::is_relative(std::string_view typed) const {
  return from_word(trim(typed), Direction::future) || from_distance(trim(typed), Direction::future);
}

Time Calendar::begin_of(std::string_view typed, Direction direction) const {
  return period_of(absolute(typed, direction)).value().begin;
}

std::string Calendar::for_reader(std::string_view stored) const {
  const TimeReading reading = read_time(stored);
  if (!reading.time || !reading.has_time_of_day || !reading.has_zone) return std::string(stored);
  const std::chrono::seconds offset = zone_(std::chrono::floor<std::chrono::seconds>(*reading.time));
  std::string text = time_text(*reading.time + offset);
  const auto minutes = std::chrono::abs(std::chrono::duration_cast<std::chrono::minutes>(offset)).count();
  if (minutes != 0)
    text.replace(text.size() - 1, 1,
                 text_of("{}{:02}:{:02}", offset.count() < 0 ? '-' : '+', minutes / 60, minutes % 60));
  return text;
}

}  // namespace tk::ticket
