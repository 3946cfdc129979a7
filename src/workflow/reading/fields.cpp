#include "tk/workflow/reading/fields.hpp"

#include <mutex>

#include "tk/os/path.hpp"
#include "tk/ticket/editing/editor.hpp"

namespace tk::workflow {
namespace {

using ticket::Key;
using ticket::Value;

constexpr auto derived_fields =
    std::to_array<std::pair<std::string_view, Field::Kind>>({{"project", Field::Kind::project},
                                                             {"path", Field::Kind::path},
                                                             {"updated", Field::Kind::updated},
                                                             {"sequence", Field::Kind::sequence},
                                                             {"relevance", Field::Kind::relevance}});

Value text_value(std::string_view text) {
  return text.empty() ? Value{} : Value{Value::Kind::text, std::string(text)};
}

Value listed_value(const Row& row, Key key) {
  const auto& spec = ticket::spec_of<cache::Details>(key);
  if (spec.list != nullptr) {
    const cache::Words words = row.details().*spec.list;
    return {Value::Kind::list, "", {words.begin(), cache::Words::end()}};
  }
  if (spec.text != nullptr) return text_value(row.details().*spec.text);
  if (key == Key::priority) return text_value(std::to_string(row.priority()));
  return text_value(key == Key::status ? row.brief().status : row.id);
}

std::string path_of(const Project& project, const Row& row) {
  return os::normal_path(text_of("{}/{}{}{}", project.location().directory,
                                 row.is_archived() ? "archive/" : "", row.id, ticket::extension));
}

// Calls `use` on several threads.
void for_each_frontmatter(const Tickets& tickets, std::span<const Row> rows,
                          const std::function<void(std::size_t, const ticket::Frontmatter&)>& use) {
  tickets.bytes(rows, [&](std::size_t at, std::string_view bytes) {
    try {
      use(at, ticket::Editor(bytes).frontmatter());
    } catch (const Error&) {
      return;  // It was damaged a moment ago, and the next listing will say how.
    }
  });
}

// All of them, unless `wanted` is among them. Nearly always one of the first few tickets has it.
std::set<std::string> own_keys_until(const Tickets& tickets, const std::string& wanted) {
  std::mutex mutex;
  std::set<std::string> own;
  constexpr std::size_t few = 32;
  for (const auto& [scope, limit] : {std::pair{Scope::live, few}, {Scope::all, store::unlimited}}) {
    for_each_frontmatter(tickets, tickets.scan({.scope = scope}, limit),
                         [&](std::size_t, const ticket::Frontmatter& frontmatter) {
                           const std::lock_guard guard(mutex);
                           for (const ticket::Field& one : frontmatter.fields) {
                             if (one.is_own() || one.key == Key::schema_version) own.emplace(one.name);
                           }
                         });
    if (own.contains(wanted)) break;
  }
  return own;
}

}  // namespace

Field field_named(std::string_view name) {
  if (constexpr std::string_view own = "fields."; name.starts_with(own))
    return {Field::Kind::own, std::string(name.substr(own.size()))};
  for (const Key key : ticket::listed_keys) {
    if (ticket::same_word(spec_of(ticket::key_of(name)).column, spec_of(key).column))
      return {Field::Kind::listed, std::string(spec_of(key).column), key};
  }
  for (const auto& [known, kind] : derived_fields) {
    if (known == name) return {kind, std::string(known)};
  }
  return {Field::Kind::own, std::string(name)};
}

const store::UnmergedField* as_unmerged_field(const Project& project, const Field& field) {
  if (!project.sees_everywhere() || field.kind != Field::Kind::own) return nullptr;
  for (const store::UnmergedField& one : store::unmerged_fields) {
    if (one.name == field.name) return &one;
  }
  return nullptr;
}

bool is_in_use(const Tickets& tickets, const std::string& key) {
  return own_keys_until(tickets, key).contains(key);
}

void check_in_use(const Project& project, const Tickets& tickets, const Field& field, std::string_view flag) {
  if (!is_own_key(project, field) || as_unmerged_field(project, field) != nullptr) return;
  const std::set<std::string> own = own_keys_until(tickets, field.name);
  if (own.contains(field.name)) return;
  std::vector<std::string> names(own.begin(), own.end());
  for (const Key key : ticket::listed_keys) names.emplace_back(spec_of(key).column);
  for (const auto& [name, kind] : derived_fields) {
    const bool only_sorts = kind == Field::Kind::sequence || kind == Field::Kind::relevance;
    if (only_sorts ? flag == "--sort" : kind != Field::Kind::project || !project.name().empty())
      names.emplace_back(name);
  }
  project.doubt("key " + field.name,
                invalid(text_of("invalid {}: {}", flag, field.name),
                        "No ticket has that key. " + ticket::suggest(field.name, names)));
}

Field field_with_values(const Project& project, const Tickets& tickets, std::string_view name,
                        std::string_view flag) {
  Field field = field_named(name);
  if (field.kind == Field::Kind::sequence || field.kind == Field::Kind::relevance)
    throw invalid(text_of("invalid {}: {}", flag, name),
                  text_of("It is only for --sort. A key of your own is fields.{}.", name));
  check_in_use(project, tickets, field, flag);
  return field;
}

std::vector<Value> values_of(Project& project, const Tickets& tickets, const std::vector<Row>& rows,
                             const Field& field) {
  std::vector<Value> values(rows.size());
  if (const store::UnmergedField* unmerged = as_unmerged_field(project, field)) {
    for (std::size_t at = 0; at < rows.size(); ++at) {
      const store::UnmergedWork* work = tickets.unmerged(rows[at].id);
      if (work != nullptr && !(work->*unmerged->list).empty())
        values[at] = {Value::Kind::list, "", work->*unmerged->list};
    }
    return values;
  }
  if (field.kind == Field::Kind::updated) {
    const std::vector<ticket::Time> times = project.past().updates_of(tickets, rows);
    std::transform(times.begin(), times.end(), values.begin(),
                   [](ticket::Time time) { return text_value(ticket::time_text(time)); });
    return values;
  }
  if (field.kind == Field::Kind::project && !is_own_key(project, field)) {
    std::fill(values.begin(), values.end(), text_value(project.name()));
    return values;
  }
  if (is_own_key(project, field)) {
    for_each_frontmatter(tickets, rows, [&](std::size_t at, const ticket::Frontmatter& frontmatter) {
      if (const ticket::Field* found = frontmatter.find(field.name)) values[at] = found->value;
    });
    return values;
  }

  for (std::size_t at = 0; at < rows.size(); ++at)
    values[at] = field.kind == Field::Kind::path ? text_value(path_of(project, rows[at]))
                                                 : listed_value(rows[at], field.key);
  return values;
}

}  // namespace tk::workflow
