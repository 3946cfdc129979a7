#include "tk/ticket/text/unicode.hpp"

#include <utf8proc.h>

#include <array>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>

#include "tk/ticket/text/text.hpp"

namespace tk::ticket {
namespace {

// Bytes 0x80 to 0x9f. The five that are unassigned stand for themselves, so that every byte survives.
constexpr std::array<char16_t, 32> windows_1252{
    0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
    0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
    0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};

const utf8proc_uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

std::size_t ascii_prefix(std::string_view text) {
  std::size_t at = 0;
  for (std::array<std::uint64_t, 4> words{}; at + sizeof words <= text.size(); at += sizeof words) {
    std::memcpy(words.data(), &text[at], sizeof words);
    if (((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080U) != 0) break;
  }
  for (std::uint64_t word = 0; at + sizeof word <= text.size(); at += sizeof word) {
    std::memcpy(&word, &text[at], sizeof word);
    if ((word & 0x8080808080808080U) != 0) break;
  }
  while (at < text.size() && is_ascii(text[at])) ++at;
  return at;
}

void append_lowered(std::string& out, std::string_view ascii) {
  std::size_t at = out.size();
  out.append(ascii);
  // The compiler does a block at once only if its size is fixed.
  for (std::array<char, 16> block{}; at + block.size() <= out.size(); at += block.size()) {
    std::memcpy(block.data(), &out[at], block.size());
    for (char& c : block) c = lower(c);
    std::memcpy(&out[at], block.data(), block.size());
  }
  for (; at < out.size(); ++at) out[at] = lower(out[at]);
}

void append_composed(std::string& out, std::string_view valid, int more_options = 0) {
  utf8proc_uint8_t* mapped = nullptr;
  // The options are flags, which C++ would not let us combine as the enum they are declared to be.
  const auto options = static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE | more_options);
  const auto size =
      utf8proc_map(bytes_of(valid), static_cast<utf8proc_ssize_t>(valid.size()), &mapped, options);
  if (size < 0) throw std::bad_alloc();
  const std::unique_ptr<void, void (*)(void*)> owner(mapped, std::free);
  out.append(reinterpret_cast<const char*>(mapped), static_cast<std::size_t>(size));
}

// Where the run of other characters than ASCII at `begin` ends. It is also cut after 30 combining marks
// in a row, which no language has (Unicode's Stream-Safe Text Format) and utf8proc sorts in quadratic time.
std::size_t end_of_run(std::string_view text, std::size_t begin) {
  constexpr int most_marks = 30;
  std::size_t end = begin;
  for (int marks = 0; end < text.size() && !is_ascii(text[end]) && marks < most_marks;) {
    const Character character = first_character(text.substr(end));
    // Some marks have no class of their own, but are made of those that do.
    const bool is_mark =
        utf8proc_category(static_cast<utf8proc_int32_t>(character.code)) == UTF8PROC_CATEGORY_MN ||
        utf8proc_get_property(static_cast<utf8proc_int32_t>(character.code))->combining_class != 0;
    marks = is_mark ? marks + 1 : 0;
    end += character.size;
  }
  return end;
}

}  // namespace

Character first_character(std::string_view text) {
  const auto byte = static_cast<unsigned char>(text.front());
  if (byte < 0x80) return {byte, 1, true};
  utf8proc_int32_t code = 0;
  const auto size = utf8proc_iterate(bytes_of(text), static_cast<utf8proc_ssize_t>(text.size()), &code);
  if (size > 0) return {static_cast<char32_t>(code), static_cast<std::size_t>(size), true};
  return {byte < 0xa0 ? char32_t{windows_1252[byte - 0x80U]} : char32_t{byte}, 1, false};
}

void append_utf8(std::string& text, char32_t code) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto size = utf8proc_encode_char(static_cast<utf8proc_int32_t>(code), bytes.data());
  text.append(bytes.begin(), bytes.begin() + size);
}

int windows_1252_byte(char32_t code) {
  if (code < 0x80 || (code >= 0xa0 && code <= 0xff)) return static_cast<int>(code);
  const auto* found = std::find(windows_1252.begin(), windows_1252.end(), code);
  return found == windows_1252.end() ? -1 : 0x80 + static_cast<int>(found - windows_1252.begin());
}

bool is_all_ascii(std::string_view text) { return ascii_prefix(text) == text.size(); }

bool is_utf8(std::string_view text) {
  while (true) {
    text.remove_prefix(ascii_prefix(text));
    if (text.empty()) return true;
    const Character character = first_character(text);
    if (!character.valid) return false;
    text.remove_prefix(character.size);
  }
}

bool is_windows_1252_line(std::string_view line) {
  int stray = 0;
  int sequences = 0;
  for (Character character{}; !line.empty(); line.remove_prefix(character.size)) {
    character = first_character(line);
    stray += character.valid ? 0 : 1;
    sequences += character.size > 1 ? 1 : 0;
  }
  return stray >= sequences;
}

std::string to_utf8(std::string_view text) {
  if (is_utf8(text)) return std::string(text);
  std::string result;
  for (Lines lines(text); lines.next();) {
    std::string_view line = text.substr(lines.begin(), lines.end() - lines.begin());
    const std::size_t most = is_windows_1252_line(line) ? 1 : 4;
    for (Character character{}; !line.empty(); line.remove_prefix(character.size)) {
      character = first_character(line.substr(0, most));
      append_utf8(result, character.code);
    }
  }
  return result;
}

void fold_case(std::string_view text, std::string& folded) {
  if (!is_utf8(text)) return fold_case(to_utf8(text), folded);
  folded.clear();
  while (!text.empty()) {
    const std::size_t plain = ascii_prefix(text);
    if (plain == text.size()) return append_lowered(folded, text);
    // The letter before the run goes with it, in case the run starts with a combining accent.
    const std::size_t begin = plain == 0 ? 0 : plain - 1;
    const std::size_t end = end_of_run(text, plain);
    append_lowered(folded, text.substr(0, begin));
    append_composed(folded, text.substr(begin, end - begin), UTF8PROC_CASEFOLD);
    text.remove_prefix(end);
  }
}

std::vector<std::pair<std::string, std::string>> case_foldings() {
  // No script with letter case lies beyond the first two planes.
  constexpr char32_t end = 0x20000;
  std::vector<std::pair<std::string, std::string>> all;
  for (char32_t code = 0; code < end; ++code) {
    if (utf8proc_get_property(static_cast<utf8proc_int32_t>(code))->casefold_seqindex == UINT16_MAX) continue;
    auto& [character, folded] = all.emplace_back();
    append_utf8(character, code);
    fold_case(character, folded);
  }
  return all;
}

std::string composed(std::string_view text) {
  if (is_all_ascii(text) || !is_utf8(text)) return std::string(text);
  std::string result;
  append_composed(result, text);
  return result;
}

}  // namespace tk::ticket
