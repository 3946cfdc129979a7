#include "tk/cache/orders.hpp"

#include <utility>

#include "tk/cache/radix_sort.hpp"

namespace tk::cache {
namespace {

std::pair<std::int64_t, std::string_view> tie_break(const Row& row) {
  return {std::int64_t{row.entry->mtime}, row.id};
}

void sort_by_closing(std::vector<Row>& rows) {
  struct Key {
    std::uint64_t time;
    std::size_t number;
  };
  constexpr std::uint64_t sign = std::uint64_t{1} << 63U;
  std::vector<Key> keys;
  keys.reserve(rows.size());
  for (const Row& row : rows)
    keys.push_back(
        {static_cast<std::uint64_t>(closing_time(row).time_since_epoch().count()) ^ sign, keys.size()});
  radix_sort(keys, [](const Key& key) { return key.time; });
  for (auto first = keys.begin(); first != keys.end();) {
    const auto last =
        std::find_if(first, keys.end(), [&](const Key& key) { return key.time != first->time; });
    std::sort(first, last, [&](const Key& a, const Key& b) {
      return tie_break(rows[a.number]) < tie_break(rows[b.number]);
    });
    first = last;
  }
  std::vector<Row> sorted;
  sorted.reserve(rows.size());
  for (auto key = keys.rbegin(); key != keys.rend(); ++key) sorted.push_back(rows[key->number]);
  rows = std::move(sorted);
}

}  // namespace

ticket::Time closing_time(const Row& row) {
  const std::string_view text = row.details().closed;
  const auto time = text.empty() ? std::nullopt : ticket::read_time(text).time;
  return time.value_or(ticket::Time(std::chrono::microseconds(row.entry->mtime / 1000)));
}

bool precedes(Order order, const Row& a, const Row& b) {
  if (order == Order::queue) return std::pair(a.priority(), a.id) < std::pair(b.priority(), b.id);
  return std::pair(closing_time(a), tie_break(a)) > std::pair(closing_time(b), tie_break(b));
}

void sort_into(Order order, std::vector<Row>& rows) {
  if (order == Order::closing) return sort_by_closing(rows);
  sort_by_id(rows);
  radix_sort(rows, [](const Row& row) { return static_cast<std::uint8_t>(row.priority() + 128); });
}

void sort_by_name(std::vector<Row>& rows) {
  std::stable_sort(rows.begin(), rows.end(),
                   [](const Row& a, const Row& b) { return comes_before(a.id, b.id); });
  rows.erase(std::unique(rows.begin(), rows.end(), [](const Row& a, const Row& b) { return a.id == b.id; }),
             rows.end());
}

void sort_by_id(std::vector<Row>& rows) {
  const auto by_id = [](const Row& a, const Row& b) { return a.id < b.id; };
  // File-name order is ID order except where one ID starts another.
  if (!std::is_sorted(rows.begin(), rows.end(), by_id)) std::sort(rows.begin(), rows.end(), by_id);
}

}  // namespace tk::cache
