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
  const cache::Details all = row.details();
  // By column, with gaps for those above.
  const std::array<std::string_view, 15> texts{
      row.id,     all.status,   "", all.type, all.title,        "",      all.created, all.parent,
      all.closed, all.assignee, "", "",       all.external_ref, all.due, all.defer};
  return std::string(texts.at(static_cast<std::size_t>(column)));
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
