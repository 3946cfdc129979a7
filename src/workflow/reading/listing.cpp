#include "tk/workflow/reading/listing.hpp"

#include "tk/workflow/reading/readiness.hpp"

namespace tk::workflow {
namespace {

using store::Filter;

using ticket::Stage;

Filter filter_for(const Project& project, const Snapshot& snapshot, const ListRequest& request) {
  Filter filter = make_filter(request.criteria, snapshot, project);
  if (request.view == View::closed) filter.stages = {Stage::closed};
  if (request.view == View::ready || request.view == View::blocked)
    filter.stages = {Stage::open, Stage::in_progress};
  if (request.view == View::ready && !project.policy(snapshot).ready_includes_started)
    filter.stages.pop_back();
  return filter;
}

/// Works out one listing: every match in order, or at least all up to the end of the page.
class Lister {
 public:
  Lister(Project& project, const Snapshot& snapshot, const ListRequest& request)
      : project_(project),
        snapshot_(snapshot),
        request_(request),
        filter_(filter_for(project, snapshot, request)),
        listing_{&project.policy(snapshot), {}, {}, snapshot.problems(filter_.scope)},
        readiness_(snapshot, *listing_.policy),
        order_(request.sort) {
    for (const SortKey& key : order_) check_in_use(project, snapshot, key.field, "--sort");
    if (sorts_by_relevance() && !request.search)
      throw invalid("--sort relevance goes with search", "A key of your own is fields.relevance.");
    if (order_.empty() && (request.view == View::ready || request.view == View::blocked))
      order_ = order_of(project.location().config.queue_order);
  }

  Listing run() && {
    if (request_.view == View::closed && request_.criteria.unfinished) return std::move(listing_);
    // `closed --reverse` is the cache's order backwards. Any other reversal is a sort.
    const bool has_usual_order = order_.empty() && (!request_.reverse || request_.view == View::closed);
    if (has_usual_order && request_.view != View::all) {
      const cache::Order order = request_.view == View::closed ? cache::Order::closing : cache::Order::queue;
      listing_.rows =
          snapshot_.walk(order, filter_, rows_needed(), [&](const Row& row) { return is_in_view(row); });
      narrow_by_slow_criteria();
      if (request_.reverse) std::reverse(listing_.rows.begin(), listing_.rows.end());
    } else {
      listing_.rows = snapshot_.scan(filter_, has_usual_order ? rows_needed() : store::unlimited);
      finish_unordered();
    }
    if (request_.view == View::ready) add_missing_references();
    name_unclear_dates(readiness_.unclear_deferrals(), name_of(ticket::Key::defer),
                       &cache::Details::unclear_defer);
    if (request_.view != View::blocked) return std::move(listing_);
    for (const Row& row : listing_.rows) listing_.waiting_on.push_back(waits_of(row));
    return std::move(listing_);
  }

 private:
  [[nodiscard]] bool sorts_by_relevance() const {
    return std::any_of(order_.begin(), order_.end(),
                       [](const SortKey& key) { return key.field.kind == Field::Kind::relevance; });
  }

  [[nodiscard]] std::size_t rows_needed() const {
    // A scan can stop at the end of the page only if nothing is dropped or reordered afterwards.
    const bool may_drop_more = request_.search || request_.reverse || request_.criteria.has_slow_parts();
    return may_drop_more || request_.limit >= store::unlimited - request_.offset
               ? store::unlimited
               : request_.offset + request_.limit;
  }

  Waits waits_of(const Row& row) {
    if (request_.everything) return readiness_.waits_of(row);
    const std::vector<std::string_view> blockers = unfinished_blockers(snapshot_, row);
    Waits waits{.blockers = {blockers.begin(), blockers.end()}};
    if (project_.sees_everywhere()) waits.to_merge = places_to_merge(snapshot_, waits.blockers);
    return waits;
  }

  bool is_in_view(const Row& row) {
    if (request_.view == View::ready)
      return request_.everything ? readiness_.is_ready_but_for_date(row) : readiness_.is_ready(row);
    return request_.view != View::blocked || !waits_of(row).empty();
  }

