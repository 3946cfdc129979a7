#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "tk/os/error.hpp"

/// Which ticket someone means by what they typed.
namespace tk::store {

/// A typed ID, trimmed. Nothing for what can never match: empty, `null`, or with a `/`.
std::optional<std::string_view> usable_argument(std::string_view typed);
/// The one of `ids` that is `text`, else the only one that holds it. Throws if several do.
std::optional<std::string_view> match_among(const std::vector<std::string_view>& ids, std::string_view text);
/// `<what> not found: <typed>`.
Error not_found(std::string_view typed, std::string_view what = "ticket");

}  // namespace tk::store
