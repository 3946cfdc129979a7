#include "tk/os/threads.hpp"

#include <atomic>

#include "support/catch.hpp"

namespace tk::test {

TEST_CASE("parallel work visits each index once and passes on a failure", "[os][threads]") {
  std::vector<std::atomic<int>> visits(5000);
  std::atomic<bool> refused_once = false;
  os::for_each_index(visits.size(), 10, [&](std::size_t at, std::size_t) {
    if (at == 77 && !refused_once.exchange(true)) throw Error::from_errno(EMFILE, "opening");
    ++visits[at];
  });
  CHECK(std::all_of(visits.begin(), visits.end(), [](const std::atomic<int>& count) { return count == 1; }));
  const auto fail_late = [](std::size_t at, std::size_t) {
    if (at == 4000) throw invalid("late");
  };
  CHECK(error_of([&] { os::for_each_index(5000, 10, fail_late); }) == "late");
}

}  // namespace tk::test
