#include "tk/app/changes.hpp"

#include "support/front_ends.hpp"

namespace tk::test {
namespace {

// Sleeps by the rig's clock, for as long as the wait asks, a few times over.
bool ends(Rig& rig, app::Changes& changes,
          app::Changes::Audience audience = app::Changes::Audience::present) {
  const auto sleep = [&](int /*descriptor*/, std::optional<std::chrono::milliseconds> timeout) {
    rig.sleep(timeout.value_or(std::chrono::milliseconds(0)));
  };
  for (int round = 0; round < 4; ++round) {
    if (changes.wait(sleep, audience)) return true;
  }
  return false;
}

}  // namespace

TEST_CASE("the wait ends at any change that a view depends on, and at no other", "[app]") {
  Rig rig;
  rig.put("a");
  rig.commit_all();
  app::Projects projects(opening_of(rig));
  app::Changes changes(projects,
                       GENERATE(os::DirectoryEvents::Method::best, os::DirectoryEvents::Method::polling));
  for (const char* script :
       {"echo More >> .tickets/a.md", "mkdir .tickets/archive; cp .tickets/a.md .tickets/archive/b.md",
        "echo More >> .tickets/archive/b.md", "echo {} > .tk.json", "echo { > .tk.json",
        "echo '{ }' > .tk.json", "git worktree add -q ../side", "echo More >> ../side/.tickets/a.md",
        "git -C ../side commit -qam More", "git branch agents/one", "git branch agents/two",
        "git update-ref refs/remotes/origin/main HEAD", "git checkout -q --detach",
        "git worktree remove ../side", "rm -r .tickets", "git checkout -q .tickets"}) {
    INFO(script);
    rig.shell("echo Code >> code.c; git add code.c; tk ls --verify > /dev/null 2>&1 || true");
    CHECK_FALSE(ends(rig, changes));
    rig.shell(script);
    CHECK(ends(rig, changes));
  }
}

TEST_CASE("the wait ends when a deferral does, and when a ticket becomes overdue", "[app]") {
  Rig rig;
  rig.put("a", {.extra = "defer: 2030-01-02T00:00:00Z\ndue: 2030-01-03T00:00:00Z\n"});
  constexpr std::int64_t deferral = 1'893'542'400;
  rig.set_clock(deferral - 1);

  app::Projects projects(opening_of(rig));
  app::Changes changes(projects);
  for (const std::int64_t second : {deferral, deferral + 86'401}) {
    CHECK_FALSE(ends(rig, changes));
    rig.set_clock(second);
    CHECK(ends(rig, changes));
  }
}

TEST_CASE("where there are no events, nothing is looked at while nobody watches", "[app]") {
  Rig rig;
  rig.put("a");
  app::Projects projects(opening_of(rig));
  app::Changes changes(projects, os::DirectoryEvents::Method::polling);
  rig.put("b");
  CHECK_FALSE(ends(rig, changes, app::Changes::Audience::absent));
  CHECK(ends(rig, changes));
}

#ifdef TK_LINUX
TEST_CASE("any number of projects take one instance of inotify", "[app]") {
  const Sandbox box;
  box.shell("for n in 1 2 3 4 5; do mkdir p$n; (cd p$n; git init -q; tk create One); done");
  box.install(
      "tk-count",
      R"(tk -R web --no-open | { read -r address; pid=$(pgrep -P $$ -x tk); ls -l /proc/$pid/fd | grep -c inotify; kill $pid; })");
  CHECK(box.ok({"count"}) == "1\n");
}
#endif

}  // namespace tk::test
