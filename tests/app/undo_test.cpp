#include "support/front_ends.hpp"

namespace tk::test {

TEST_CASE("an outcome has all that it takes to undo it", "[app]") {
  const Rig rig;
  rig.put("a", {.status = "closed", .extra = "closed: 2026-02-02T09:00:00Z\n"});
  rig.put("b", {.blockers = "[a]"});
  const auto before = rig.tickets();
  app::Projects projects(opening_of(rig));
  namespace action = app::action;
  for (const app::Action& one :
       std::vector<app::Action>{action::Move{ticket::Stage::open}, action::Archive{}, action::Link{{"b"}},
                                action::Rename{ticket::Id("c")}, action::Delete{workflow::Referrers::detach},
                                action::titled("New")}) {
    INFO("action " << one.index());
    const app::Outcome done = app::apply(projects, {projects.find("a"), one});
    CHECK(rig.tickets() != before);
    CHECK(app::undo(projects, done).refusals.empty());
    CHECK(rig.tickets() == before);
  }
}

TEST_CASE("an undo brings back no reference that would now make a cycle, or lead nowhere", "[app]") {
  const Rig rig;
  rig.put("a", {.blockers = "[b]"});
  rig.put("b");
  app::Projects projects(opening_of(rig));
  const app::Outcome done = app::apply(projects, {projects.find("a"), app::action::Block{.removed = {"b"}}});
  const auto [script, cause] =
      GENERATE(std::pair("tk block b a", "cycle detected"), std::pair("tk delete b", "b is no ticket now"));
  rig.shell(script);
  const auto before = rig.tickets();
  CHECK_HAS(app::undo(projects, done).refusals.at(0).error.cause(), cause);
  CHECK(rig.tickets() == before);
}

}  // namespace tk::test
