#include "tk/render/fields.hpp"

#include "tk/render/json_writer.hpp"
#include "tk/ticket/text.hpp"

namespace tk::render {
namespace {

std::optional<cache::Words> words_of(const cache::Row& row, Column column) {
  if (column == Column::blocked_by) return row.brief().blockers;
  if (column == Column::tags) return row.details().tags;
  return column == Column::links ? std::optional(row.details().links) : std::nullopt;
}

std::string_view text_of_column(const cache::Row& row, Column column) {
  const cache::Details details = row.details();
  switch (column) {
    case Column::status:
      return details.status;
    case Column::type:
      return details.type;
    case Column::title:
      return details.title;
    case Column::created:
      return details.created;
    case Column::parent:
      return details.parent;
    case Column::closed:
      return details.closed;
    case Column::assignee:
      return details.assignee;
    case Column::external_ref:
      return details.external_ref;
    case Column::due:
      return details.due;
    case Column::defer:
      return details.defer;
    default:
      return row.id;
  }
}

void put_column_json(Output& out, const cache::Row& row, Column column) {
  if (const auto words = words_of(row, column)) return put_json_array(out, *words);
  const std::string text = column_text(row, column);
  if (column == Column::priority) return out.put(text);
  if (text.empty() && column != Column::title && column != Column::created) return out.put("null");
  put_json(out, text);
}

}  // namespace

std::string column_text(const cache::Row& row, Column column) {
  if (column == Column::priority) return std::to_string(row.priority());
  if (const auto words = words_of(row, column)) return ticket::join(*words, ",");
  return std::string(text_of_column(row, column));
}

std::string columns_text(const cache::Row& row, std::span<const Column> columns) {
  if (columns.size() == 1) return column_text(row, columns.front());
  std::vector<std::string> cells;
  for (const Column column : columns)
    cells.push_back(ticket::replace_all(column_text(row, column), "\t", " "));
  return ticket::join(cells, "\t");
}

void put_columns_json(Output& out, const cache::Row& row, std::span<const Column> columns) {
  if (columns.size() == 1) return put_column_json(out, row, columns.front());
  const std::vector<std::string> names = ticket::split(column_choices, '|');
  JsonObject object(out);
  for (auto column = columns.begin(); column != columns.end(); ++column) {
    const bool is_repeat = std::find(columns.begin(), column, *column) != column;
    if (is_repeat) continue;
    put_column_json(object.key(names.at(static_cast<std::size_t>(*column))), row, *column);
  }
  object.close();
}

}  // namespace tk::render
