#pragma once

#include <string>
#include <string_view>

#include "tk/workflow/project.hpp"

/// Checking the values that people type. Each throws with a suggestion.
namespace tk::workflow {

ticket::Status checked_status(std::string_view word, const ticket::Vocabulary& vocabulary);
/// In its plain spelling.
std::string checked_type(std::string_view word, const ticket::Vocabulary& vocabulary);
ticket::Priority checked_priority(std::string_view word, ticket::Dialect dialect);

/// Tells the user if a ticket is deferred until after it is due.
void remark_on_dates(Project& project, const Row& row);

/// Tells the user if a `due:` or `defer:` is to be given such words as `+3d`, which mean nothing in a file.
void remark_on_relative_date(Project& project, std::string_view key, std::string_view value);

/// The same for values to be written, of which the policy may allow more. A new type is mentioned.
ticket::Status status_to_write(Project& project, std::string_view word);
std::string type_to_write(Project& project, std::string_view word, ticket::Dialect file_dialect);

}  // namespace tk::workflow
