#include "tk/store/names.hpp"

#include <algorithm>

#include "tk/ticket/text/text.hpp"

namespace tk::store {

Names::Names(const Tickets& tickets, std::span<const Row> rows) {
  for (const Row& row : rows) {
    add(row.id, row.id);
    if (!row.is_valid()) continue;
    if (ticket::is_slug_of(row.id, row.details().written_id)) add(row.details().written_id, row.id);
    for (const std::string_view former : row.references(Relation::former_id)) {
      if (tickets.leads_to(former, row.id)) add(former, row.id);
    }
  }
}

void Names::add(std::string_view name, std::string_view id) {
  if (!ids_.emplace(name, id).second) return;
  all_.emplace_back(name);
  if (ticket::id_words_in(name) != std::vector{name}) phrases_.emplace_back(name);
}

std::vector<std::string_view> Names::in(std::string_view text, ticket::Passage passage) const {
  std::vector<std::string_view> found;
  // To look for a few names is much quicker than to take the text apart.
  constexpr std::size_t few = 8;
  const auto is_there = [&](const std::string& name) { return ticket::contains(text, name); };
  if (all_.size() <= few && std::none_of(all_.begin(), all_.end(), is_there)) return found;
  for (const std::string_view word : ticket::naming_words_in(text, passage)) {
    if (const auto id = ids_.find(std::string(word)); id != ids_.end()) found.emplace_back(id->second);
  }
  for (const std::string& phrase : phrases_) {
    if (is_there(phrase)) found.emplace_back(ids_.at(phrase));
  }
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

}  // namespace tk::store
