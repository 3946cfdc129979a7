#include "tk/render/fields.hpp"

#include "tk/render/json_writer.hpp"
#include "tk/ticket/text.hpp"

namespace tk::render {
namespace {

std::optional<cache::Words> words_of(const cache::Row& row, Column column) {
  switch (column) {
    case Column::blocked_by:
      return row.brief().blockers;
    case Column::tags:
      return row.details().tags;
    case Column::links:
      return row.details().links;
    default:
      return std::nullopt;
  }
}

}  // namespace

std::string column_text(const cache::Row& row, Column column) {
  const cache::Details details = row.details();
  switch (column) {
    case Column::id:
      return std::string(row.id);
    case Column::status:
      return std::string(details.status);
    case Column::priority:
      return std::to_string(row.priority());
    case Column::type:
      return std::string(details.type);
    case Column::title:
      return std::string(details.title);
    case Column::created:
      return std::string(details.created);
    case Column::parent:
      return std::string(details.parent);
    case Column::closed:
      return std::string(details.closed);
    case Column::assignee:
      return std::string(details.assignee);
    case Column::external_ref:
      return std::string(details.external_ref);
    case Column::due:
      return std::string(details.due);
    case Column::defer:
      return std::string(details.defer);
    default:
      return ticket::join(words_of(row, column).value(), ",");
  }
}

void put_column_json(Output& out, const cache::Row& row, Column column) {
  if (const auto words = words_of(row, column)) return put_json_array(out, *words);
  const std::string text = column_text(row, column);
  if (column == Column::priority) return out.put(text);
  if (text.empty() && column != Column::title && column != Column::created) return out.put("null");
  put_json(out, text);
}

}  // namespace tk::render
