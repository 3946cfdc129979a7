#include "tk/workflow/reading/criteria.hpp"

#include "tk/ticket/text/text.hpp"
#include "tk/workflow/changing/values.hpp"
#include "tk/workflow/reading/mentions.hpp"
#include "tk/workflow/reading/order.hpp"
#include "tk/workflow/reading/trees.hpp"

namespace tk::workflow {
namespace {

using store::Filter;
using ticket::Key;
using ticket::Stage;

std::vector<std::string> parent_spellings(const std::string& typed, const Snapshot& tickets, Scope scope) {
  // The children of a ticket that is gone can still be asked for.
  if (!tickets.find_by_name(typed) && !tickets.referrers(Relation::parent, typed, Scope::all).empty() &&
      !tickets.find(typed))
    return {typed};
  const auto id = tickets.match(typed, {});
  if (!id) throw tickets.unknown(typed);
  std::vector<std::string> spellings{id->text()};
  for (const Row& child : tickets.referrers(Relation::parent, id->text(), scope))
    ticket::add_once(spellings, child.brief().parent);
  return spellings;
}

// Each ancestor is looked at once, however deep the tree.
void keep_under(const Tickets& tickets, const std::string& typed, std::vector<Row>& rows) {
  const auto id = tickets.match(typed, {});
  if (!id) throw store::not_found(typed);
  std::unordered_map<std::string_view, bool> leads_there{{id->text(), true}};
  std::erase_if(rows, [&](const Row& row) {
    std::vector<std::string_view> walked;
    std::optional<Row> above = tickets.find(row.brief().parent);
    for (; above && leads_there.emplace(above->id, false).second;
         above = above->is_valid() ? tickets.find(above->brief().parent) : std::nullopt)
      walked.push_back(above->id);
    const bool is_under = above && leads_there.at(above->id);
    for (const std::string_view one : walked) leads_there[one] = is_under;
    return !is_under || row.id == id->text();
  });
}

// Latest first, since the mtimes that they were sorted by may be those of a clone.
void keep_closed_within(Project& project, const Criteria& criteria, std::vector<Row>& rows) {
  const std::vector<Closing> closings = project.past().closings_of(rows);
  std::vector<std::pair<ticket::Time, Row>> kept;
  std::size_t unknown = 0;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    const auto [time, is_at_latest] = closings[at];
    if (is_at_latest && time >= (criteria.since ? criteria.since : criteria.before)) ++unknown;
    if (criteria.since ? time >= criteria.since : time < criteria.before) kept.emplace_back(time, rows[at]);
  }
  project.remark_on_unknown_closings(unknown);
  std::stable_sort(kept.begin(), kept.end(), [](const auto& a, const auto& b) { return a.first > b.first; });
  rows.clear();
  for (const auto& [time, row] : kept) rows.push_back(row);
}

}  // namespace

Filter make_filter(const Criteria& criteria, const Snapshot& snapshot, const Project& project) {
  if (!criteria.parents.empty() && criteria.roots)
    throw invalid("--parent and --roots cannot be used together");
  const auto is_in_use = [&](Filter probe) {
    probe.scope = Scope::all;
    return !snapshot.scan(probe, 1).empty();
  };
  Filter filter{.assignees = criteria.assignees,
                .tag_groups = criteria.tag_groups,
                .roots = criteria.roots,
                .scope = criteria.scope};
  if (criteria.unfinished) filter.stages = {Stage::open, Stage::in_progress, Stage::other};
  filter.excluded_tags = criteria.excluded_tags;
  const auto meant = [&](const char* what, const std::string& word, bool as_written, const auto& checked) {
    try {
      return as_written ? word : checked();
    } catch (const Error& error) {
      project.doubt(text_of("{} {}", what, word), error);
      return word;
    }
  };
  for (const std::string& word : criteria.statuses) {
    const bool as_written = !project.vocabulary().find(word) && is_in_use({.statuses = {word}});
    filter.statuses.push_back(
        meant("status", word, as_written, [&] { return checked_status(word, project.vocabulary()).word; }));
  }
  const auto type_meant = [&](const std::string& word) {
    const bool as_written = !project.vocabulary().find_type(word) && is_in_use({.types = {word}});
    return meant("type", word, as_written, [&] { return checked_type(word, project.vocabulary()); });
  };
  for (const std::string& word : criteria.types) filter.types.push_back(type_meant(word));
  for (const std::string& word : criteria.excluded_types) filter.excluded_types.push_back(type_meant(word));
  const ticket::Priority highest = ticket::format_of(project.policy(snapshot).dialect).highest_priority;
  for (const std::string& word : criteria.priorities) {
    const auto priority = ticket::priority_of(word);
    const bool valid = priority && ((*priority >= highest && *priority <= ticket::lowest_priority) ||
                                    is_in_use({.priorities = {*priority}}));
    if (!valid) project.doubt("priority " + word, invalid(text_of("--priority must be {}-4", int{highest})));
    filter.priorities.push_back(priority.value_or(-1));
  }
  for (const std::string& typed : criteria.parents) {
    for (const std::string& spelling : parent_spellings(typed, snapshot, criteria.scope))
      filter.parents.push_back(spelling);
  }
  return filter;
}

void apply_slow_criteria(Project& project, const Tickets& tickets, const Criteria& criteria, Key event,
                         std::vector<Row>& rows) {
  const auto keep = [&](const auto& holds) {
    std::erase_if(rows, [&](const Row& row) { return !holds(row); });
  };
  const ticket::Calendar today = calendar();
  if (criteria.overdue)
    keep([&](const Row& row) { return !row.is_finished() && today.is_past(row.details().due); });
  if (criteria.under) keep_under(tickets, *criteria.under, rows);
  if (criteria.leaves) keep([&](const Row& row) { return unfinished_children(tickets, row.id).empty(); });
  if (criteria.due_before)
    keep([&](const Row& row) {
      return time_of(row, Key::due, today).value_or(ticket::Time::max()) <= *criteria.due_before;
    });
  if (event == Key::closed && (criteria.since || criteria.before)) {
    keep_closed_within(project, criteria, rows);
  } else if (criteria.since) {
    keep([&](const Row& row) { return time_of(row, event, today) >= criteria.since; });
  }
  if (!criteria.where.empty()) keep_where(project, tickets, criteria.where, rows);
  if (!criteria.touching.empty()) keep_touching(project, tickets, criteria.touching, rows);
  if (criteria.updated_since || criteria.updated_before) {
    const std::vector<ticket::Time> times = project.past().updates_of(tickets, rows);
    std::vector<Row> kept;
    for (std::size_t at = 0; at < rows.size(); ++at) {
      if (times[at] >= criteria.updated_since &&
          times[at] < criteria.updated_before.value_or(ticket::Time::max()))
        kept.push_back(rows[at]);
    }
    rows = std::move(kept);
  }
  if (criteria.unclaimed) project.drop_held(rows);
}

}  // namespace tk::workflow
