#include "tk/workflow/several.hpp"

#include <algorithm>

namespace tk::workflow {
namespace {

bool is_reversed_last(const ListRequest& request) { return request.reverse && request.sort.empty(); }

double key_of_time(ticket::Time time) { return -static_cast<double>(time.time_since_epoch().count()); }

std::vector<double> keys_of(std::span<const Row> rows) {
  std::vector<double> keys;
  keys.reserve(rows.size());
  for (const Row& row : rows)
    keys.push_back(row.is_finished() ? key_of_time(cache::closing_time(row)) : row.priority());
  return keys;
}

// A row counts as no lower than any before it in its own list, so that a sort cannot take it past one.
std::vector<RowAt> lowest_first(std::vector<std::vector<double>> keys) {
  std::vector<RowAt> places;
  for (std::size_t share = 0; share < keys.size(); ++share) {
    for (std::size_t at = 0; at < keys[share].size(); ++at) {
      if (at > 0) keys[share][at] = std::max(keys[share][at], keys[share][at - 1]);
      places.push_back({share, at});
    }
  }
  std::stable_sort(places.begin(), places.end(),
                   [&](RowAt a, RowAt b) { return keys[a.part][a.at] < keys[b.part][b.at]; });
  return places;
}

std::vector<double> keys_of(const ListingOf& part, const ListRequest& request) {
  const std::vector<Row>& rows = part.listing->rows;
  std::vector<double> keys(rows.size());
  if (request.view == View::all) return keys;
  if (request.view != View::closed || !request.criteria.since) return keys_of(rows);
  const std::vector<Closing> closings = part.project->closings_of(rows);
  std::transform(closings.begin(), closings.end(), keys.begin(),
                 [](const Closing& one) { return key_of_time(one.time); });
  return keys;
}

std::vector<RowAt> places_of(std::span<const ListingOf> parts, const ListRequest& request) {
  std::vector<ProjectRows> shares;
  std::vector<std::vector<double>> keys;
  for (const ListingOf& part : parts) {
    shares.push_back({part.project, &part.listing->rows, &part.listing->scores});
    if (request.sort.empty()) keys.push_back(keys_of(part, request));
  }
  if (!request.sort.empty()) return sorted_places(shares, request.sort, request.reverse);
  std::vector<RowAt> places = lowest_first(std::move(keys));
  if (request.reverse) std::reverse(places.begin(), places.end());
  return places;
}

}  // namespace

ListRequest request_for_each(ListRequest request) {
  const bool needs_all = is_reversed_last(request) || request.criteria.goes_by_time() ||
                         request.limit >= store::unlimited - request.offset;
  request.limit = needs_all ? store::unlimited : request.offset + request.limit;
  request.offset = 0;
  request.reverse = request.reverse && !is_reversed_last(request);
  return request;
}

Merged merged(std::span<const ListingOf> parts, const ListRequest& request) {
  Merged whole{{}, places_of(parts, request)};
  Listing& listing = whole.listing;
  for (const ListingOf& part : parts) {
    if (listing.policy == nullptr || part.listing->policy->dialect == ticket::Dialect::native)
      listing.policy = part.listing->policy;
    listing.problems.insert(listing.problems.end(), part.listing->problems.begin(),
                            part.listing->problems.end());
  }
  for (const auto [share, at] : whole.places) {
    listing.rows.push_back(parts[share].listing->rows[at]);
    if (request.view == View::blocked) listing.waiting_on.push_back(parts[share].listing->waiting_on[at]);
  }
  cut_page(listing, request);
  whole.places.erase(whole.places.begin(),
                     whole.places.begin() + static_cast<std::ptrdiff_t>(request.offset));
  whole.places.resize(listing.rows.size());
  return whole;
}

std::vector<RowAt> interleaved(std::span<const std::span<const Row>> lists) {
  std::vector<std::vector<double>> keys;
  for (const std::span<const Row> rows : lists) keys.push_back(keys_of(rows));
  return lowest_first(std::move(keys));
}

Board merged(std::span<const Board* const> boards) {
  if (boards.size() == 1) return *boards.front();
  Board whole;
  for (std::size_t lane = 0; lane < whole.size(); ++lane) {
    std::vector<std::span<const Row>> lists;
    for (const Board* board : boards) lists.emplace_back(board->at(lane));
    for (const auto [share, at] : interleaved(lists)) whole.at(lane).push_back(lists[share][at]);
  }
  return whole;
}

}  // namespace tk::workflow
