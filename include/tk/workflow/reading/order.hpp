#pragma once

#include "tk/store/search.hpp"
#include "tk/workflow/reading/fields.hpp"

namespace tk::workflow {

struct SortKey {
  Field field;
  bool is_descending = false;

  bool operator==(const SortKey&) const = default;
};

/// Later keys settle the ties of earlier ones, and the ID settles the rest.
using Order = std::vector<SortKey>;

/// From names, each with `-` before it for descending.
Order order_of(const std::vector<std::string>& names);

/// Numbers compare as numbers and dates as dates. A ticket that lacks a key comes last, whatever the
/// direction.
void sort_rows(Project& project, const Tickets& tickets, std::vector<Row>& rows, const Order& order,
               bool reverse = false, const store::Scores& scores = {});

/// One project's rows, among those of others.
struct ProjectRows {
  Project* project;
  const std::vector<Row>* rows;
  const store::Scores* scores = nullptr;
};

/// Where a row is among several parts.
struct RowAt {
  std::size_t part;
  std::size_t at;
};

/// All their rows in one order, which each part must be in already. Ties go by part.
std::vector<RowAt> sorted_places(std::span<const ProjectRows> parts, Order order, bool reverse);

/// Sorts by the config's `queue_order`. Without one, the rows stay as they are.
void sort_as_configured(Project& project, const Tickets& tickets, std::vector<Row>& rows);

/// When a ticket was made, was closed or is due. A finished one with no `closed:` goes by its mtime, and a
/// day that is due by its end.
std::optional<ticket::Time> time_of(const Row& row, ticket::Key key, const ticket::Calendar& calendar);

}  // namespace tk::workflow
