#include "support/dice.hpp"
#include "support/rig.hpp"

namespace tk::test {

TEST_CASE("the cache's orders, with a tail laid over them, agree with a sort of the files", "[cache]") {
  Rig rig;
  Dice dice(1);
  const auto some_id = [&] { return numbered(dice.below(40)) + dice.pick({"", "", "-x"}); };
  const auto sample = [&] {
    const std::string status = dice.pick({"open", "open", "in_progress", "closed", "closed"});
    return Sample{.status = status,
                  .priority = std::to_string(1 + dice.below(4)),
                  .blockers = dice.one_in(30) ? "[" + some_id() + "]" : "[]",
                  .extra = status == "closed" ? text_of("closed: 2026-03-0{}\n", 1 + dice.below(3)) : ""};
  };
  for (std::size_t number = 0; number < 1050; ++number) rig.put(numbered(number), sample());
  rig.tk({"ls"});
  for (int step = 0; step < 12; ++step) {
    for (int change = 0; change < 5; ++change) {
      const std::string id = some_id();
      dice.one_in(3) ? rig.remove(".tickets/" + id + ".md") : rig.replace(id, native(id, sample()));
    }
    const Outcome sorted = rig.tk({"ready", "--sort", "priority", "--no-cache"});
    CHECK((rig.tk({"ready"}).out == sorted.out));
    const Outcome first = rig.tk({"ready", "--limit", "1"});
    CHECK((sorted.out.starts_with(first.out) && first.err == sorted.err && first.code == sorted.code));
    CHECK(
        (rig.tk({"blocked", "-p", "3,4"}).out == rig.tk({"blocked", "-p", "3,4", "--sort", "priority"}).out));
    CHECK((rig.tk({"closed", "--all"}).out ==
           rig.tk({"closed", "--all", "--sort", "closed", "--reverse"}).out));
  }
}

}  // namespace tk::test
