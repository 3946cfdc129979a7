#include <algorithm>
#include <functional>

#include "tk/os/format.hpp"
#include "tk/store/names.hpp"
#include "tk/ticket/editing/editor.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/changing/values.hpp"
#include "tk/workflow/reading/criteria.hpp"
#include "tk/workflow/reading/fields.hpp"

namespace tk::workflow {
namespace {

using ticket::Key;
using Sign = Test::Sign;

constexpr std::array<std::string_view, 6> sign_texts{"!=", "<=", ">=", "=", "<", ">"};

bool is_written(const ticket::Frontmatter& frontmatter, const Row& row, const Test& test) {
  const Key key = ticket::key_of(test.key);
  if (key == Key::title) return row.brief().title == test.value;
  if (ticket::includes(ticket::blocker_keys, key))
    return test.value.empty() ? row.brief().blockers.empty()
                              : ticket::includes(row.brief().blockers, test.value);
  const ticket::Field* field = frontmatter.find(test.key);
  if (field == nullptr) field = frontmatter.find(field_named(test.key).name);
  if (field == nullptr || (field->value.text.empty() && field->value.items.empty()))
    return test.value.empty();
  return ticket::includes(field->value.items, test.value) ||
         mean_the_same(key, field->value, {ticket::Value::Kind::text, test.value});
}

/// Says whether a value is below, at or above the one of a test, by -1, 0 or 1. Nothing if it is of another
/// kind.
using Scale = std::function<std::optional<int>(const std::string&)>;

template <typename Number>
int side_of(Number number, Number first, Number last) {
  return number < first ? -1 : static_cast<int>(number > last);
}

Scale scale_of_numbers(double wanted) {
  return [wanted](const std::string& text) {
    const auto number = ticket::to_decimal(text);
    return number ? std::optional(side_of(*number, wanted, wanted)) : std::nullopt;
  };
}

// All of a day is at that day.
Scale scale_of_dates(const std::string& typed, bool is_past) {
  using Direction = ticket::Calendar::Direction;
  const ticket::Calendar today = calendar();
  const ticket::Period wanted =
      today.period_of(today.absolute(typed, is_past ? Direction::past : Direction::future)).value();
  return [=](const std::string& text) {
    const auto period = today.period_of(text);
    return period
               ? std::optional(side_of(period->begin, wanted.begin, wanted.end - ticket::Time::duration(1)))
               : std::nullopt;
  };
}

// Null unless a whole day may be meant. A `due:` can be a day itself, which is then not the same as a time in
// it.
Scale days_of(const Test& test) {
  const ticket::Meaning meaning = meaning_of(ticket::key_of(test.key));
  if (meaning != ticket::Meaning::time &&
      (meaning != ticket::Meaning::date || !calendar().is_relative(test.value)))
    return {};
  try {
    return scale_of_dates(test.value, meaning == ticket::Meaning::time);
  } catch (const Error&) {
    return {};  // It may be the user's own text.
  }
}

// A test on a reference holds for any ID that leads to the same ticket.
std::vector<Test> spellings_of(const Tickets& tickets, const Test& test) {
  std::vector<Test> spellings{test};
  const Key key = ticket::key_of(test.key);
  const bool is_reference =
      key == Key::parent || key == Key::links || ticket::includes(ticket::blocker_keys, key);
  const auto target = is_reference ? tickets.find_valid(test.value) : std::nullopt;
  if (!target) return spellings;
  const store::Names names(tickets, {&*target, 1});
  for (const std::string& name : names.all()) spellings.push_back({test.key, test.sign, name});
  return spellings;
}

// For `=` and `!=` on what the file says. These are most tests, and share one read of it.
void keep_written(const Tickets& tickets, const std::vector<Test>& tests, std::vector<Row>& rows) {
  std::vector<Scale> days(tests.size());
  std::transform(tests.begin(), tests.end(), days.begin(), days_of);
  std::vector<std::vector<Test>> spellings(tests.size());
  std::transform(tests.begin(), tests.end(), spellings.begin(),
                 [&](const Test& test) { return spellings_of(tickets, test); });
  rows = tickets.where(rows, [&](const Row& row, std::string_view bytes) {
    try {
      const ticket::Editor file(bytes);
      const auto holds = [&](const Test& test) { return is_written(file.frontmatter(), row, test); };
      for (std::size_t at = 0; at < tests.size(); ++at) {
        const ticket::Field* dated = days[at] ? file.frontmatter().find(tests[at].key) : nullptr;
        const bool has_it = std::any_of(spellings[at].begin(), spellings[at].end(), holds) ||
                            (dated != nullptr && days[at](dated->value.text) == 0);
        if (has_it != (tests[at].sign == Sign::equal)) return false;
      }
      return true;
    } catch (const Error&) {
      return false;  // It was damaged a moment ago, and the next listing will say how.
    }
  });
}

Scale scale_for(const Field& field, const Test& test) {
  const std::string typed(ticket::trim(test.value));
  const bool is_past = field.kind == Field::Kind::updated || meaning_of(field.key) == ticket::Meaning::time;
  if (is_past || meaning_of(field.key) == ticket::Meaning::date) return scale_of_dates(typed, is_past);
  if (field.key == Key::priority) return scale_of_numbers(checked_priority(typed, ticket::Dialect::classic));
  if (test.sign == Sign::equal || test.sign == Sign::unequal)
    return [typed](const std::string& text) { return std::optional(static_cast<int>(text != typed)); };
  const std::string what = text_of("invalid --where: {}{}{}", test.key,
                                   sign_texts.at(static_cast<std::size_t>(test.sign)), test.value);
  constexpr std::string_view hint = "Only numbers, priorities and dates are less or more.";
  if (field.kind != Field::Kind::own && field.kind != Field::Kind::project)
    throw invalid(what, std::string(hint));
  if (const auto number = ticket::to_decimal(typed)) return scale_of_numbers(*number);
  try {
    return scale_of_dates(typed, false);
  } catch (const Error& error) {
    throw invalid(what, text_of("{} {}", hint, error.cause()));
  }
}

// Where the file does not say when it was closed, the project does.
std::vector<ticket::Value> values_to_compare(Project& project, const Tickets& tickets,
                                             const std::vector<Row>& rows, const Field& field) {
  std::vector<ticket::Value> values = values_of(project, tickets, rows, field);
  if (field.key != Key::closed) return values;
  std::vector<Row> finished;
  std::copy_if(rows.begin(), rows.end(), std::back_inserter(finished),
               [](const Row& row) { return row.is_finished(); });
  const std::vector<Closing> closings = project.past().closings_of(finished);
  project.remark_on_unknown_closings(static_cast<std::size_t>(
      std::count_if(closings.begin(), closings.end(), [](const Closing& one) { return one.is_at_latest; })));
  for (std::size_t at = 0, next = 0; at < rows.size(); ++at)
    values[at].text = rows[at].is_finished() ? ticket::time_text(closings[next++].time) : "";
  return values;
}

void keep_compared(Project& project, const Tickets& tickets, const Test& test, std::vector<Row>& rows) {
  // By sign, whether a value passes that is below, at or above the test's.
  constexpr std::array<std::string_view, 6> passing{"<>", "<=", ">=", "=", "<", ">"};
  constexpr std::string_view sides = "<=>";
  const Field field = field_with_values(project, tickets, test.key, "--where");
  const Scale scale = scale_for(field, test);
  const std::vector<ticket::Value> values = values_to_compare(project, tickets, rows, field);
  const auto passes = [&](const std::string& text) {
    const auto side = scale(text);
    return side && ticket::includes(passing.at(static_cast<std::size_t>(test.sign)),
                                    *std::next(sides.begin(), *side + 1));
  };
  std::vector<Row> kept;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    if (passes(values[at].text) || std::any_of(values[at].items.begin(), values[at].items.end(), passes))
      kept.push_back(rows[at]);
  }
  rows = std::move(kept);
}

// For a list that is in no file.
void keep_listing(Project& project, const Tickets& tickets, const Test& test, std::vector<Row>& rows) {
  const std::vector<ticket::Value> values = values_of(project, tickets, rows, field_named(test.key));
  std::vector<Row> kept;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    const bool has_it =
        test.value.empty() ? values[at].items.empty() : ticket::includes(values[at].items, test.value);
    if (has_it == (test.sign == Sign::equal)) kept.push_back(rows[at]);
  }
  rows = std::move(kept);
}

