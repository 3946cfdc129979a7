// The interactive board at 10,000 tickets, up to the screen that ncurses would be given.

#include <benchmark/benchmark.h>

#include "generator.hpp"
#include "tk/tui/layout.hpp"

namespace tk::bench {
namespace {

class OpenBoard {
 public:
  OpenBoard()
      : projects_({.overrides = {generated_project(10'000) + "/.tickets", {}}}), board_(projects_, {}) {
    draw();
  }

  void press(tui::Key key) {
    board_.press(key);
    draw();
  }

 private:
  void draw() { benchmark::DoNotOptimize(layout_.draw(board_, {160, 50})); }

  app::Projects projects_;
  tui::Board board_;
  tui::Layout layout_;
};

void board_first_screen(benchmark::State& state) {
  const OpenBoard warm_up;
  while (state.KeepRunning()) OpenBoard();
}

// One key a round, of these in turn.
void board_key(benchmark::State& state, std::u32string_view keys) {
  OpenBoard board;
  for (std::size_t round = 0; state.KeepRunning(); ++round) board.press(keys[round % keys.size()]);
}

BENCHMARK(board_first_screen)->Unit(benchmark::kMillisecond)->UseRealTime();
BENCHMARK_CAPTURE(board_key, move, U"jk")->Unit(benchmark::kMillisecond)->UseRealTime();
BENCHMARK_CAPTURE(board_key, filter, U"/cache\x1b")->Unit(benchmark::kMillisecond)->UseRealTime();
BENCHMARK_CAPTURE(board_key, tree, U"\t")->Unit(benchmark::kMillisecond)->UseRealTime();
BENCHMARK_CAPTURE(board_key, change, U"21")->Unit(benchmark::kMillisecond)->UseRealTime();

}  // namespace
}  // namespace tk::bench
