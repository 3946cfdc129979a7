#include "tk/os/watcher.hpp"

#include <csignal>

#include "support/sandbox.hpp"
#include "tk/os/directory.hpp"

namespace tk::test {

#ifdef TK_LINUX
TEST_CASE("a watcher takes a burst as one, and stops on a signal", "[os]") {
  const Sandbox box;
  os::Watcher watcher(box.directory());
  box.put_many(20);
  CHECK(watcher.wait().value().names.size() == 20);
  box.remove(".tickets");
  CHECK(watcher.wait().value().everything);
  box.put("a");
  CHECK(watcher.wait().value().everything);
  box.put("b");
  CHECK(watcher.wait().value().names == std::set<std::string>{"b.md"});
  std::raise(SIGHUP);
  std::raise(SIGTERM);
  CHECK_FALSE(watcher.wait());
}

#endif

TEST_CASE("a watcher that lost events, or can only poll, says that anything may have changed", "[os]") {
  const Sandbox box;
  SECTION("polling") {
    CHECK(os::Watcher(box.directory(), os::Watcher::Method::polling).wait().value().everything);
  }
#ifdef TK_LINUX
  SECTION("overflow") {
    const os::Directory directory = os::Directory::make(box.directory());
    const std::array files{directory.create("a"), directory.create("b")};
    os::Watcher watcher(box.directory());
    const std::size_t queue = std::stoul(os::read_file("/proc/sys/fs/inotify/max_queued_events"));
    for (std::size_t event = 0; event <= queue; ++event) files.at(event % 2).write("x");
    CHECK(watcher.wait().value().everything);
  }
#endif
}

}  // namespace tk::test
