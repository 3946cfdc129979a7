#include "tk/render/fields.hpp"

#include <algorithm>

#include "tk/render/details_json.hpp"
#include "tk/render/json_writer.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::render {
namespace {

std::string cell_text(const cache::Row& row, std::size_t at, const Column& column) {
  if (column.values.empty()) return column_text(row, column.field.key);
  return ticket::one_line(column.values[at].text + ticket::join(column.values[at].items, ","));
}

void put_cell_json(Output& out, const cache::Row& row, std::size_t at, const Column& column) {
  if (!column.values.empty())
    return column.values[at].kind == ticket::Value::Kind::null ? out.put("null")
                                                               : put_json(out, column.values[at]);
  const auto& spec = ticket::spec_of<cache::Details>(column.field.key);
  if (spec.list != nullptr) return put_json_array(out, row.details().*spec.list);
  const std::string text = column_text(row, column.field.key);
  if (spec.meaning == ticket::Meaning::priority) return out.put(text);
  if (text.empty() && spec.listed == ticket::Listed::if_set) return out.put("null");
  put_json(out, text);
}

}  // namespace

std::string column_text(const cache::Row& row, ticket::Key key) {
  const auto& spec = ticket::spec_of<cache::Details>(key);
  if (spec.list != nullptr) return ticket::join(row.details().*spec.list, ",");
  if (spec.text != nullptr) return std::string(row.details().*spec.text);
  if (key == ticket::Key::priority) return std::to_string(row.priority());
  return std::string(key == ticket::Key::status ? row.brief().status : row.id);
}

std::string columns_text(const cache::Row& row, std::size_t at, std::span<const Column> columns) {
  if (columns.size() == 1) return cell_text(row, at, columns.front());
  std::vector<std::string> cells;
  for (const Column& column : columns)
    cells.push_back(ticket::replace_all(cell_text(row, at, column), "\t", " "));
  return ticket::join(cells, "\t");
}

void put_columns_json(Output& out, const cache::Row& row, std::size_t at, std::span<const Column> columns) {
  if (columns.size() == 1) return put_cell_json(out, row, at, columns.front());
  JsonObject object(out);
  for (auto column = columns.begin(); column != columns.end(); ++column) {
    const auto has_its_name = [&](const Column& one) { return one.field.name == column->field.name; };
    const auto is_it = [&](const Column& one) {
      return has_its_name(one) && one.field.kind == column->field.kind;
    };
    const auto is_rival = [&](const Column& one) { return has_its_name(one) && !is_it(one); };
    const bool gives_way = column->field.kind == workflow::Field::Kind::own &&
                           std::any_of(columns.begin(), columns.end(), is_rival);
    if (std::none_of(columns.begin(), column, is_it))
      put_cell_json(object.key((gives_way ? "fields." : "") + column->field.name), row, at, *column);
  }
  object.close();
}

}  // namespace tk::render
