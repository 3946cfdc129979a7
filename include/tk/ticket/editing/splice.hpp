#pragma once

#include <string>
#include <string_view>

#include "tk/ticket/reading/frontmatter.hpp"

/// Text surgery on one field, in the style it is written in. Each function returns the whole new
/// text. They know only common styles, so `Editor` reads the result back before trusting it.
namespace tk::ticket {

/// The quote that the field's value is written with, or 0.
char quote_of(std::string_view text, const Field& field);

/// With `source` in place of the value, keeping the spacing before it and a comment after it.
std::string with_value(std::string_view text, const Field& field, std::string_view source);

std::string with_items(std::string_view text, const Field& field, const std::vector<std::string>& items,
                       Place place, std::string_view line_ending);
/// With `item` in place of each item that is `old`.
std::string with_item_replaced(std::string_view text, const Field& field, std::string_view old,
                               std::string_view item, Place place);

/// `positions` are in order.
std::string without_items(std::string_view text, const Field& field,
                          const std::vector<std::size_t>& positions);

}  // namespace tk::ticket
