#include <atomic>

#include "tk/os/heap.hpp"
#include "tk/os/threads.hpp"
#include "tk/store/snapshot.hpp"

namespace tk::store {
namespace {

// How many rows to make room for. Room that is never used is never touched, and so costs less than growing
// would.
std::size_t room_for(const Catalog& catalog, std::size_t limit) {
  // For fewer, clearing a huge page takes longer than the faults that it spares.
  constexpr std::size_t bulk_rows = 32768;
  const std::size_t most = std::min(limit, catalog.index.slot_count());
  if (most >= bulk_rows) os::prepare_heap_for_bulk();
  return most;
}

// By file name, until `take` returns false.
template <typename Take>
void for_each_match(const Catalog& catalog, const Filter& filter, const Take& take) {
  const Matcher matcher(filter);
  catalog.index.scan([&](const cache::Entry& entry) { return matcher.may_match(entry); },
                     [&](const Row& row) {
                       const bool is_match = matcher.entry_decides() || matcher.matches(row);
                       return is_match ? take(row) : true;
                     });
}

// The whole queue. To go through the memory once, in its own order, is quicker than to pass over it for each
// priority.
std::vector<Row> whole_queue(const std::vector<const Catalog*>& catalogs, const Filter& filter,
                             const std::function<bool(const Row&)>& keep) {
  // `keep` looks references up, each of which would wait for memory. A batch at a time, they wait together.
  constexpr std::size_t batch_size = 64;
  std::vector<Row> batch;
  batch.reserve(batch_size);
  cache::QueueSorter sorter(room_for(*catalogs.front(), unlimited));
  for (const Catalog* catalog : catalogs) {
    const auto decide = [&] {
      catalog->index.prefetch_references(batch);
      for (const Row& row : batch) {
        if (keep(row)) sorter.add(row);
      }
      batch.clear();
    };
    for_each_match(*catalog, filter, [&](const Row& row) {
      batch.push_back(row);
      if (batch.size() == batch_size) decide();
      return true;
    });
    decide();
  }
  return std::move(sorter).finish();
}

}  // namespace

std::vector<Row> Snapshot::scan(const Filter& filter, std::size_t limit) const {
  std::vector<Row> rows;
  const auto add = [&](const Catalog& catalog) {
    rows.reserve(rows.size() + room_for(catalog, limit));
    for_each_match(catalog, filter, [&](const Row& row) {
      rows.push_back(row);
      return rows.size() < limit;
    });
  };
  if (filter.scope != Scope::archive) add(live_);
  if (filter.scope != Scope::live && rows.size() < limit) add(archive().catalog());
  return rows;
}

std::vector<Row> Snapshot::walk(cache::Order order, const Filter& filter, std::size_t limit,
                                const std::function<bool(const Row&)>& keep) const {
  if (order == cache::Order::queue && limit == unlimited)
    return whole_queue(catalogs(filter.scope), filter, keep);
  std::vector<Row> rows;
  const Matcher matcher(filter);
  const auto& priorities = filter.priorities;
  const ticket::Priority from = priorities.empty() ? std::numeric_limits<ticket::Priority>::min()
                                                   : *std::min_element(priorities.begin(), priorities.end());
  for (const Catalog* catalog : catalogs(filter.scope)) {
    if (rows.size() == limit) break;
    rows.reserve(rows.size() + room_for(*catalog, limit));
    catalog->index.walk(
        order, from, [&](const cache::Entry& entry) { return matcher.may_match(entry); },
        [&](const Row& row) {
          if (matcher.matches(row) && keep(row)) rows.push_back(row);
          return rows.size() < limit;
        });
  }
  return rows;
}

void Snapshot::bytes(std::span<const Row> rows, const UseBytes& use) const {
  std::array<std::string, os::pool_size> buffers;
  std::atomic<bool> edited = false;
  for (const Scope scope : {Scope::live, Scope::archive}) {
    std::vector<std::string> ids;
    std::vector<std::size_t> places;
    for (std::size_t at = 0; at < rows.size(); ++at) {
      if (!is_in(scope, rows[at])) continue;
      ids.emplace_back(rows[at].id);
      places.push_back(at);
    }
    if (ids.empty()) continue;
    const Source& source = source_of(rows[places.front()]);
    source.for_each(ids, [&](std::size_t at, std::size_t thread) {
      if (const auto status = source.read_bytes(ids[at], buffers[thread])) {
        if (status->stamp.mtime.time_since_epoch().count() != rows[places[at]].entry->mtime) edited = true;
        use(places[at], buffers[thread]);
      }
      if (observer_ != nullptr && thread == 0 && at % 32 == 0)
        observer_->progress("reading tickets", at, ids.size());
    });
  }
  met_an_edit_ = met_an_edit_ || edited;
}

}  // namespace tk::store
