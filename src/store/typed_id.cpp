#include "tk/store/typed_id.hpp"

#include "tk/ticket/text.hpp"

namespace tk::store {

std::optional<std::string_view> usable_argument(std::string_view typed) {
  typed = ticket::trim(typed);
  // `null` is what jq prints for a missing field, and could be part of a random ID.
  if (typed.empty() || typed == "null" || ticket::contains(typed, "/")) return std::nullopt;
  return typed;
}

std::optional<std::string_view> match_among(const std::vector<std::string_view>& ids, std::string_view text) {
  constexpr std::size_t most_shown = 10;
  std::vector<std::string_view> candidates;
  for (const std::string_view id : ids) {
    if (id == text) return id;
    if (ticket::contains(id, text)) candidates.push_back(id);
  }
  if (candidates.empty()) return std::nullopt;
  if (candidates.size() == 1) return candidates.front();
  const std::string more =
      candidates.size() > most_shown ? text_of(" and {} more", candidates.size() - most_shown) : "";
  candidates.resize(std::min(candidates.size(), most_shown));
  throw invalid(
      text_of("ambiguous ID '{}' matches multiple tickets: {}{}", text, ticket::join(candidates, ", "), more),
      "Type more of the ID.");
}

Error not_found(std::string_view typed, std::string_view what) {
  return {Error::Kind::missing, text_of("{} not found: {}", what, ticket::trim(typed))};
}

}  // namespace tk::store