// `=` was there before `path` and `updated`, and so a key of that name goes first. A priority may be the
// default.
bool goes_by_the_file(const Project& project, const Tickets& tickets, const Test& test) {
  if (test.sign != Sign::equal && test.sign != Sign::unequal) return false;
  const Field field = field_named(test.key);
  if (test.sign == Sign::unequal) check_in_use(project, tickets, field, "--where");
  if (field.kind == Field::Kind::project) return is_own_key(project, field);
  if (field.key == Key::priority) return test.sign == Sign::equal || test.value.empty();
  if (field.kind != Field::Kind::path && field.kind != Field::Kind::updated) return true;
  return test.value.empty() || is_in_use(tickets, test.key);
}

}  // namespace

Test test_from(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto* sign = std::find_if(sign_texts.begin(), sign_texts.end(),
                                    [&](std::string_view one) { return text.substr(at).starts_with(one); });
    if (sign == sign_texts.end()) continue;
    const std::string_view key = ticket::trim(text.substr(0, at));
    if (key.empty()) break;
    const auto kind = static_cast<Sign>(sign - sign_texts.begin());
    const std::string_view value = text.substr(at + sign->size());
    return {std::string(key), kind, std::string(kind == Sign::equal ? value : ticket::trim(value))};
  }
  throw invalid(text_of("--where needs KEY=VALUE: {}", text),
                "In place of =, it takes !=, <, <=, > and >=. Quote those for the shell.");
}

void keep_where(Project& project, const Tickets& tickets, const std::vector<Test>& tests,
                std::vector<Row>& rows) {
  std::vector<Test> written;
  for (const Test& test : tests) {
    const bool is_equality = test.sign == Sign::equal || test.sign == Sign::unequal;
    if (is_equality && as_unmerged_field(project, field_named(test.key)) != nullptr) {
      keep_listing(project, tickets, test, rows);
    } else if (goes_by_the_file(project, tickets, test)) {
      written.push_back(test);
    } else {
      keep_compared(project, tickets, test, rows);
    }
  }
  if (!written.empty()) keep_written(tickets, written, rows);
}

}  // namespace tk::workflow
