#include "tk/workflow/reading/readiness.hpp"

#include "support/catch.hpp"
#include "support/dice.hpp"
#include "support/memory_source.hpp"
#include "support/samples.hpp"
#include "tk/render/notices.hpp"

namespace tk::test {
namespace {

workflow::Readiness readiness_of(const InMemory& set, bool rules = true) {
  return {set.tickets, workflow::policy_of(ticket::Dialect::native, rules)};
}

}  // namespace

TEST_CASE("a deferred ticket defers all below it until the latest date, with or without rules",
          "[workflow]") {
  const InMemory set(
      {{"top", native("top", {.status = "in_progress", .extra = "defer: 2999-06-01\n"})},
       {"archive/mid", native("mid", {.status = "closed", .extra = "parent: top\ndefer: 3999-01-01\n"})},
       {"early", native("early", {.extra = "parent: mid\ndefer: 2998-01-01\n"})},
       {"late", native("late", {.extra = "parent: top\ndefer: 2999-07-01\n"})},
       {"past", native("past", {.status = "in_progress", .extra = "defer: 2001-01-01\n"})},
       {"free", native("free", {.extra = "parent: past\n"})}});
  auto readiness = readiness_of(set, GENERATE(true, false));
  CHECK(render::other_obstacles(readiness.waits_of(set.row("early"))) == "deferred until 2999-06-01");
  CHECK(render::deferral_words(readiness.deferred_until(set.row("late"))) == "deferred until 2999-07-01");
  CHECK(readiness.state_of(set.row("early")) == workflow::State::blocked);
  CHECK(readiness.is_ready_but_for_date(set.row("early")));
  CHECK(readiness.is_ready(set.row("free")));
}

TEST_CASE("every member of a ring of parents inherits from all the others", "[workflow]") {
  const InMemory set(
      {{"a", native("a", {.status = "in_progress", .extra = "parent: b\ndefer: 2999-01-01\n"})},
       {"b", native("b", {.status = "in_progress", .extra = "parent: a\n"})},
       {"x", native("x", {.extra = "parent: a\n"})},
       {"y", native("y", {.extra = "parent: b\n"})}});
  auto readiness = readiness_of(set);
  CHECK(readiness.deferred_until(set.row("x")) == "2999-01-01");
  CHECK(readiness.deferred_until(set.row("y")) == "2999-01-01");
}

TEST_CASE("an archived ancestor's blocker holds its descendants, but only under the rules", "[workflow]") {
  const InMemory set({{"gate", native("gate")},
                      {"archive/epic", native("epic", {.status = "closed", .blockers = "[gate]"})},
                      {"kid", native("kid", {.extra = "parent: epic\n"})}});
  CHECK(readiness_of(set).obstacle(set.row("kid")).value().holder == "epic");
  CHECK(readiness_of(set, false).is_ready(set.row("kid")));
}

TEST_CASE("whether a ticket is below another is what a walk up its parents says, in rings too",
          "[workflow]") {
  Dice dice(1);
  for (int round = 0; round < 40; ++round) {
    constexpr std::size_t count = 30;
    std::vector<std::size_t> parents;
    Files files;
    for (std::size_t at = 0; at < count; ++at) {
      // Mostly chains. The last number is that of no ticket.
      parents.push_back(dice.below(4) == 0 ? dice.below(count + 1) : at + 1);
      files[numbered(at)] = native(numbered(at), {.extra = "parent: " + numbered(parents.back()) + '\n'});
    }
    const InMemory set(files);
    workflow::Ancestry ancestry(set.tickets);
    for (int question = 0; question < 200; ++question) {
      const std::size_t low = dice.below(count);
      const std::size_t high = dice.below(count);
      std::set<std::size_t> above;
      for (std::size_t at = parents[low]; at < count && above.insert(at).second;) at = parents[at];
      REQUIRE(ancestry.is_below(set.row(numbered(low)), set.row(numbered(high))) == above.contains(high));
    }
  }
}

}  // namespace tk::test
