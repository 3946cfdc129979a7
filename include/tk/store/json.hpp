#pragma once

#include <rapidjson/document.h>

#include <string>
#include <string_view>

/// Reading JSON with RapidJSON.
namespace tk::store {

enum class JsonStyle : std::uint8_t {
  strict,   ///< One value, and nothing after it.
  leading,  ///< One value, and anything after it.
  relaxed,  ///< One value with comments and trailing commas, or none at all, which is null.
};

/// Parses valid UTF-8 into `document` and returns the bytes used. A fault throws, naming its line,
/// counted from `first_line`.
std::size_t parse_json(std::string_view text, JsonStyle style, int first_line, rapidjson::Document& document);

/// A JSON string as valid UTF-8.
std::string string_of(const rapidjson::Value& string);

}  // namespace tk::store
