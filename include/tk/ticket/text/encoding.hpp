#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "tk/os/error.hpp"

namespace tk::ticket {

enum class Charset : std::uint8_t { utf8, windows_1252, utf16le, utf16be };
inline constexpr std::array<std::string_view, 4> charset_names{"utf-8", "windows-1252", "utf-16le",
                                                               "utf-16be"};

/// How a file's text is stored. `encode` undoes `decode` exactly.
struct Encoding {
  Charset charset = Charset::utf8;
  bool byte_order_mark = false;
  /// Every line ends in a carriage return alone. The text has line feeds in their place.
  bool carriage_returns = false;

  bool operator==(const Encoding&) const = default;
};

struct Document {
  /// UTF-8, except that a UTF-8 file's stray bytes are kept: pass it through `to_utf8` to show it.
  std::string text;
  Encoding encoding{};
};

/// Throws if the bytes claim to be UTF-16 or UTF-32 and cannot be read as UTF-16.
Document decode(std::string_view bytes);

/// Text that no longer fits Windows-1252 is written as UTF-8 instead.
std::string encode(const Document& document);

/// The text of `bytes` as valid UTF-8.
std::string decode_to_utf8(std::string_view bytes);

/// The same text as `decode` gives, but with Windows-1252 bytes left as stray bytes, which spares
/// most files a copy. The result points into `bytes` or `storage`.
std::string_view decode_lazily(std::string_view bytes, std::string& storage);

/// The fault, with its line, if the bytes are neither Unicode nor likely to be Western text. Which
/// code page they are in can't be told, so `decode` keeps them as stray bytes.
std::optional<Error> unknown_code_page(std::string_view bytes);

/// `decode_to_utf8` for text that is to be saved. Throws for an unknown code page.
std::string decode_input(std::string_view bytes);

bool is_utf16(std::string_view bytes);

}  // namespace tk::ticket
