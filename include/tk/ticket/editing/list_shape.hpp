#pragma once

#include <string_view>
#include <vector>

/// Where the items of a list stand in its source. More forgiving than YAML, and blind to nesting.
namespace tk::ticket {

struct Span {
  std::size_t begin;
  std::size_t end;
};

struct ListShape {
  /// With their quotes, and without comments.
  std::vector<Span> items;
  /// Where `[` stands; npos in a block list.
  std::size_t bracket = std::string_view::npos;
  /// Every item is between the brackets or after a `- `, and only comments follow the list.
  bool regular = true;
};

/// The list that runs from `begin` to the end of `text`.
ListShape shape_of_list(std::string_view text, std::size_t begin);

/// The scalar that starts at `begin`, and ends at its closing quote, a comment, the end of the
/// line or one of `stops`.
Span scalar_at(std::string_view text, std::size_t begin, std::string_view stops);

constexpr bool is_quote(char c) { return c == '"' || c == '\''; }

}  // namespace tk::ticket
