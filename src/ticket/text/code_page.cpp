#include "tk/ticket/text/encoding.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

// Telling Western text from other legacy code pages. Its accented letters and signs stand alone or
// in twos and threes among ASCII letters. Cyrillic, Greek, Chinese, Japanese and Korean come in runs.
namespace tk::ticket {
namespace {

// Quotes, dashes, the bullet, the ellipsis, currency signs and the no-break space, which do cluster.
constexpr std::string_view punctuation = "\x80\x84\x85\x91\x92\x93\x94\x95\x96\x97\x99\xa0\xa3\xab\xae\xbb";

// The accented letters of one language, which people also write in a row: German and Nordic, Spanish, French.
constexpr std::array<std::string_view, 3> alphabets{
    "\xc4\xc5\xc6\xd6\xd8\xdc\xdf\xe4\xe5\xe6\xf6\xf8\xfc",
    "\xa1\xbf\xc1\xc9\xcd\xd1\xd3\xda\xe1\xe9\xed\xf1\xf3\xfa\xfc",
    "\x9c\xc0\xc7\xc8\xc9\xe0\xe2\xe7\xe8\xe9\xea\xeb\xee\xef\xf4\xf9\xfb"};

// Bytes that Windows-1252 leaves unassigned, and the first of Japanese katakana.
constexpr std::string_view unassigned = "\x81\x8d\x8f\x90\x9d";
constexpr char katakana_lead = '\x83';

bool is_foreign_run(std::string_view run, bool touches_letter) {
  if (run.find_first_of(unassigned) != std::string_view::npos) return true;
  std::string rest(run);
  std::erase_if(rest, [](char c) { return includes(punctuation, c); });
  const auto is_made_of = [&](std::string_view bytes) {
    return rest.find_first_not_of(bytes) == std::string::npos;
  };
  if (rest.size() < (touches_letter ? 4 : 3) || is_made_of(rest.substr(0, 1))) return false;
  const bool are_signs = rest.size() == 3 && std::all_of(rest.begin(), rest.end(), [](char c) {
                           return static_cast<unsigned char>(c) < 0xc0;
                         });
  return !are_signs && std::none_of(alphabets.begin(), alphabets.end(), is_made_of);
}

bool is_foreign(std::string_view line) {
  for (std::size_t begin = 0, end = 0; begin < line.size(); begin = end + 1) {
    for (end = begin; end < line.size() && !is_ascii(line[end]);) ++end;
    if (end == begin) continue;
    if (line[begin] == katakana_lead && begin + 2 < line.size() && line[begin + 2] == katakana_lead)
      return true;
    const bool touches_letter =
        (begin > 0 && is_letter(line[begin - 1])) || (end < line.size() && is_letter(line[end]));
    if (is_foreign_run(line.substr(begin, end - begin), touches_letter)) return true;
  }
  return false;
}

}  // namespace

std::optional<Error> unknown_code_page(std::string_view bytes) {
  if (is_utf8(bytes) || is_utf16(bytes)) return std::nullopt;
  for (Lines lines(bytes); lines.next();) {
    const std::string_view line = lines.line();
    if (is_utf8(line) || !is_windows_1252_line(line) || !is_foreign(line)) continue;
    return invalid("doubtful encoding: not UTF-8, and not Western text",
                   "Convert it to UTF-8, as with `iconv -f GBK -t UTF-8` for that code page.")
        .at_line(lines.number());
  }
  return std::nullopt;
}

}  // namespace tk::ticket
