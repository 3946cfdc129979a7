#include "support/catch.hpp"
#include "support/rig.hpp"
#include "tk/os/lock.hpp"

namespace tk::test {

TEST_CASE("where git's directory is read-only, a claim still waits for its turn", "[team]") {
  Rig rig;
  rig.put("a");
  rig.commit_all();
  rig.shell("git worktree add -q ../side");
  rig.on_call = [](const Call& call) {
    return call.op == Op::open && call.name == "tk-claims.flock" ? EROFS : 0;
  };
  {
    const auto rival = os::Lock::acquire(os::Directory::open_existing(rig.path(".git")), ".", {}, {});
    CHECK_HAS(rig.tk({"claim"}).err, "waiting for another process to release");
  }
  const Outcome outcome = rig.tk({"claim"});
  CHECK(outcome.out + outcome.err == "a\n");
}

TEST_CASE("where nothing in git's directory can be locked, claim fails and start warns", "[team]") {
  Rig rig;
  rig.put("a");
  rig.commit_all();
  rig.shell("git worktree add -q ../side");
  std::string opened;
  rig.on_call = [&](const Call& call) {
    if (call.op == Op::open) opened = call.name;
    return call.op == Op::lock && opened != ".cache.lock" ? ENOLCK : 0;
  };
  CHECK_HAS(rig.tk({"claim"}).err, "`tk start ID` takes one all the same");
  CHECK_HAS(rig.text("a"), "status: open");
  CHECK_HAS(rig.tk({"start", "a"}).err, "Another worktree could take the same ticket");
  CHECK_HAS(rig.text("a"), "status: in_progress");
}

}  // namespace tk::test
