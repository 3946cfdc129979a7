#pragma once

#include <span>
#include <string>
#include <string_view>

#include "tk/cache/row.hpp"
#include "tk/render/output.hpp"

/// The fields of a listed ticket by name, for `--field` and CSV.
namespace tk::render {

enum class Column : std::uint8_t {
  id,
  status,
  priority,
  type,
  title,
  blocked_by,
  created,
  parent,
  closed,
  assignee,
  tags,
  links,
  external_ref,
  due,
  defer,
};
inline constexpr std::string_view column_choices =
    "id|status|priority|type|title|blocked_by|created|parent|closed|assignee|tags|links|external_ref|due|"
    "defer";

/// A list is joined by commas. What is not set is empty.
std::string column_text(const cache::Row& row, Column column);
/// Separated by tabs, which then stand nowhere else.
std::string columns_text(const cache::Row& row, std::span<const Column> columns);
/// One value, or an object of several. What the ticket's own object would leave out is `null`, or `[]` for a
/// list.
void put_columns_json(Output& out, const cache::Row& row, std::span<const Column> columns);

}  // namespace tk::render
