#include "tk/store/typed_id.hpp"

#include <unordered_map>

#include "tk/ticket/id.hpp"
#include "tk/ticket/model.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::store {
namespace {

using ticket::is_digit;

constexpr std::string_view separators = ticket::slug_separators;
constexpr std::size_t nowhere = std::string_view::npos;

// `12`, or `12.3` for a part of it.
bool is_number(std::string_view text) {
  return !text.empty() && is_digit(text.front()) && text.find_first_not_of("0123456789.") == nowhere;
}

bool is_numbered(std::string_view text) {
  const std::size_t last = text.find_last_of(separators);
  return last != nowhere && is_number(text.substr(last + 1));
}

// Whether the place before `id[at]` is inside one of its numbers, as in `gh-12`, `12-login` or `bug12`.
bool cuts_number(std::string_view id, std::size_t at) {
  if (at == 0 || at >= id.size() || ticket::is_time_ordered(id)) return false;
  std::size_t begin = id.find_last_of(separators, at - 1) + 1;
  const std::size_t end = std::min(id.find_first_of(separators, at), id.size());
  if (begin == 0 && end == id.size()) begin = std::min(id.find_first_of("0123456789"), end);
  return begin < at && at < end && is_number(id.substr(begin, end - begin));
}

// `word` has no digit, and so may be just a word.
bool is_random_part(std::string_view word, std::string_view id, const std::vector<std::string_view>& ids,
                    std::string_view first) {
  constexpr std::size_t random_size = 4;
  if (word.size() < random_size || ticket::Vocabulary().find(word)) return false;
  if (ticket::is_time_ordered(id)) return true;
  if (word.size() != random_size || id.rfind('-') + 1 + random_size != id.size()) return false;
  // `mp-cdef` has the shape of `fix-typo`. Only its neighbours tell that `mp` is a prefix.
  const auto is_sibling = [&](std::string_view other) {
    return other.starts_with(id.substr(0, id.size() - random_size));
  };
  return is_sibling(first) || std::any_of(ids.begin(), ids.end(), [&](std::string_view other) {
           return other.size() == id.size() && is_sibling(other) &&
                  std::any_of(other.end() - random_size, other.end(), is_digit);
         });
}

bool may_stand_for(std::string_view part, std::string_view id, Purpose purpose) {
  const auto is_punctuation = [](char c) {
    return ticket::is_ascii(c) && !ticket::is_letter(c) && !is_digit(c);
  };
  if (std::all_of(part.begin(), part.end(), is_punctuation) || (purpose.writes && is_numbered(part)))
    return false;
  for (std::size_t at = id.find(part); at != nowhere; at = id.find(part, at + 1)) {
    if (!purpose.writes || (!cuts_number(id, at) && !cuts_number(id, at + part.size()))) return true;
  }
  return false;
}

// `spell` gives the form in which an ID is compared, and `text` is in that form already.
template <typename Spell>
std::vector<std::string_view> candidates_for(const std::vector<std::string_view>& ids, std::string_view text,
                                             Purpose purpose, const Spell& spell) {
  const bool is_later_word = !purpose.after.empty() && std::none_of(text.begin(), text.end(), is_digit);
  std::vector<std::string_view> wholes;
  std::vector<std::string_view> parts;
  for (const std::string_view id : ids) {
    const std::string_view spelt = spell(id);
    if (spelt == text) wholes.push_back(id);
    if (spelt.find(text) == std::string_view::npos || !may_stand_for(text, spelt, purpose)) continue;
    if (!is_later_word || (is_random_part(text, id, ids, purpose.after) &&
                           (spelt.ends_with(text) || ticket::is_time_ordered(id))))
      parts.push_back(id);
  }
  return wholes.empty() ? parts : wholes;
}

}  // namespace

std::optional<std::string_view> usable_argument(std::string_view typed) {
  typed = ticket::trim(typed);
  // `null` is what jq prints for a missing field, and could be part of a random ID.
  if (typed.empty() || typed == "null" || ticket::contains(typed, "/")) return std::nullopt;
  return typed;
}

std::optional<std::string_view> match_among(
    const std::vector<std::string_view>& ids, std::string_view text, Purpose purpose,
    const std::function<std::string_view(std::string_view)>& title_of) {
  constexpr std::size_t most_shown = 10;
  std::vector<std::string_view> candidates =
      candidates_for(ids, text, purpose, [](std::string_view id) { return id; });
  if (candidates.empty()) {
    std::string folded_text;
    std::string folded_id;
    ticket::fold_case(text, folded_text);
    candidates = candidates_for(ids, folded_text, purpose, [&](std::string_view id) {
      ticket::fold_case(id, folded_id);
      return std::string_view(folded_id);
    });
  }
  if (candidates.empty()) return std::nullopt;
  if (candidates.size() == 1) return candidates.front();
  const std::string more =
      candidates.size() > most_shown ? text_of(" and {} more", candidates.size() - most_shown) : "";
  candidates.resize(std::min(candidates.size(), most_shown));
  std::string titles;
  for (const std::string_view id : candidates)
    titles += title_of ? text_of("  {}  {}\n", id, title_of(id)) : "";
  throw invalid(
      text_of("ambiguous ID '{}' matches multiple tickets: {}{}", text, ticket::join(candidates, ", "), more),
      titles + "Type more of the ID.");
}

std::vector<std::string_view> shortest_parts(const std::vector<std::string_view>& ids,
                                             const std::function<bool(std::string_view)>& is_name) {
  constexpr std::size_t shared = SIZE_MAX;
  const auto is_typable = [](char c) {
    return ticket::is_letter(c) || is_digit(c) || c == '-' || c == '_' || c == '.';
  };
  std::vector<std::string_view> parts = ids;
  const auto could_be_shorter = [&](std::size_t size) {
    return std::any_of(parts.begin(), parts.end(), [&](std::string_view part) { return part.size() > size; });
  };
  for (std::size_t size = 1; could_be_shorter(size); ++size) {
    std::unordered_map<std::string_view, std::size_t> owners;
    for (std::size_t one = 0; one < ids.size(); ++one) {
      for (std::size_t at = 0; at + size <= ids[one].size(); ++at) {
        if (cuts_number(ids[one], at) || cuts_number(ids[one], at + size)) continue;
        std::size_t& owner = owners.emplace(ids[one].substr(at, size), one).first->second;
        if (owner != one) owner = shared;
      }
    }
    for (std::size_t one = 0; one < ids.size(); ++one) {
      // From the end, where IDs differ, so that the part is likelier to stay enough.
      for (std::size_t end = ids[one].size(); end >= size && parts[one].size() > size; --end) {
        const std::string_view part = ids[one].substr(end - size, size);
        const auto owner = owners.find(part);
        if (owner != owners.end() && owner->second == one && !part.starts_with('-') &&
            std::all_of(part.begin(), part.end(), is_typable) && usable_argument(part) &&
            may_stand_for(part, ids[one], for_writing) && !is_name(part))
          parts[one] = part;
      }
    }
  }
  return parts;
}

Error not_found(std::string_view typed, std::string_view what) {
  return Error(Error::Kind::missing, text_of("{} not found: {}", what, ticket::trim(typed)))
      .about(std::string(ticket::trim(typed)));
}

}  // namespace tk::store
