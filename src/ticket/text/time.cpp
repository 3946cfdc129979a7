#include "tk/ticket/text/time.hpp"

#include <array>

#include "tk/os/format.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::ticket {
namespace {

using Micros = std::chrono::microseconds;

constexpr std::array<std::string_view, 12> month_names{"january",   "february", "march",    "april",
                                                       "may",       "june",     "july",     "august",
                                                       "september", "october",  "november", "december"};
constexpr std::array<std::string_view, 7> day_names{"monday", "tuesday",  "wednesday", "thursday",
                                                    "friday", "saturday", "sunday"};

class Cursor {
 public:
  struct Number {
    int value = 0;
    int digits = 0;
  };

  explicit Cursor(std::string_view text) : rest_(text) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }

  Number number(int most_digits) {
    Number number;
    for (; number.digits < most_digits && !done() && is_digit(rest_.front());
         ++number.digits, rest_.remove_prefix(1)) {
      number.value = number.value * 10 + (rest_.front() - '0');
    }
    return number;
  }

  /// Takes one of these characters.
  bool take(std::string_view choices) {
    if (done() || !includes(choices, rest_.front())) return false;
    rest_.remove_prefix(1);
    return true;
  }

  void skip(std::string_view choices) {
    while (take(choices)) {
    }
  }

  bool take_word(std::string_view word) {
    if (done() || !same_word(rest_.substr(0, word.size()), word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  /// Takes a name, or 3 or more of its first letters. Returns its place from 1, or 0.
  template <std::size_t Count>
  int take_name(const std::array<std::string_view, Count>& names) {
    std::size_t size = 0;
    while (size < rest_.size() && is_letter(rest_[size])) ++size;
    for (std::size_t at = 0; size >= 3 && at < Count; ++at) {
      if (size <= names[at].size() && take_word(names[at].substr(0, size))) return static_cast<int>(at) + 1;
    }
    return 0;
  }

 private:
  std::string_view rest_;
};

struct Date {
  int year = 0;
  int month = 0;
  int day = 0;
  bool ambiguous = false;
};

struct DatePart {
  Cursor::Number number;
  bool named = false;
};

DatePart read_date_part(Cursor& cursor) {
  if (const int month = cursor.take_name(month_names); month != 0) return {{month, 2}, true};
  const Cursor::Number number = cursor.number(8);
  for (const std::string_view ending : {"st", "nd", "rd", "th"}) cursor.take_word(ending);
  return {number, false};
}

Date read_date(Cursor& cursor) {
  constexpr std::string_view separators = "-/., ";
  if (cursor.take_name(day_names) != 0) cursor.skip(separators);
  const DatePart first = read_date_part(cursor);
  const int a = first.number.value;
  if (first.number.digits == 8) return {a / 10000, a / 100 % 100, a % 100};
  const bool dotted = cursor.take(".");
  cursor.skip(separators);
  const DatePart second = read_date_part(cursor);
  cursor.skip(separators);
  const Cursor::Number third = cursor.number(4);
  const int b = second.number.value;
  if (first.number.digits == 4) return {a, b, third.value};
  if (third.digits != 4 && third.digits != 2) return {};
  const int year = third.digits == 4 ? third.value : 2000 + third.value;
  if (first.named) return {year, a, b};
  if (second.named) return {year, b, a};
  if (third.digits == 2) return {year, 1, 1, true};
  // With dots the day comes first everywhere. Otherwise only a number over 12 can tell.
  if (dotted || a > 12 || a == b) return {year, b, a};
  return {year, a, b, b <= 12};
}

std::optional<Micros> read_time_of_day(Cursor& cursor) {
  const Cursor::Number hour = cursor.number(2);
  if (hour.digits == 0) return std::nullopt;
  cursor.take(":");
  const int minute = cursor.number(2).value;
  cursor.take(":");
  const int second = cursor.number(2).value;
  Cursor::Number fraction;
  if (cursor.take(".,")) {
    for (fraction = cursor.number(6); fraction.digits < 6; ++fraction.digits) fraction.value *= 10;
    cursor.skip("0123456789");
  }
  if (hour.value > 24 || minute > 59 || second > 60) return std::nullopt;
  cursor.skip(" ");
  int hours = hour.value;
  if (cursor.take_word("am")) hours %= 12;
  if (cursor.take_word("pm")) hours = hours % 12 + 12;
  return std::chrono::seconds(hours * 3600 + minute * 60 + second) + Micros(fraction.value);
}

std::chrono::minutes read_zone(Cursor& cursor) {
  cursor.skip(" ");
  for (const std::string_view name : {"z", "utc", "gmt"}) cursor.take_word(name);
  const bool west = cursor.take("-");
  if (!west && !cursor.take("+")) return {};
  int minutes = cursor.number(2).value * 60;
  cursor.take(":");
  minutes += cursor.number(2).value;
  // Go prints the zone's name after its offset.
  cursor.skip(" ABCDEFGHIJKLMNOPQRSTUVWXYZ");
  return std::chrono::minutes(west ? -minutes : minutes);
}

// What `time_text` writes, which is what most files hold.
std::optional<Time> read_own_spelling(std::string_view text) {
  constexpr std::string_view shape = "0000-00-00T00:00:00Z";
  if (text.size() != shape.size()) return std::nullopt;
  bool fits = true;
#pragma GCC unroll 20
  for (std::size_t at = 0; at < shape.size(); ++at)
    fits = fits && (shape[at] == '0' ? is_digit(text[at]) : text[at] == shape[at]);
  if (!fits) return std::nullopt;
  const auto pair = [&](std::size_t at) { return (text[at] - '0') * 10 + (text[at + 1] - '0'); };
  const auto day = std::chrono::year(pair(0) * 100 + pair(2)) / pair(5) / pair(8);
  if (!day.ok() || pair(11) > 23 || pair(14) > 59 || pair(17) > 59) return std::nullopt;
  return std::chrono::sys_days(day) + std::chrono::seconds(pair(11) * 3600 + pair(14) * 60 + pair(17));
}

}  // namespace

TimeReading read_time(std::string_view text) {
  if (const auto time = read_own_spelling(text)) return {time};
  Cursor cursor(trim(text));
  const Date date = read_date(cursor);
  if (date.month > 12 || date.day > 31) return {};
  const auto day = std::chrono::year(date.year) / date.month / date.day;
  if (!day.ok()) return {};
  if (date.ambiguous) return {std::nullopt, true};
  Time time = std::chrono::sys_days(day);
  cursor.skip("Tt, ");
  const auto of_day = read_time_of_day(cursor);
  if (of_day) {
    time += *of_day;
  } else if (!cursor.done() || contains(text, ":")) {
    return {};
  }
  const bool has_zone = !cursor.done();
  time -= read_zone(cursor);
  if (!cursor.done()) return {};
  return {time, false, of_day.has_value(), has_zone};
}

std::optional<std::chrono::weekday> read_weekday(std::string_view text) {
  Cursor cursor(text);
  const int day = cursor.take_name(day_names);
  return day != 0 && cursor.done() ? std::optional(std::chrono::weekday(static_cast<unsigned>(day)))
                                   : std::nullopt;
}

std::string time_text(Time time) {
  const auto midnight = std::chrono::floor<std::chrono::days>(time);
  const std::chrono::year_month_day date(midnight);
  const auto seconds = std::chrono::floor<std::chrono::seconds>(time - midnight).count();
  return text_of("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}Z", static_cast<int>(date.year()),
                 static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()), seconds / 3600,
                 seconds / 60 % 60, seconds % 60);
}

}  // namespace tk::ticket
