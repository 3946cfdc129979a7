#pragma once

#include <algorithm>
#include <charconv>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// Small string helpers. Letter case and white space mean ASCII here; see unicode.hpp for the rest.
namespace tk::ticket {

constexpr bool is_space(char c) { return c <= ' ' && (c == ' ' || c == '\t' || c == '\r' || c == '\n'); }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
constexpr bool is_lower(char c) { return c >= 'a' && c <= 'z'; }
constexpr bool is_letter(char c) { return is_upper(c) || is_lower(c); }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
constexpr bool is_control(char c) { return static_cast<unsigned char>(c) < 0x20 || c == 0x7f; }
constexpr char lower(char c) { return is_upper(c) ? static_cast<char>(c + ('a' - 'A')) : c; }
constexpr char upper(char c) { return is_lower(c) ? static_cast<char>(c - ('a' - 'A')) : c; }

constexpr std::string_view trim_start(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  return text;
}

constexpr std::string_view trim_end(std::string_view text) {
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

constexpr std::string_view trim(std::string_view text) { return trim_start(trim_end(text)); }

constexpr bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

template <typename Range, typename Item>
constexpr bool includes(const Range& range, const Item& item) {
  return std::find(range.begin(), range.end(), item) != range.end();
}

/// Appends `item` unless it is there already.
inline void add_once(std::vector<std::string>& list, std::string_view item) {
  if (!includes(list, item)) list.emplace_back(item);
}

/// Those of `list` that are not in `others`.
std::vector<std::string> without(std::vector<std::string> list, const std::vector<std::string>& others);
/// Keeps the first of each item.
void drop_repeats(std::vector<std::string>& list);

template <typename Range>
std::string join(const Range& items, std::string_view separator) {
  std::string joined;
  std::string_view between;
  for (const auto& item : items) {
    joined.append(between).append(item);
    between = separator;
  }
  return joined;
}

/// The number that is the whole of `text`.
template <typename Number>
std::optional<Number> to_number(std::string_view text) {
  Number number{};
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (failure != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

/// The same for a finite number in decimal notation, with or without a fraction.
std::optional<double> to_decimal(std::string_view text);

/// Equal but for letter case and the choice of `_`, `-` or a space between words.
constexpr bool same_word(std::string_view a, std::string_view b) {
  const auto plain = [](char c) { return c == '-' || c == ' ' ? '_' : lower(c); };
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [&](char x, char y) { return x == y || plain(x) == plain(y); });
}

constexpr bool same_but_for_case(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return lower(x) == lower(y); });
}

inline std::string lowered(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = lower(c);
  return result;
}

/// The trimmed pieces between separators, without the empty ones.
std::vector<std::string> split(std::string_view text, char separator);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);
/// Trimmed, with each line break and the space around it turned into one space.
std::string one_line(std::string text);
bool has_line_break(std::string_view text);

/// `text` as one word of a shell command, quoted only if it must be.
std::string shell_word(std::string_view text);
/// Insertions, deletions, changes and swaps of neighbours, ignoring case.
std::size_t edit_distance(std::string_view a, std::string_view b);

/// The choice nearest to a misspelt word. Empty if none is near.
std::string nearest_to(std::string_view word, const std::vector<std::string>& choices);
/// `Did you mean X?` for that choice, if there is one.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& choices);
/// The same, falling back on a list of the choices.
std::string suggest(std::string_view word, const std::vector<std::string>& choices);

/// Walks text line by line.
class Lines {
 public:
  explicit Lines(std::string_view text, std::size_t start = 0) : text_(text), end_(start) {}

  /// Moves to the next line. False at the end of the text.
  bool next() {
    if (end_ >= text_.size()) return false;
    begin_ = end_;
    const std::size_t feed = std::min(text_.find('\n', begin_), text_.size());
    end_ = std::min(feed + 1, text_.size());
    line_ = text_.substr(begin_, feed - begin_);
    while (line_.ends_with('\r')) line_.remove_suffix(1);
    ++number_;
    return true;
  }

  /// Without its line ending.
  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] std::size_t begin() const { return begin_; }
  /// Just past the line ending.
  [[nodiscard]] std::size_t end() const { return end_; }
  /// 1 for the first line walked.
  [[nodiscard]] int number() const { return number_; }

 private:
  std::string_view text_;
  std::string_view line_;
  std::size_t begin_ = 0;
  std::size_t end_;
  int number_ = 0;
};

}  // namespace tk::ticket
