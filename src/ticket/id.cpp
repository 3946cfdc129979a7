#include "tk/ticket/id.hpp"

#include "tk/os/error.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::ticket {
namespace {

constexpr std::string_view base32 = "0123456789abcdefghjkmnpqrstvwxyz";

bool is_word_character(char c) { return is_letter(c) || is_digit(c) || !is_ascii(c); }

}  // namespace

std::optional<Id> Id::parse(std::string_view text) {
  if (!is_usable_id(text)) return std::nullopt;
  return Id(text);
}

Id::Id(std::string_view text) : text_(text) {
  if (!is_usable_id(text)) throw invalid(text_of("not a usable ticket ID: {}", text));
}

bool is_usable_id(std::string_view text) {
  constexpr std::size_t longest_file_name = 255;
  return !text.empty() && text.size() + extension.size() <= longest_file_name && text.front() != '.' &&
         std::none_of(text.begin(), text.end(), [](char c) { return c == '/' || is_control(c); }) &&
         is_utf8(text);
}

bool is_well_formed_id(std::string_view text) {
  return is_usable_id(text) && std::all_of(text.begin(), text.end(), [](char c) {
           return is_word_character(c) || c == '-' || c == '_' || c == '.';
         });
}

bool is_ticket_name(std::string_view file_name) {
  return file_name.ends_with(extension) && !file_name.starts_with('.');
}

Id time_ordered_id(Time time) {
  const auto second = std::chrono::floor<std::chrono::seconds>(time);
  // The second's 32 bits are padded to 35, as base32 pads 4 bytes. The fraction takes 20 more.
  const std::uint64_t whole = std::uint64_t{static_cast<std::uint32_t>(second.time_since_epoch().count())}
                              << 3U;
  const std::uint64_t fraction = (static_cast<std::uint64_t>((time - second).count()) << 20U) / 1'000'000;
  std::uint64_t bits = whole << 20U | fraction;
  std::string text(11, '0');
  for (auto digit = text.rbegin(); digit != text.rend(); ++digit, bits >>= 5U) *digit = base32[bits & 31U];
  return Id(text);
}

bool is_time_ordered(std::string_view id) {
  // The seventh digit holds the second's last 2 bits, and 3 of padding.
  return id.size() >= 7 && id.find_first_not_of(base32) == std::string_view::npos &&
         base32.find(id[6]) % 8 == 0;
}

std::string prefix_for(std::string_view folder_name) {
  constexpr std::size_t longest = 20;  // Keeps the file name within the cache's 32 bytes.
  std::string initials;
  std::string first_three;
  int initial_count = 0;
  int letter_count = 0;
  bool starts_word = true;
  while (!folder_name.empty()) {
    const char first = folder_name.front();
    const Character character = first_character(folder_name);
    folder_name.remove_prefix(character.size);
    if (first == '-' || first == '_' || first == ' ') starts_word = true;
    if (!is_word_character(first)) continue;
    if (letter_count++ < 3) append_utf8(first_three, character.code);
    if (starts_word && initials.size() < longest) {
      append_utf8(initials, character.code);
      ++initial_count;
    }
    starts_word = false;
  }
  if (initial_count == 0) return "tk";
  return initial_count == 1 ? first_three : initials;
}

std::vector<std::string_view> id_words_in(std::string_view text) {
  const auto is_part = [](char c) { return is_letter(c) || is_digit(c) || c == '-' || c == '_' || c == '.'; };
  std::vector<std::string_view> words;
  while (!text.empty()) {
    std::size_t size = 0;
    while (size < text.size() && is_part(text[size])) ++size;
    std::string_view word = text.substr(0, size);
    text.remove_prefix(std::min(size + 1, text.size()));
    word = word.substr(0, word.find_last_not_of("-.") + 1);
    word.remove_prefix(std::min(word.size(), word.find_first_not_of("-.")));
    if (!word.empty()) words.push_back(word.ends_with(extension) ? without_extension(word) : word);
  }
  return words;
}

bool names_id(std::string_view text, std::string_view id) {
  return contains(text, id) && (id_words_in(id) != std::vector{id} || includes(id_words_in(text), id));
}

}  // namespace tk::ticket
