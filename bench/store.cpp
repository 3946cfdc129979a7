// The store's operations inside one process, at 10,000 tickets. Each round opens the store anew,
// as a command does.

#include <benchmark/benchmark.h>

#include "generator.hpp"
#include "tk/store/query.hpp"
#include "tk/store/transaction.hpp"

namespace tk::bench {
namespace {

using store::Snapshot;

class Silent final : public store::Observer {
 public:
  void warn(const Error& /*error*/) override {}
  void failure(const Error& error) override { throw error; }
  void progress(std::string_view /*doing*/, std::size_t /*done*/, std::size_t /*total*/) override {}
};

std::string directory() { return generated_project(10'000) + "/.tickets"; }

std::size_t count_matches(const std::string& path, const store::Filter& filter) {
  Silent observer;
  store::Store store(path, {}, observer);
  return store.query(store::Need::contents,
                     [&](const Snapshot& snapshot) { return snapshot.select(filter).size(); });
}

void list(benchmark::State& state, const store::Filter& filter) {
  const std::string path = directory();
  count_matches(path, filter);
  while (state.KeepRunning()) benchmark::DoNotOptimize(count_matches(path, filter));
}

void list_warm(benchmark::State& state) { list(state, {}); }

void list_warm_filtered(benchmark::State& state) { list(state, {.statuses = {"open"}}); }

void list_cold(benchmark::State& state) {
  const std::string path = directory();
  while (state.KeepRunning()) {
    state.PauseTiming();
    os::Directory::make(path).remove(store::cache_name);
    state.ResumeTiming();
    benchmark::DoNotOptimize(count_matches(path, {}));
  }
}

// The whole write: the lock, the synced ticket and the cache, with its share of the folds.
void update_one_ticket(benchmark::State& state) {
  const std::string path = directory();
  Silent observer;
  store::Store reader(path, {}, observer);
  const ticket::Id id(reader.query(store::Need::contents,
                                   [](const Snapshot& snapshot) { return snapshot.scan({}, 1).at(0).id; }));
  while (state.KeepRunning()) {
    store::Store(path, {}, observer).transact([&](store::Transaction& transaction) {
      const std::string priority = std::to_string(transaction.get(id).priority() % 4 + 1);
      transaction.edit(id, [&](ticket::Editor& editor) { editor.set(ticket::Key::priority, priority); });
    });
  }
}

void scan_entries(benchmark::State& state) {
  Silent observer;
  store::Store store(directory(), {}, observer);
  const store::Filter filter{.statuses = {"in_progress"}, .priorities = {1}, .types = {"bug"}};
  const Snapshot* snapshot =
      store.query(store::Need::contents, [](const Snapshot& loaded) { return &loaded; });
  while (state.KeepRunning()) benchmark::DoNotOptimize(snapshot->select(filter));
}

BENCHMARK(list_warm)->Unit(benchmark::kMillisecond)->UseRealTime();
BENCHMARK(list_warm_filtered)->Unit(benchmark::kMillisecond)->UseRealTime();
BENCHMARK(list_cold)->Unit(benchmark::kMillisecond)->UseRealTime();
BENCHMARK(update_one_ticket)->Unit(benchmark::kMillisecond)->UseRealTime();
BENCHMARK(scan_entries)->Unit(benchmark::kMillisecond)->UseRealTime();

}  // namespace
}  // namespace tk::bench
