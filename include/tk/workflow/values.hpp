#pragma once

#include <string>
#include <string_view>

#include "tk/ticket/model.hpp"

/// Checking the values that people type. Each throws with a suggestion.
namespace tk::workflow {

ticket::Status checked_status(std::string_view word, const ticket::Vocabulary& vocabulary);
/// In its plain spelling.
std::string checked_type(std::string_view word);
ticket::Priority checked_priority(std::string_view word, ticket::Dialect dialect);

}  // namespace tk::workflow