  void narrow_by_slow_criteria() {
    const ticket::Key event = request_.view == View::closed ? ticket::Key::closed : ticket::Key::created;
    const bool sorts_by_due = std::any_of(
        order_.begin(), order_.end(), [](const SortKey& key) { return key.field.key == ticket::Key::due; });
    if (request_.criteria.overdue || request_.criteria.due_before || sorts_by_due)
      name_unclear_dates(listing_.rows, name_of(ticket::Key::due), &cache::Details::unclear_due);
    apply_slow_criteria(project_, snapshot_, request_.criteria, event, listing_.rows);
    if (request_.search)
      listing_.rows = sorts_by_relevance() ? request_.search->among(snapshot_, listing_.rows, listing_.scores)
                                           : request_.search->among(snapshot_, listing_.rows);
  }

  void name_unclear_dates(std::vector<Row> rows, std::string_view key,
                          std::string_view cache::Details::*date) {
    std::erase_if(rows, [&](const Row& row) {
      return (row.details().*date).empty() || (row.is_finished() && request_.criteria.overdue);
    });
    cache::sort_by_name(rows);
    for (const Row& row : rows) {
      const Error doubt =
          invalid(text_of("{}: {} is not clearly one date, so this list ignores it; write it as YYYY-MM-DD",
                          key, row.details().*date));
      listing_.problems.push_back({doubt.during("parsing " + snapshot_.path_of(row)), false});
    }
  }

  void finish_unordered() {
    if (request_.view != View::all)
      std::erase_if(listing_.rows, [&](const Row& row) { return !is_in_view(row); });
    narrow_by_slow_criteria();
    if (!order_.empty() || request_.view != View::all)
      return sort_rows(project_, snapshot_, listing_.rows, order_.empty() ? order_of({"priority"}) : order_,
                       request_.reverse, listing_.scores);
    if (request_.reverse) std::reverse(listing_.rows.begin(), listing_.rows.end());
  }

  // Of every match, and not just of those on the page.
  void add_missing_references() {
    if (!listing_.policy->ready_reports_missing || filter_.scope == Scope::archive) return;
    const store::Matcher matcher(filter_);
    for (const Row& row : snapshot_.unresolved()) {
      if (!matcher.matches(row)) continue;
      for (const Obstacle& obstacle : readiness_.missing_references(row))
        listing_.missing.push_back(obstacle);
    }
  }

  Project& project_;
  const Snapshot& snapshot_;
  const ListRequest& request_;
  Filter filter_;
  Listing listing_;
  Readiness readiness_;
  /// Empty for the cache's own order.
  Order order_;
};

Listing matches(Project& project, const Snapshot& snapshot, const ListRequest& request) {
  return Lister(project, snapshot, request).run();
}

}  // namespace

void cut_page(Listing& listing, const ListRequest& request) {
  const std::size_t count = listing.rows.size();
  if (request.offset > 0 && request.offset >= count) {
    throw invalid("offset out of bounds",
                  text_of("The offset is {}, and the matches number {}.", request.offset, count));
  }
  const auto cut = [&](auto& items) {
    if (items.empty()) return;
    items.erase(items.begin(), items.begin() + static_cast<std::ptrdiff_t>(request.offset));
    items.resize(std::min(items.size(), request.limit));
  };
  cut(listing.rows);
  listing.left_out = count - request.offset - listing.rows.size();
  cut(listing.waiting_on);
}

std::vector<Row> unfinished_rows(const Tickets& tickets) {
  return tickets.select({.stages = {Stage::open, Stage::in_progress, Stage::other}});
}

Listing list(Project& project, const Snapshot& snapshot, const ListRequest& request) {
  Listing listing = matches(project, snapshot, request);
  cut_page(listing, request);
  return listing;
}

Listing list(Project& project, const ListRequest& request) {
  const auto ask = [&](const Snapshot& snapshot) { return matches(project, snapshot, request); };
  Listing listing;
  project.store().search(request.need, [&] {
    listing = project.store().query(request.need, ask);
    return listing.rows.size() > request.offset;
  });
  for (const Error& fault : refusals_for(project, listing.missing)) listing.problems.push_back({fault, true});
  cut_page(listing, request);
  return listing;
}

}  // namespace tk::workflow
