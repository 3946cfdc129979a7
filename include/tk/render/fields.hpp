#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <string_view>

#include "tk/cache/row.hpp"
#include "tk/render/output.hpp"
#include "tk/ticket/keys.hpp"
#include "tk/workflow/reading/fields.hpp"

/// The fields of a listed ticket by name, for `--field` and CSV.
namespace tk::render {

struct Column {
  workflow::Field field;
  /// One for each row, unless the field is a listed one, which the rows have themselves.
  std::vector<ticket::Value> values{};
};

/// The names of the fields that tk knows, between `|`.
inline constexpr auto column_names = [] {
  std::array<char, 256> names{};
  constexpr std::string_view derived = "|path|updated";
  char* end = names.data();
  for (const ticket::Key key : ticket::listed_keys) {
    if (end != names.data()) *end++ = '|';
    end = std::copy(spec_of(key).column.begin(), spec_of(key).column.end(), end);
  }
  std::copy(derived.begin(), derived.end(), end);
  return names;
}();
inline constexpr std::string_view column_choices = column_names.data();

/// A list is joined by commas. What is not set is empty.
std::string column_text(const cache::Row& row, ticket::Key key);
/// Separated by tabs, which then stand nowhere else. `at` is the row's place in the list.
std::string columns_text(const cache::Row& row, std::size_t at, std::span<const Column> columns);
/// One value, or an object of several. What the ticket's own object would leave out is `null`, or `[]` for a
/// list.
void put_columns_json(Output& out, const cache::Row& row, std::size_t at, std::span<const Column> columns);

}  // namespace tk::render
