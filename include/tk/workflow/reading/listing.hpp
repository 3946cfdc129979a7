#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tk/store/query.hpp"
#include "tk/store/search.hpp"
#include "tk/workflow/reading/criteria.hpp"
#include "tk/workflow/reading/order.hpp"
#include "tk/workflow/reading/readiness.hpp"

namespace tk::workflow {

enum class View : std::uint8_t { all, ready, blocked, closed };

struct ListRequest {
  View view = View::all;
  Criteria criteria{};
  std::optional<store::Search> search{};
  /// If it is empty, the view's own order.
  Order sort{};
  bool reverse = false;
  std::size_t offset = 0;
  std::size_t limit = store::unlimited;
  /// Deferred tickets count as ready, and all that is not ready as blocked.
  bool everything = false;
  Need need = Need::contents;
};

struct Listing {
  const Policy* policy = nullptr;
  std::vector<Row> rows;
  /// In the blocked view, one for each row. They have only blockers, unless `everything` was asked for.
  std::vector<Waits> waiting_on;
  /// To be told beside the rows.
  std::vector<store::Problem> problems;
  /// In the ready view, the references that lead nowhere.
  std::vector<Obstacle> missing{};
  /// How many matches are known to lie beyond the limit. That is all of them if a time was asked for.
  std::size_t left_out = 0;
  /// If it is sorted by relevance.
  store::Scores scores{};
};

Listing list(Project& project, const ListRequest& request);

/// The same from a given snapshot, for use within a query.
Listing list(Project& project, const Snapshot& snapshot, const ListRequest& request);

/// Keeps the rows from the offset to the limit. Throws if the offset is beyond the last.
void cut_page(Listing& listing, const ListRequest& request);

std::vector<Row> unfinished_rows(const Tickets& tickets);

}  // namespace tk::workflow
