#include "tk/store/query.hpp"

#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/time.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::store {
namespace {

bool is_among(const std::vector<std::string>& words, std::string_view word) {
  return words.empty() || std::any_of(words.begin(), words.end(),
                                      [&](const std::string& one) { return ticket::same_word(one, word); });
}

}  // namespace

bool is_same_name(std::string_view a, std::string_view b) {
  const auto plain = [](std::string_view name) {
    return ticket::replace_all(ticket::replace_all(name, "\u00a0", " "), "\u202f", " ");
  };
  if (a == b || (ticket::is_all_ascii(a) && ticket::is_all_ascii(b))) return a == b;
  return ticket::trim(plain(a)) == ticket::trim(plain(b));
}

Matcher::Matcher(const Filter& filter) : filter_(filter) {
  const auto is_custom_status = [](const std::string& word) {
    return std::none_of(ticket::stage_names.begin(), ticket::stage_names.end(),
                        [&](std::string_view name) { return ticket::same_word(name, word); });
  };
  const bool custom_status = std::any_of(filter.statuses.begin(), filter.statuses.end(), is_custom_status);
  for (unsigned number = 0; number < 4; ++number) {
    const auto stage = static_cast<ticket::Stage>(number);
    if (!filter.stages.empty() && !ticket::includes(filter.stages, stage)) continue;
    statuses_[number] = stage != ticket::Stage::other && is_among(filter.statuses, name_of(stage));
    // With a word of its own, the entry cannot tell, and the record is asked.
    statuses_[number | 4U] = filter.statuses.empty() || custom_status;
  }
  for (const std::string& type : filter.types) types_.set(static_cast<std::size_t>(ticket::type_of(type)));
  const bool custom_type = types_[static_cast<std::size_t>(ticket::Type::other)];
  if (filter.types.empty()) types_.set();
  for (const ticket::Priority priority : filter.priorities)
    priorities_.set(static_cast<std::uint8_t>(priority));
  if (filter.priorities.empty()) priorities_.set();
  parents_[0] = filter.parents.empty();
  parents_[1] = !filter.roots;
  entry_decides_ = !custom_status && !custom_type && filter.assignees.empty() && filter.tag_groups.empty() &&
                   filter.parents.empty() && filter.excluded_types.empty() && filter.excluded_tags.empty();
}

bool Matcher::record_matches(const Row& row) const {
  const cache::Details details = row.details();
  const auto is_tagged = [&](const std::vector<std::string>& group) {
    return std::any_of(group.begin(), group.end(),
                       [&](const std::string& tag) { return ticket::includes(details.tags, tag); });
  };
  if (!filter_.excluded_types.empty() && is_among(filter_.excluded_types, details.type)) return false;
  if (is_tagged(filter_.excluded_tags)) return false;
  return is_among(filter_.statuses, details.status) && is_among(filter_.types, details.type) &&
         (filter_.assignees.empty() ||
          std::any_of(filter_.assignees.begin(), filter_.assignees.end(),
                      [&](const std::string& name) { return is_same_name(name, details.assignee); })) &&
         (filter_.parents.empty() || ticket::includes(filter_.parents, details.parent)) &&
         std::all_of(filter_.tag_groups.begin(), filter_.tag_groups.end(), is_tagged);
}

}  // namespace tk::store
