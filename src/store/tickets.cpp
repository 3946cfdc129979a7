#include "tk/store/tickets.hpp"

#include "tk/ticket/text/text.hpp"

namespace tk::store {

std::optional<Row> Tickets::find_valid(std::string_view reference) const {
  const auto row = find(reference);
  return row && row->is_valid() ? row : std::nullopt;
}

bool Tickets::leads_to(std::string_view reference, std::string_view id) const {
  if (reference == id) return true;
  const auto was_its_id = [&] {
    const auto target = find_valid(id);
    return target && target->refers_to(Relation::former_id, reference);
  };
  const bool is_alike =
      ticket::same_but_for_case(reference, id) || ticket::is_slug_of(id, reference) || was_its_id();
  const auto row = is_alike ? find(reference) : std::nullopt;
  return row && row->id == id;
}

std::vector<std::string> Tickets::references_to(std::string_view id, const Row& row,
                                                Relation relation) const {
  std::vector<std::string> found;
  for (const std::string_view reference : row.references(relation)) {
    if (leads_to(reference, id)) found.emplace_back(reference);
  }
  return found;
}

std::vector<Row> Tickets::where(std::span<const Row> rows,
                                const std::function<bool(const Row&, std::string_view)>& holds) const {
  std::vector<std::uint8_t> held(rows.size());
  bytes(rows, [&](std::size_t at, std::string_view text) { held[at] = holds(rows[at], text) ? 1 : 0; });
  std::vector<Row> found;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    if (held[at] != 0) found.push_back(rows[at]);
  }
  return found;
}

}  // namespace tk::store
