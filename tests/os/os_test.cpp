#include <atomic>
#include <csignal>

#include "support/rig.hpp"
#include "tk/os/child.hpp"
#include "tk/os/clock.hpp"
#include "tk/os/lock.hpp"
#include "tk/os/path.hpp"
#include "tk/os/process.hpp"
#include "tk/os/system.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/os/threads.hpp"
#include "tk/os/watcher.hpp"

namespace tk::test {

using namespace std::chrono_literals;

TEST_CASE("an error reads as context, cause and line", "[os]") {
  CHECK(std::string(Error::from_errno(EACCES, "reading x").what()) == "reading x: permission denied");
  CHECK(Error::from_errno(ENOSPC, "").cause() == "disk full");
  CHECK(Error::from_errno(ENOENT, "").kind() == Error::Kind::missing);
  const Error error = invalid("bad").at_line(4).during("parsing y");
  CHECK(std::string(error.what()) == "parsing y: bad (line 4)");
  CHECK(error.cause_without_line() == "bad");
}

TEST_CASE("paths are joined and split", "[os]") {
  CHECK(os::join_path("a/", "b") == "a/b");
  CHECK(os::join_path("a", "/b") == "/b");
  CHECK(os::join_path(".", "b") == "b");
  CHECK(os::parent_path("a/b/") == "a");
  CHECK(os::parent_path("/a") == "/");
  CHECK(os::parent_path("a") == ".");
  CHECK(os::base_name("a/b/") == "b");
}

TEST_CASE("a stamp is recent for as long as its file system's tick", "[os]") {
  const auto recent = [](std::chrono::nanoseconds stamp, std::chrono::nanoseconds clock) {
    return os::is_recent({{}, os::Instant(stamp), 0}, os::Instant(clock));
  };
  CHECK(recent(100s + 1234ns, 100s + 1234ns));
  CHECK_FALSE(recent(100s + 1234ns, 100s + 4ms));
  CHECK(recent(100s + 20ms, 100s + 29ms));
  CHECK(recent(100s, 101s + 900ms));
  CHECK_FALSE(recent(100s, 102s));
  CHECK(recent(500s + 7ns, 100s));
}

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

TEST_CASE("a temporary file is published or gone, and can refuse to overwrite", "[os]") {
  const Sandbox box;
  const os::Directory directory = os::Directory::make(box.root());
  box.write("taken", "old");

  {
    os::TempFile temp(directory, "temp");
    temp.file().write("new");
    CHECK(error_of([&] { temp.publish(directory, "taken", os::Existing::keep); }) ==
          "writing taken: file exists");
  }
  CHECK(box.read("taken") == "old");
  CHECK_FALSE(box.exists("temp"));
}

TEST_CASE("a child program is fed and drained together, with no shell", "[os]") {
  const std::string large(1 << 20, 'x');
  CHECK(os::run_program({"cat"}, {.input = large, .capture_output = true}).output == large);
  CHECK(os::run_program({"echo", "$HOME; *"}, {.capture_output = true}).output == "$HOME; *\n");
  CHECK(os::run_program({"sh", "-c", "exit 7"}).exit_code == 7);
  CHECK(error_of([] { os::run_program({"no-such-program"}); }) ==
        "running no-such-program: no such file or directory");
}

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

TEST_CASE("a child can be sent more than a pipe holds", "[os]") {
  os::Child echo({"cat"}, {});
  echo.send("one\n" + std::string(300'000, 'x') + "\nrest");
  CHECK(echo.take_until('\n') == "one");
  CHECK(echo.take(300'001).value_or("").size() == 300'001);
  CHECK(echo.finish().output == "rest");
}

TEST_CASE("a child is read in pieces, and gives its errors and exit code", "[os]") {
  os::Child first({"sh", "-c", "cat; echo $ONE-$HOME; echo why >&2; exit 3"}, {},
                  {{"ONE", "1"}, {"HOME", std::nullopt}});
  first.send("a--b");
  first.end_input();
  CHECK(first.take_until("--") == "a");
  CHECK(first.take_until('\n') == "b1-");
  CHECK_FALSE(first.take_until('\n'));
  const os::ChildResult result = first.finish();
  CHECK((result.exit_code == 3 && result.errors == "why\n"));
}

TEST_CASE("a directory is removed where unlinking it gives EPERM, as POSIX has it", "[os]") {
  class Posix final : public os::System {
    Result remove(int directory, const char* name, int flags) override {
      const Result result = System::remove(directory, name, flags);
      return result == -EISDIR ? -EPERM : result;
    }
  } posix;
  const Sandbox box;
  const os::Directory directory = os::Directory::make(box.directory());
  os::Directory::make(box.directory() + "/inner");
  os::System& real = os::exchange_system(posix);
  const std::string error = error_of([&] { directory.remove("inner"); });
  os::exchange_system(real);
  CHECK(error == "(no error)");
  CHECK_FALSE(directory.status("inner", os::Links::refuse));
}

}  // namespace tk::test
