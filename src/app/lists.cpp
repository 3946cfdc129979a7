#include "tk/app/lists.hpp"

#include <algorithm>

#include "tk/cache/orders.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::app {
namespace {

using workflow::ListRequest;
using workflow::ProjectRows;
using workflow::RowAt;

// The queue's order in the config, if all projects have the same.
workflow::Order common_order(Projects& projects, workflow::View view) {
  const std::vector<Project*> all = projects.opened();
  if (all.empty() || (view != workflow::View::ready && view != workflow::View::blocked)) return {};
  const auto order_in = [](const Project* one) {
    return workflow::order_of(one->location().config.queue_order);
  };
  const workflow::Order first = order_in(all.front());
  const bool is_common =
      std::all_of(all.begin(), all.end(), [&](const Project* one) { return order_in(one) == first; });
  return is_common ? first : workflow::Order();
}

double latest_first(ticket::Time time) { return -static_cast<double>(time.time_since_epoch().count()); }

// What stands in for an order where the projects have none in common. The lowest comes first.
std::vector<double> keys_of(const ProjectRows& part, workflow::View view, bool goes_by_commits) {
  std::vector<double> keys;
  keys.reserve(part.rows->size());
  if (view == workflow::View::closed && goes_by_commits) {
    for (const workflow::Closing& one : part.project->past().closings_of(*part.rows))
      keys.push_back(latest_first(one.time));
    return keys;
  }
  for (const Row& row : *part.rows) {
    if (view == workflow::View::closed) {
      keys.push_back(latest_first(cache::closing_time(row)));
    } else {
      keys.push_back(view == workflow::View::all ? 0 : row.priority());
    }
  }
  return keys;
}

// A row counts as no lower than any before it in its own list, so that the sort cannot take it past one.
std::vector<RowAt> interleaved(std::span<const ProjectRows> parts, workflow::View view,
                               bool goes_by_commits) {
  std::vector<std::vector<double>> keys;
  std::vector<RowAt> places;
  for (std::size_t part = 0; part < parts.size(); ++part) {
    std::vector<double>& own = keys.emplace_back(keys_of(parts[part], view, goes_by_commits));
    for (std::size_t at = 0; at < own.size(); ++at) {
      if (at > 0) own[at] = std::max(own[at], own[at - 1]);
      places.push_back({part, at});
    }
  }
  if (parts.size() > 1)
    std::stable_sort(places.begin(), places.end(),
                     [&](RowAt a, RowAt b) { return keys[a.part][a.at] < keys[b.part][b.at]; });
  return places;
}

List list_in(Project& project, const Selection& selection, ListRequest request) {
  request.criteria = selection.criteria_for(project);
  return {workflow::list(project, request)};
}

List list_among_several(Projects& projects, const Selection& selection, const ListRequest& request) {
  // Their configs decide what to ask.
  projects.ask([](Project&) { return true; }, Projects::Pace::in_turn);
  const workflow::Order order = request.sort.empty() ? common_order(projects, request.view) : request.sort;
  const bool is_reversed_last = request.reverse && order.empty();
  const bool needs_all = is_reversed_last || selection.criteria.goes_by_time() ||
                         request.limit >= store::unlimited - request.offset;
  const auto listings = projects.ask([&](Project& project) {
    ListRequest own = request;
    own.criteria = selection.criteria_for(project);
    own.limit = needs_all ? store::unlimited : request.offset + request.limit;
    own.offset = 0;
    own.reverse = request.reverse && !is_reversed_last;
    return workflow::list(project, own);
  });

  List whole;
  workflow::Listing& listing = whole.listing;
  std::vector<ProjectRows> parts;
  for (const auto& [project, own] : listings) {
    parts.push_back({project, &own.rows, &own.scores});
    if (listing.policy == nullptr || own.policy->dialect == ticket::Dialect::native)
      listing.policy = own.policy;
    listing.problems.insert(listing.problems.end(), own.problems.begin(), own.problems.end());
  }
  std::vector<RowAt> places = order.empty()
                                  ? interleaved(parts, request.view, selection.criteria.since.has_value())
                                  : workflow::sorted_places(parts, order, request.reverse);
  if (is_reversed_last) std::reverse(places.begin(), places.end());
  for (const auto [part, at] : places) {
    listing.rows.push_back(listings[part].answer.rows[at]);
    if (request.view == workflow::View::blocked)
      listing.waiting_on.push_back(listings[part].answer.waiting_on[at]);
  }
  workflow::cut_page(listing, request);
  for (const RowAt place : std::span(places).subspan(request.offset, listing.rows.size()))
    whole.owners.push_back(listings[place.part].project);
  return whole;
}

}  // namespace

