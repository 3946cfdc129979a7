#include "tk/cache/orders.hpp"

#include <numeric>
#include <tuple>
#include <utility>

namespace tk::cache {
namespace {

// Later ones are greater.
std::tuple<ticket::Time, std::int64_t, std::string_view> closing_key(const Row& row) {
  return {closing_time(row), std::int64_t{row.entry->mtime}, row.id};
}

}  // namespace

ticket::Time closing_time(const Row& row) {
  const std::string_view text = row.details().closed;
  const auto time = text.empty() ? std::nullopt : ticket::read_time(text).time;
  return time.value_or(ticket::Time(std::chrono::microseconds(row.entry->mtime / 1000)));
}

bool precedes(Order order, const Row& a, const Row& b) {
  if (order == Order::queue) return std::pair(a.priority(), a.id) < std::pair(b.priority(), b.id);
  return closing_key(a) > closing_key(b);
}

void sort_into(Order order, std::vector<Row>& rows) {
  if (order == Order::queue) {
    sort_by_id(rows);
    // There are few priorities, so counting them places every row with no comparison.
    const auto rank_of = [](const Row& row) { return static_cast<std::uint8_t>(row.priority() + 128); };
    std::array<std::size_t, 256> starts{};
    for (const Row& row : rows) ++starts[rank_of(row)];
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::size_t{0});
    for (const Row& row : std::vector<Row>(rows)) rows[starts[rank_of(row)]++] = row;
    return;
  }
  // Each time is read once.
  std::vector<std::pair<ticket::Time, Row>> timed;
  timed.reserve(rows.size());
  for (const Row& row : rows) timed.emplace_back(closing_time(row), row);
  std::sort(timed.begin(), timed.end(), [](const auto& a, const auto& b) {
    return a.first != b.first ? a.first > b.first : precedes(Order::closing, a.second, b.second);
  });
  std::transform(timed.begin(), timed.end(), rows.begin(), [](const auto& one) { return one.second; });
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
