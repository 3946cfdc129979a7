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

std::uint8_t rank_of(const Row& row) { return static_cast<std::uint8_t>(row.priority() + 128); }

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

void QueueSorter::add(const Row& row) {
  is_by_id_ = is_by_id_ && (rows_.empty() || rows_.back().id <= row.id);
  rows_.push_back(row);
  ranks_.push_back(rank_of(row));
}

// There are few priorities, so counting them places every row with no comparison.
std::vector<Row> QueueSorter::finish() && {
  if (!is_by_id_) {
    sort_by_id(rows_);
    std::transform(rows_.begin(), rows_.end(), ranks_.begin(), rank_of);
  }
  const std::size_t count = rows_.size();
  std::array<std::size_t, 256> starts{};
  for (const std::uint8_t rank : ranks_) ++starts[rank];
  // They are placed behind themselves, where a list has room to spare.
  std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), count);
  rows_.resize(2 * count);
  for (std::size_t at = 0; at < count; ++at) rows_[starts[ranks_[at]]++] = rows_[at];
  rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(count));
  return std::move(rows_);
}

void sort_into(Order order, std::vector<Row>& rows) {
  if (order == Order::queue) {
    QueueSorter sorter(rows.size());
    for (const Row& row : rows) sorter.add(row);
    rows = std::move(sorter).finish();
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