workflow::Criteria Selection::criteria_for(Project& project) const {
  workflow::Criteria own = criteria;
  if (is_mine) {
    own.assignees.push_back(ticket::to_utf8(ticket::trim(project.user_name())));
    if (own.assignees.back().empty())
      throw invalid("--mine does not know who you are", "Add --as NAME, or set git's user.name.");
  }
  if (stale_before) project.disregard_holds_before(*stale_before);
  // By name, since this may be the project as a commit has it.
  for (const Reference& parent : parents) {
    if (parent.project->name() != project.name()) continue;
    own.parents.push_back(parent.id);
    if (project.store().match(parent.id)) project.store().read(parent.id);  // That mends its entry.
  }
  if (under) own.under = under->id;
  return own;
}

Selection Selection::with_archive() const {
  Selection wider = *this;
  if (criteria.scope == store::Scope::live) wider.criteria.scope = store::Scope::all;
  return wider;
}

void List::label_rows() {
  labels.reserve(owners.size());  // So that none of them moves.
  for (std::size_t at = 0; at < owners.size(); ++at)
    listing.rows[at].id = labels.emplace_back(owners[at]->label(listing.rows[at].id));
}

List list(Projects& projects, const Selection& selection, const ListRequest& request) {
  List all = projects.are_several() ? list_among_several(projects, selection, request)
                                    : list_in(projects.only(), selection, request);
  for (std::size_t at = 0; projects.see_everywhere() && at < all.listing.rows.size(); ++at)
    all.unmerged.push_back(
        (all.owners.empty() ? projects.only() : *all.owners[at]).store().unmerged(all.listing.rows[at].id));
  return all;
}

std::size_t count_more_elsewhere(Projects& projects, const Selection& selection, ListRequest request) {
  request.limit = store::unlimited;
  request.offset = 0;
  const auto count_in = [&](Project& project) -> std::size_t {
    try {
      if (project.everywhere() == nullptr || !project.everywhere()->overlay) return 0;
      std::set<std::string> here;
      for (const Row& row : list_in(project, selection, request).listing.rows) here.emplace(row.id);
      project.look_everywhere();
      const auto is_more = [&](const Row& row) {
        const store::UnmergedWork* work = project.store().unmerged(row.id);
        return work != nullptr && !here.contains(work->id_here);
      };
      const List all = list_in(project, selection, request);
      const auto count = std::count_if(all.listing.rows.begin(), all.listing.rows.end(), is_more);
      project.look_here();
      return static_cast<std::size_t>(count);
    } catch (const Error&) {
      return 0;  // A remark is not worth a fault, which `--everywhere` would name.
    }
  };
  std::size_t count = 0;
  for (const Of<std::size_t>& one : projects.ask(count_in)) count += one.answer;
  return count;
}

std::vector<ticket::Value> values_of(Projects& projects, const List& list, std::string_view field,
                                     std::string_view flag) {
  return for_rows(projects, list, [&](Project& project, const std::vector<Row>& rows) {
    return project.store().query(store::Need::names, [&](const Snapshot& snapshot) {
      return workflow::values_of(project, snapshot, rows,
                                 workflow::field_with_values(project, snapshot, field, flag));
    });
  });
}

std::vector<RowAt> order_among(Projects& projects, std::span<const ProjectRows> parts, workflow::View view,
                               workflow::Order order) {
  if (order.empty()) order = common_order(projects, view);
  return order.empty() || parts.size() == 1
             ? interleaved(parts, parts.size() == 1 ? workflow::View::all : view, false)
             : workflow::sorted_places(parts, order, false);
}

}  // namespace tk::app
