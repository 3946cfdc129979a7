#include "tk/workflow/changing/values.hpp"

#include "tk/os/error.hpp"
#include "tk/store/query.hpp"
#include "tk/ticket/format.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::workflow {
namespace {

std::optional<cache::Details> first_with(Project& project, store::Filter filter) {
  filter.scope = Scope::all;
  return project.store().query(Need::contents, [&](const Snapshot& snapshot) {
    const std::vector<Row> rows = snapshot.scan(filter, 1);
    return rows.empty() ? std::nullopt : std::optional(rows.front().details());
  });
}

}  // namespace

ticket::Status checked_status(std::string_view word, const ticket::Vocabulary& vocabulary) {
  if (auto status = vocabulary.find(ticket::trim(word))) return std::move(*status);
  throw invalid(text_of("invalid status: {}", word), ticket::suggest(word, vocabulary.words()));
}

std::string checked_type(std::string_view word, const ticket::Vocabulary& vocabulary) {
  if (auto type = vocabulary.find_type(ticket::trim(word))) return std::move(*type);
  throw invalid(text_of("invalid type: {}", word), ticket::suggest(word, vocabulary.types()));
}

ticket::Priority checked_priority(std::string_view word, ticket::Dialect dialect) {
  const ticket::Priority highest = ticket::format_of(dialect).highest_priority;
  const auto priority = ticket::priority_of(ticket::trim(word));
  if (priority && *priority >= highest && *priority <= ticket::lowest_priority) return *priority;
  throw invalid(text_of("invalid priority (must be {}-4): {}", int{highest}, word));
}

ticket::Status status_to_write(Project& project, std::string_view word) {
  word = ticket::trim(word);
  if (!project.vocabulary().find(word) && project.policy().takes_any_value) {
    if (const auto user = first_with(project, {.statuses = {std::string(word)}}))
      return {std::string(user->status), ticket::Stage::other};
  }
  return checked_status(word, project.vocabulary());
}

std::string type_to_write(Project& project, std::string_view word, ticket::Dialect file_dialect) {
  word = ticket::trim(word);
  const bool is_free = project.policy().takes_any_value && !ticket::format_of(file_dialect).strict;
  if (!is_free || word.empty() || project.vocabulary().find_type(word))
    return checked_type(word, project.vocabulary());
  ticket::check_one_line("type", word);
  if (const auto user = first_with(project, {.types = {std::string(word)}})) return std::string(user->type);
  project.notify({Notice::Kind::new_type,
                  "",
                  {std::string(word), ticket::nearest_to(word, project.vocabulary().types())}});
  return std::string(word);
}

void remark_on_dates(Project& project, const Row& row) {
  const cache::Details details = row.details();
  const auto due = calendar().period_of(details.due);
  const auto defer = calendar().period_of(details.defer);
  if (due && defer && defer->begin >= due->end)
    project.notify({Notice::Kind::deferred_past_due,
                    std::string(row.id),
                    {std::string(details.defer), std::string(details.due)}});
}

void remark_on_relative_date(Project& project, std::string_view key, std::string_view value) {
  if (calendar().is_relative(value))
    project.notify({Notice::Kind::relative_date, "", {std::string(key), std::string(value)}});
}

}  // namespace tk::workflow
