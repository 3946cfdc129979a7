#pragma once

#include <array>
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
/// As in the ticket's object. What would be left out of that is `null`, or `[]` for a list.
void put_column_json(Output& out, const cache::Row& row, Column column);

}  // namespace tk::render
