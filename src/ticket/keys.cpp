#include "tk/ticket/keys.hpp"

#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/time.hpp"

namespace tk::ticket {

Key key_of(std::string_view name) {
  for (std::size_t at = 0; at < key_count; ++at) {
    const std::string_view known = key_table<Summary>[at].name;
    if (known == name || same_word(known, name)) return static_cast<Key>(at);
  }
  return Key::unknown;
}

Value plain_value(Key key, Value value, const Vocabulary& vocabulary) {
  const Meaning meaning = meaning_of(key);
  if (meaning == Meaning::status) {
    if (const auto status = vocabulary.find(value.text)) value.text = status->word;
  } else if (meaning == Meaning::type) {
    value.text = vocabulary.find_type(value.text).value_or(value.text);
  } else if (meaning == Meaning::priority) {
    if (const auto priority = priority_of(value.text)) value.text = std::to_string(*priority);
  }
  return value;
}

bool mean_the_same(Key key, const Value& a, const Value& b) {
  const Meaning meaning = meaning_of(key);
  if (meaning == Meaning::status || meaning == Meaning::type) return same_word(a.text, b.text);
  if (meaning == Meaning::priority && priority_of(a.text)) return priority_of(a.text) == priority_of(b.text);
  if (a == b || (meaning != Meaning::time && meaning != Meaning::date)) return a == b;

  const TimeReading one = read_time(a.text);
  const TimeReading other = read_time(b.text);
  if (!one.time || one.time != other.time) return false;
  // In a plan a day is not its first instant, and a time with no zone is the reader's own.
  return meaning == Meaning::time ||
         (one.has_time_of_day == other.has_time_of_day && one.has_zone == other.has_zone);
}

}  // namespace tk::ticket
