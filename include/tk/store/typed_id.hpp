#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "tk/os/error.hpp"

/// Which ticket someone means by what they typed.
namespace tk::store {

/// A typed ID, trimmed. Nothing for what can never match: empty, `null`, or with a `/`.
std::optional<std::string_view> usable_argument(std::string_view typed);

/// What an ID is wanted for. The more a mistake would cost, the less a part of an ID may stand for it.
struct Purpose {
  /// A number is then never cut short: `gh-1` is not `gh-12`.
  bool writes = false;
  /// In a list of tickets to change, the first one's ID. A later word may be a stray piece of a
  /// sentence, and so can stand only for the random part of an ID.
  std::string_view after{};
};
inline constexpr Purpose for_writing{.writes = true};
constexpr Purpose for_writing_after(std::string_view first) { return {.writes = true, .after = first}; }

/// The one of `ids` that is `text`, else the only one that holds it, else the same in any letter
/// case. Throws if there are several, with their titles if `title_of` is given.
std::optional<std::string_view> match_among(
    const std::vector<std::string_view>& ids, std::string_view text, Purpose purpose,
    const std::function<std::string_view(std::string_view)>& title_of = {});

/// Of each of `ids`, the shortest part that no other holds and that a write would take for it.
/// `is_name` says whether some ticket has just that name.
std::vector<std::string_view> shortest_parts(const std::vector<std::string_view>& ids,
                                             const std::function<bool(std::string_view)>& is_name);

/// `<what> not found: <typed>`.
Error not_found(std::string_view typed, std::string_view what = "ticket");

}  // namespace tk::store
