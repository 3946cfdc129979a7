#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tk/ticket/reading/frontmatter.hpp"

/// Where the items of a list stand in its source. More forgiving than YAML, and blind to nesting.
namespace tk::ticket {

struct Extent {
  std::size_t begin;
  std::size_t end;
};

struct ListShape {
  /// With their quotes, and without comments.
  std::vector<Extent> items;
  /// Where `[` stands; npos in a block list.
  std::size_t bracket = std::string_view::npos;
  /// Every item is between the brackets or after a `- `, and only comments follow the list.
  bool regular = true;
};

/// The list that runs from `begin` to the end of `text`.
ListShape shape_of_list(std::string_view text, std::size_t begin);

/// The scalar that starts at `begin`, and ends at its closing quote, a comment, the end of the
/// line or one of `stops`.
Extent scalar_at(std::string_view text, std::size_t begin, std::string_view stops);

constexpr bool is_quote(char c) { return c == '"' || c == '\''; }

// Text surgery on one field, in the style it is written in. Each function returns the whole new
// text. They know only common styles, so `Editor` reads the result back before trusting it.

/// The quote that the field's value is written with, or 0.
char quote_of(std::string_view text, const Field& field);

/// With `source` in place of the value, keeping the spacing before it and a comment after it.
std::string with_value(std::string_view text, const Field& field, std::string_view source);

std::string with_items(std::string_view text, const Field& field, const std::vector<std::string>& items,
                       Position place, std::string_view line_ending);
/// With `item` in place of each item that is `old`.
std::string with_item_replaced(std::string_view text, const Field& field, std::string_view old,
                               std::string_view item, Position place);

/// `positions` are in order.
std::string without_items(std::string_view text, const Field& field,
                          const std::vector<std::size_t>& positions);

}  // namespace tk::ticket
