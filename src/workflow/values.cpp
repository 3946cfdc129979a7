#include "tk/workflow/values.hpp"

#include "tk/os/error.hpp"
#include "tk/ticket/format.hpp"
#include "tk/ticket/text.hpp"

namespace tk::workflow {

ticket::Status checked_status(std::string_view word, const ticket::Vocabulary& vocabulary) {
  if (auto status = vocabulary.find(ticket::trim(word))) return std::move(*status);
  throw invalid(text_of("invalid status: {}", word), ticket::suggest(word, vocabulary.words()));
}

std::string checked_type(std::string_view word) {
  const ticket::Type type = ticket::type_of(ticket::trim(word));
  if (type != ticket::Type::other) return std::string(name_of(type));
  throw invalid(text_of("invalid type: {}", word),
                ticket::suggest(word, {ticket::type_names.begin(), ticket::type_names.end()}));
}

ticket::Priority checked_priority(std::string_view word, ticket::Dialect dialect) {
  const ticket::Priority highest = ticket::format_of(dialect).highest_priority;
  const auto priority = ticket::priority_of(ticket::trim(word));
  if (priority && *priority >= highest && *priority <= ticket::lowest_priority) return *priority;
  throw invalid(text_of("invalid priority (must be {}-4): {}", int{highest}, word));
}

}  // namespace tk::workflow
