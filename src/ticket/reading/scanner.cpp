#include <array>

#include "tk/os/format.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/ticket/value.hpp"

namespace tk::ticket {
namespace {

bool is_null_word(std::string_view text) {
  return text == "~" || text == "null" || text == "Null" || text == "NULL";
}

/// By byte: the controls, `#`, and what has a meaning between brackets.
constexpr std::array<bool, 256> may_end_plain = [] {
  std::array<bool, 256> table{};
  for (std::size_t byte = 0; byte < 128; ++byte)
    table[byte] = is_control(static_cast<char>(byte)) ||
                  includes(std::string_view("#,[]{}?:"), static_cast<char>(byte));
  return table;
}();

bool is_plain(std::string_view text, Position place) {
  constexpr std::string_view indicators = "-?:,[]{}#&*!|>'\"%@` ";

  if (text.empty() || text.back() == ':' || text.back() == ' ') return false;
  const bool ordinary =
      is_letter(text[0]) || is_digit(text[0]) || (text.size() > 1 && text[0] == '-' && is_digit(text[1]));
  if (!ordinary && includes(indicators, text[0])) return false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (!may_end_plain[static_cast<unsigned char>(c)]) continue;
    if (is_control(c) || (c == ':' && text[at + 1] == ' ') || (c == '#' && text[at - 1] == ' ')) return false;
    if (place == Position::list_item && c != '#') return false;
    if (place == Position::bare_item && c != '#' && c != ':') return false;
  }
  return true;
}

std::string_view without_spaces(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  return text;
}

bool scan_items(std::string_view inside, std::vector<std::string>& items) {
  if (without_spaces(inside).empty()) return true;
  while (true) {
    const std::size_t comma = inside.find(',');
    const std::string_view item = without_spaces(inside.substr(0, comma));
    if (!is_plain(item, Position::list_item) || is_null_word(item)) return false;
    items.emplace_back(item);
    if (comma == std::string_view::npos) return true;
    inside.remove_prefix(comma + 1);
  }
}

// Readers of YAML 1.1 and 1.2 disagree at the edges, so this errs towards quoting.
bool looks_typed(std::string_view text, Position place) {
  constexpr std::array<std::string_view, 14> words{"y",   "n",    "true",  "false", "yes", "no", "on",
                                                   "off", ".inf", "+.inf", ".nan",  "=",   "<<", "null"};
  if (std::any_of(words.begin(), words.end(), [&](std::string_view word) { return same_word(word, text); }))
    return true;
  if (place == Position::bare_value || place == Position::bare_item) return false;
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  const auto only = [&](std::string_view allowed, std::size_t from) {
    return text.find_first_not_of(allowed, from) == std::string_view::npos;
  };
  if (text.empty() || !(is_digit(text[0]) || text[0] == '.')) return false;
  if (text.starts_with("0x") || text.starts_with("0o") || text.starts_with("0b"))
    return only("0123456789abcdefABCDEF_", 2);
  return only("0123456789_.:eE+-TtZ ", 0);
}

// Characters that YAML forbids, or that one of its versions takes for a line break.
bool needs_escape(char32_t code) {
  return code < 0x20 || (code >= 0x7f && code < 0xa0) || code == 0x2028 || code == 0x2029 || code == 0xfeff ||
         code == 0xfffe || code == 0xffff;
}

bool needs_escapes(std::string_view text) {
  while (!text.empty()) {
    const Character character = first_character(text);
    if (needs_escape(character.code)) return true;
    text.remove_prefix(character.size);
  }
  return false;
}

}  // namespace

bool scan_value(std::string_view source, Value& value) {
  source = without_spaces(source);
  if (source.empty() || is_null_word(source)) return true;
  if (is_plain(source, Position::value)) {
    value.kind = Value::Kind::text;
    value.text.append(source);
  } else if (source.front() == '[' && source.back() == ']' &&
             scan_items(source.substr(1, source.size() - 2), value.items)) {
    value.kind = Value::Kind::list;
  } else {
    value.items.clear();
  }
  return value.kind != Value::Kind::null;
}

std::size_t quoted_size(std::string_view text) {
  const char quote = text.front();
  for (std::size_t at = 1; at < text.size(); ++at) {
    const bool escape = quote == '"' ? text[at] == '\\' : text.substr(at).starts_with("''");
    if (escape) {
      ++at;
    } else if (text[at] == quote) {
      return at + 1;
    }
  }
  return std::string_view::npos;
}

std::string yaml_scalar(std::string_view text, Position place) {
  const bool plain = is_plain(text, place) && !is_null_word(text) && !needs_escapes(text) &&
                     (place == Position::any_type || !looks_typed(text, place));
  return plain ? to_utf8(text) : yaml_quoted(text, '"');
}

std::string yaml_quoted(std::string_view text, char quote) {
  if (quote == '\'' && !needs_escapes(text)) return text_of("'{}'", replace_all(to_utf8(text), "'", "''"));
  std::string quoted = "\"";
  while (!text.empty()) {
    const Character character = first_character(text);
    text.remove_prefix(character.size);
    if (character.code == '"' || character.code == '\\') quoted += '\\';
    if (needs_escape(character.code)) {
      quoted += text_of("\\u{:04x}", static_cast<unsigned>(character.code));
    } else {
      append_utf8(quoted, character.code);
    }
  }
  return quoted += '"';
}

std::string yaml_list(const std::vector<std::string>& items, Position place) {
  std::vector<std::string> scalars;
  scalars.reserve(items.size());
  for (const std::string& item : items) scalars.push_back(yaml_scalar(item, place));
  return text_of("[{}]", join(scalars, ", "));
}

}  // namespace tk::ticket
