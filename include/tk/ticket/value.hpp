#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tk::ticket {

/// The value of one frontmatter key. YAML's numbers, booleans and dates stay the text they were.
struct Value {
  enum class Kind : std::uint8_t {
    null,
    text,
    list,    ///< Of scalars. Null items are dropped.
    nested,  ///< A map, or a list that holds more than scalars. `text` is its source.
  };

  Kind kind = Kind::null;
  std::string text{};
  std::vector<std::string> items{};

  bool operator==(const Value&) const = default;
};

/// The strict scanner: reads a plain scalar, or a one-line list of them, from what follows `key:`.
/// It fills a null `value` with what `read_yaml` would, or returns false and leaves it null.
bool scan_value(std::string_view source, Value& value);

/// Reads a YAML map with yaml-cpp and gives its values in order, or nothing if it is not valid
/// YAML. Throws past the limits on nesting and alias expansion.
std::optional<std::vector<Value>> read_yaml(const std::string& source);

/// Where the quoted scalar that starts `text` ends (just past its closing quote), or npos.
std::size_t quoted_size(std::string_view text);

enum class Position : std::uint8_t {
  value,      ///< After `key: `. Text that YAML would take for a number or boolean is quoted.
  list_item,  ///< The same, between brackets.
  any_type,   ///< After `key: `, where looking like a number, boolean or date is wanted.
  /// `value` and `list_item` for a reader that knows no quotes: numbers and inner colons stay bare.
  bare_value,
  bare_item,
};

/// `text` as a YAML scalar, quoted only if it must be.
std::string yaml_scalar(std::string_view text, Position place);
/// `text` between `'` or `"` quotes; the latter if it needs escapes.
std::string yaml_quoted(std::string_view text, char quote);
std::string yaml_list(const std::vector<std::string>& items, Position place = Position::list_item);

}  // namespace tk::ticket
