#include "tk/os/watcher.hpp"

#include <sys/select.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/inotify.h>
#endif

#include <algorithm>
#include <array>
#include <cstring>

#include "tk/os/clock.hpp"
#include "tk/os/directory.hpp"
#include "tk/os/path.hpp"

namespace tk::os {
namespace {

constexpr std::chrono::milliseconds quiet_time{60};
constexpr std::chrono::milliseconds longest_burst{2000};
constexpr std::chrono::milliseconds polling_interval{500};
constexpr std::array stop_signals{SIGINT, SIGTERM, SIGHUP};

volatile std::sig_atomic_t stop_requested = 0;
volatile std::sig_atomic_t stop_at_once = 0;

extern "C" void on_stop_signal(int /*signal*/) {
  if (stop_at_once != 0) ::_exit(0);
  stop_requested = 1;
}

void mask_stop_signals(int how, sigset_t* earlier) {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : stop_signals) sigaddset(&signals, signal);
  ::pthread_sigmask(how, &signals, earlier);
}

}  // namespace

Watcher::Watcher(std::string path, [[maybe_unused]] Method method) : path_(std::move(path)) {
  // The signals stay blocked except inside pselect, so none can slip in between a check and a sleep.
  mask_stop_signals(SIG_BLOCK, &earlier_mask_);
  stop_requested = 0;
  for (const int signal : stop_signals) {
    const auto earlier = std::signal(signal, on_stop_signal);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): inside the macro
    if (signal == SIGHUP && earlier == SIG_IGN) std::signal(signal, earlier);  // Under nohup.
  }
#ifdef __linux__
  if (method == Method::best) events_ = File(::inotify_init1(IN_CLOEXEC | IN_NONBLOCK));
  if (events_.descriptor() >= FD_SETSIZE) events_ = File();
#endif
  subscribed_ = subscribe();
}

Watcher::~Watcher() { ::pthread_sigmask(SIG_SETMASK, &earlier_mask_, nullptr); }

bool Watcher::told_to_stop() {
  sigset_t pending;
  sigpending(&pending);
  return stop_requested != 0 || std::any_of(stop_signals.begin(), stop_signals.end(),
                                            [&](int signal) { return sigismember(&pending, signal) == 1; });
}

void Watcher::stoppably(const std::function<void()>& action) {
  stop_at_once = 1;
  mask_stop_signals(SIG_UNBLOCK, nullptr);
  action();
  mask_stop_signals(SIG_BLOCK, nullptr);
  stop_at_once = 0;
}

std::optional<Watcher::Burst> Watcher::wait(std::optional<std::chrono::milliseconds> patience) {
  Burst burst;
  while (!burst.everything && burst.names.empty()) {
    const bool woken = sleep(subscribed_ ? patience : polling_interval);
    burst.everything = !subscribed_ || !woken;
    if (woken) {
      const Stopwatch stopwatch;
      do {
        collect(burst);
      } while (stopwatch.elapsed() < longest_burst && sleep(quiet_time));
    }
    if (told_to_stop()) return std::nullopt;
  }
  if (burst.everything) subscribed_ = subscribe();
  return burst;
}

bool Watcher::sleep(std::optional<std::chrono::milliseconds> timeout) {
  fd_set readable;
  FD_ZERO(&readable);
  if (events_) FD_SET(events_.descriptor(), &readable);
  const auto milliseconds = timeout.value_or(std::chrono::milliseconds(0)).count();
  const timespec limit{milliseconds / 1000, milliseconds % 1000 * 1'000'000};
  sigset_t open = earlier_mask_;
  for (const int signal : stop_signals) sigdelset(&open, signal);
  return ::pselect(events_.descriptor() + 1, &readable, nullptr, nullptr, timeout ? &limit : nullptr, &open) >
         0;
}

#ifdef __linux__

bool Watcher::subscribe() {
  if (!events_) return false;
  const auto renew = [&](int& watch, const std::string& path, std::uint32_t mask) {
    constexpr std::uint32_t names =
        IN_CREATE | IN_DELETE | IN_MOVE | IN_DELETE_SELF | IN_MOVE_SELF | IN_ONLYDIR;
    const int renewed = ::inotify_add_watch(events_.descriptor(), path.c_str(), mask | names);
    if (watch >= 0 && watch != renewed) ::inotify_rm_watch(events_.descriptor(), watch);
    watch = renewed;
    return renewed >= 0;
  };
  const bool parent = renew(parent_watch_, parent_path(path_), 0);
  const bool directory = renew(directory_watch_, path_, IN_MODIFY | IN_CLOSE_WRITE | IN_ATTRIB);
  return directory || (parent && !status_of_path(path_, Links::refuse));
}

void Watcher::collect(Burst& burst) {
  std::array<char, 16384> buffer{};
  const ssize_t size = ::read(events_.descriptor(), buffer.data(), buffer.size());
  for (std::size_t at = 0; size > 0 && at < static_cast<std::size_t>(size);) {
    inotify_event event{};
    std::memcpy(&event, &buffer[at], sizeof event);
    const std::string_view name = event.len > 0 ? &buffer[at + sizeof event] : "";
    at += sizeof event + event.len;
    const bool ours = event.wd == directory_watch_ || event.wd == parent_watch_;
    const bool gone = ours && (event.mask & (IN_DELETE_SELF | IN_MOVE_SELF | IN_IGNORED)) != 0;
    if (gone || (event.mask & IN_Q_OVERFLOW) != 0 ||
        (event.wd == parent_watch_ && name == base_name(path_))) {
      burst.everything = true;
    } else if (event.wd == directory_watch_ && !name.empty()) {
      burst.names.emplace(name);
    }
  }
}

#else

bool Watcher::subscribe() { return false; }

void Watcher::collect(Burst&) {}

#endif

}  // namespace tk::os
