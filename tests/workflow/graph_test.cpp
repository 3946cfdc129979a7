#include "support/catch.hpp"
#include "support/sandbox.hpp"
#include "tk/workflow/reading/readiness.hpp"
#include "tk/workflow/reading/trees.hpp"

namespace tk::test {
namespace {

using workflow::Graph;

std::string node_name(std::size_t number) { return text_of("n{:06}", number); }

// A directory in memory, far larger than any stack could recurse through.
store::Snapshot snapshot_of(std::size_t count,
                            const std::function<void(std::size_t, ticket::Summary&)>& describe) {
  cache::Batch batch;
  for (std::size_t number = 0; number < count; ++number) {
    ticket::Summary summary;
    describe(number, summary);
    batch.put(node_name(number), cache::FileState::cached,
              cache::make_entry(node_name(number), summary, {}, false), cache::make_record(summary));
  }
  static const store::Source no_files;
  store::Catalog catalog;
  catalog.index.apply(std::move(batch));
  return {no_files, std::move(catalog)};
}

constexpr std::size_t very_many = 100'000;

}  // namespace

TEST_CASE("stacked diamonds take one line a ticket", "[workflow]") {
  const auto snapshot = snapshot_of(very_many, [](std::size_t number, ticket::Summary& summary) {
    summary.blockers = {node_name(number / 2 * 2 + 2), node_name(number / 2 * 2 + 3)};
  });
  const Graph graph =
      Graph::reached_from(snapshot, {snapshot.find(node_name(0)).value()}, store::Relation::blocker);
  std::size_t lines = 0;
  std::size_t deepest = 0;
  workflow::walk_blockers(graph, workflow::Repeats::none, [&](const workflow::TreeLine& line) {
    ++lines;
    deepest = std::max(deepest, line.depth);
  });
  CHECK(lines == very_many - 1);
  CHECK(deepest == very_many / 2 - 1);
  CHECK(graph.cycles().empty());
  // The full tree has 2^50000 lines, so any line at all shows that it streams.
  CHECK(error_of([&] {
          workflow::walk_blockers(graph, workflow::Repeats::all, [](const workflow::TreeLine& line) {
            if (line.depth == 1000) throw invalid("enough");
          });
        }) == "enough");
}

TEST_CASE("overlapping cycles are reported within a linear budget, and none apart is missed", "[workflow]") {
  const auto snapshot = snapshot_of(very_many + 1, [](std::size_t number, ticket::Summary& summary) {
    summary.blockers = number == very_many ? Strings{node_name(number)}
                                           : Strings{node_name((number + 1) % very_many), node_name(0)};
  });
  const auto cycles = Graph(snapshot, snapshot.select({}), store::Relation::blocker).cycles();
  std::size_t members = 0;
  for (const auto& cycle : cycles) members += cycle.size();
  CHECK(members < 20 * very_many);
  CHECK(workflow::cycle_text(cycles.back()) == "n100000 -> n100000");
}

TEST_CASE("readiness and the family tree follow a very long line of parents, or a ring", "[workflow]") {
  const bool ring = GENERATE(false, true);
  const bool held = GENERATE(false, true);
  // Even tickets are the started line; each has an open child.
  const auto snapshot = snapshot_of(very_many, [&](std::size_t number, ticket::Summary& summary) {
    if (number % 2 == 0) summary.status = {"in_progress", ticket::Stage::in_progress};
    if (number > 0 || ring) summary.parent = node_name((number + very_many - 1) % very_many / 2 * 2);
    if (number == 0 && held) summary.blockers = {node_name(1)};
  });
  workflow::Readiness readiness(snapshot, workflow::policy_of(ticket::Dialect::native));
  const std::vector<store::Row> rows = snapshot.select({});
  CHECK(std::count_if(rows.rbegin(), rows.rend(),
                      [&](const store::Row& row) { return readiness.is_ready(row); }) == (held ? 0 : 50'000));
  CHECK(workflow::family_tree(snapshot, rows).size() == very_many);
}

TEST_CASE("a child that is both in the archive and outside it counts once", "[workflow]") {
  const Sandbox box;
  box.put("epic");
  box.put("part", {.extra = "parent: epic\n"});
  box.put_text("archive/part", native("part", {.status = "closed", .extra = "parent: epic\n"}));
  CHECK_HAS(box.ok({"tree"}), "About epic (0/1 closed)");
}

}  // namespace tk::test
