#include "tk/ticket/text/encoding.hpp"

#include "tk/os/error.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::ticket {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xef\xbb\xbf";

Charset sniff(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe") || bytes.starts_with("-\0-\0"sv) || bytes.starts_with("{\0"sv))
    return Charset::utf16le;
  if (bytes.starts_with("\xfe\xff") || bytes.starts_with("\0-\0-"sv) || bytes.starts_with("\0{"sv))
    return Charset::utf16be;
  return Charset::utf8;
}

std::string from_utf16(std::string_view bytes, Charset charset) {
  std::string text;
  const auto malformed = [&] {
    const auto line = static_cast<int>(std::count(text.begin(), text.end(), '\n')) + 1;
    return invalid("malformed UTF-16", "Save the file as UTF-8.").at_line(line);
  };
  const std::size_t high = charset == Charset::utf16be ? 0 : 1;
  const auto take = [&] {
    if (bytes.size() < 2) throw malformed();
    const auto unit = static_cast<char32_t>(static_cast<unsigned char>(bytes[high]) << 8U |
                                            static_cast<unsigned char>(bytes[1 - high]));
    bytes.remove_prefix(2);
    return unit;
  };
  while (!bytes.empty()) {
    char32_t code = take();
    if (code >= 0xd800 && code < 0xe000) {
      const char32_t second = take();
      if (code >= 0xdc00 || second < 0xdc00 || second >= 0xe000) throw malformed();
      code = 0x10000 + ((code - 0xd800) << 10U) + (second - 0xdc00);
    }
    append_utf8(text, code);
  }
  return text;
}

std::string to_utf16(std::string_view text, Charset charset) {
  std::string bytes;
  const auto put = [&](char32_t unit) {
    const std::array pair{static_cast<char>(unit >> 8U), static_cast<char>(unit & 0xffU)};
    bytes += pair[charset == Charset::utf16be ? 0 : 1];
    bytes += pair[charset == Charset::utf16be ? 1 : 0];
  };
  while (!text.empty()) {
    const Character character = first_character(text);
    text.remove_prefix(character.size);
    if (character.code < 0x10000) {
      put(character.code);
    } else {
      put(0xd800 + ((character.code - 0x10000) >> 10U));
      put(0xdc00 + (character.code & 0x3ffU));
    }
  }
  return bytes;
}

// Not UTF-8, and with no sign of being a mixture.
bool is_windows_1252(std::string_view bytes) {
  if (is_utf8(bytes) || unknown_code_page(bytes)) return false;
  for (Lines lines(bytes); lines.next();) {
    if (!is_windows_1252_line(lines.line())) return false;
  }
  return true;
}

std::string to_windows_1252_if_possible(const std::string& text) {
  std::string bytes;
  for (std::string_view rest = text; !rest.empty();) {
    const Character character = first_character(rest);
    const int byte = windows_1252_byte(character.code);
    if (byte < 0) return text;
    bytes += static_cast<char>(byte);
    rest.remove_prefix(character.size);
  }
  // Some pairs, such as "Ã©", would be taken for UTF-8 when read back.
  return to_utf8(bytes) == text ? bytes : text;
}

bool has_carriage_returns_only(std::string_view text) {
  return !contains(text, "\n") && contains(text, "\r");
}

}  // namespace

bool is_utf16(std::string_view bytes) { return sniff(bytes) != Charset::utf8; }

Document decode(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv)) {
    throw invalid("UTF-32 is not supported", "Save the file as UTF-8.").at_line(1);
  }
  Document document;
  Encoding& encoding = document.encoding;
  encoding.charset = sniff(bytes);
  if (encoding.charset != Charset::utf8) {
    document.text = from_utf16(bytes, encoding.charset);
  } else if (is_windows_1252(bytes)) {
    encoding.charset = Charset::windows_1252;
    document.text = to_utf8(bytes);
  } else {
    document.text = bytes;
  }
  encoding.byte_order_mark = document.text.starts_with(utf8_mark);
  if (encoding.byte_order_mark) document.text.erase(0, utf8_mark.size());
  encoding.carriage_returns = has_carriage_returns_only(document.text);
  if (encoding.carriage_returns) std::replace(document.text.begin(), document.text.end(), '\r', '\n');
  return document;
}

std::string encode(const Document& document) {
  const Encoding& encoding = document.encoding;
  std::string text = encoding.byte_order_mark ? std::string(utf8_mark) + document.text : document.text;
  if (encoding.carriage_returns) std::replace(text.begin(), text.end(), '\n', '\r');
  if (encoding.charset == Charset::utf8) return text;
  if (encoding.charset == Charset::windows_1252) return to_windows_1252_if_possible(text);
  return to_utf16(text, encoding.charset);
}

std::string decode_to_utf8(std::string_view bytes) { return to_utf8(decode(bytes).text); }

std::string decode_input(std::string_view bytes) {
  if (const auto fault = unknown_code_page(bytes)) throw Error(*fault);
  return decode_to_utf8(bytes);
}

std::string_view decode_lazily(std::string_view bytes, std::string& storage) {
  if (is_utf16(bytes) || bytes.starts_with('\0') || has_carriage_returns_only(bytes)) {
    storage = decode(bytes).text;
    return storage;
  }
  return bytes.substr(bytes.starts_with(utf8_mark) ? utf8_mark.size() : 0);
}

}  // namespace tk::ticket
