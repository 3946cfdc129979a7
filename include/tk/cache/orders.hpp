#pragma once

#include <string>
#include <vector>

#include "tk/cache/row.hpp"
#include "tk/ticket/text/time.hpp"

/// The two orders that lists ask for most, which the cache keeps so that a short list need not sort.
namespace tk::cache {

enum class Order : std::uint8_t {
  queue,    ///< The unfinished tickets, by priority and then ID.
  closing,  ///< The finished ones, latest first.
};

inline Order order_of(const Entry& entry) {
  return entry.stage == ticket::Stage::closed ? Order::closing : Order::queue;
}

/// When a finished ticket was closed: its `closed:`, or failing that its file's mtime.
ticket::Time closing_time(const Row& row);

/// Whether `a` comes before `b`. Both must belong to that order.
bool precedes(Order order, const Row& a, const Row& b);
void sort_into(Order order, std::vector<Row>& rows);

/// Puts rows in the order of the queue. It looks at each one's bytes as it is added, while they are at hand.
class QueueSorter {
 public:
  explicit QueueSorter(std::size_t expected) { rows_.reserve(2 * expected); }
  void add(const Row& row);
  std::vector<Row> finish() &&;

 private:
  std::vector<Row> rows_;
  std::vector<std::uint8_t> ranks_;
  bool is_by_id_ = true;
};

/// By file name, keeping the first row of each.
void sort_by_name(std::vector<Row>& rows);
void sort_by_id(std::vector<Row>& rows);

}  // namespace tk::cache
