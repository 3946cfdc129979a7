#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tk/os/error.hpp"
#include "tk/ticket/format.hpp"
#include "tk/ticket/value.hpp"

namespace tk::ticket {

/// One top-level key and its value. Positions are offsets in the text it was read from.
struct Field {
  std::string_view name;  ///< As written, without quotes.
  Key key = Key::unknown;
  int line = 0;
  std::size_t begin = 0;  ///< The start of its first line.
  std::size_t after_colon = 0;
  std::size_t end = 0;  ///< Past its last line, before any comments and blank lines that follow.
  /// Unless it `is_own`, this is null, one line of text or a list, as the key requires.
  Value value{};
  /// YAML could not read the value, so it is the text as typed, `#` and all.
  bool as_typed = false;
  /// Its own lines say nothing, and its value is that of the same key elsewhere.
  bool is_empty_repeat = false;

  /// The key means nothing to us, or is one for a date and holds something else.
  [[nodiscard]] bool is_own() const;

  /// Known keys match in any letter case; others must match exactly.
  [[nodiscard]] bool is_named(std::string_view other) const {
    return key == Key::unknown ? name == other : key == key_of(other);
  }
};

/// The lines between the two `---`. It points into the text it was read from.
struct Frontmatter {
  std::size_t begin = 0;  ///< Past the opening line.
  std::size_t end = 0;    ///< The start of the closing line.
  std::size_t body = 0;   ///< Past the closing line.
  std::size_t indent = 0;
  /// In file order. A key may stand twice, with the same value or once with none.
  std::vector<Field> fields;

  [[nodiscard]] const Field* find(Key key) const;
  [[nodiscard]] const Field* find(std::string_view name) const;
};

/// Nothing if the text does not open with `---`. Throws if it does and cannot be read.
std::optional<Frontmatter> read_frontmatter(std::string_view text);

/// Gives each field its value, from the scanner, from yaml-cpp or as typed.
void read_values(std::string_view text, Frontmatter& frontmatter);

/// A value as typed, on one line, without a ` # comment`. A `#` with no space after it is text.
std::string_view without_comment(std::string_view typed);

inline constexpr std::string_view resolve_hint = "`tk resolve` merges the sides by field.";

inline Error invalid_at(int line, std::string_view cause, Error::Kind kind = Error::Kind::invalid) {
  return Error(kind, std::string(cause), std::string(kind == Error::Kind::conflict ? resolve_hint : ""))
      .at_line(line);
}

}  // namespace tk::ticket
