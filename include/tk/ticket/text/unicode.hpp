#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace tk::ticket {

struct Character {
  char32_t code;
  std::size_t size;  ///< Bytes taken from the text.
  bool valid;        ///< If not, this is one stray byte, read as Windows-1252.
};

/// The character that non-empty `text` starts with.
Character first_character(std::string_view text);
void append_utf8(std::string& text, char32_t code);
/// The Windows-1252 byte for a character, or -1.
int windows_1252_byte(char32_t code);

bool is_all_ascii(std::string_view text);
bool is_utf8(std::string_view text);
/// Whether a line has at least as many stray bytes as UTF-8 sequences, which are then accidents, as `ß“` is.
/// It is judged line by line so that the start of a file reads the same without the rest.
bool is_windows_1252_line(std::string_view line);
/// Valid UTF-8. Such lines, and stray bytes in others, are read as Windows-1252.
std::string to_utf8(std::string_view text);

/// Replaces `folded` by a form of `text` in which letter case and the way accents are composed
/// make no difference. Line breaks stay where they are.
void fold_case(std::string_view text, std::string& folded);
/// Each character that `fold_case` makes something else of by itself, with what that is.
std::vector<std::pair<std::string, std::string>> case_foldings();

/// In Unicode's form NFC. A Mac's folder may be named in another, and git there records this one.
/// Text that is not UTF-8 stays as it is.
std::string composed(std::string_view text);

}  // namespace tk::ticket
