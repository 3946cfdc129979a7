#include "tk/os/lock.hpp"

#include "support/sandbox.hpp"
#include "tk/os/directory.hpp"

namespace tk::test {

using namespace std::chrono_literals;

TEST_CASE("a lock excludes others until it is dropped, and never follows a symlink", "[os]") {
  const Sandbox box;
  const os::Directory directory = os::Directory::make(box.directory());
  box.shell("ln -s ../victim .tickets/lock");
  auto held = os::Lock::acquire(directory, "lock", 0s, [] {});
  REQUIRE(held);
  CHECK_FALSE(box.exists("victim"));
  CHECK_FALSE(os::Lock::acquire(directory, "lock", 0s, [] {}));
  CHECK(os::Lock::acquire(directory, "lock", 60s, [&] { held.reset(); }));
}

}  // namespace tk::test
