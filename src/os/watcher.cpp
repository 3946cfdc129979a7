#include "tk/os/watcher.hpp"

#include <sys/select.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "tk/os/clock.hpp"
#include "tk/os/error.hpp"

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

Watcher::Watcher(std::string path, Method method) : events_(std::move(path), method) {
  // The signals stay blocked except inside pselect, so none can slip in between a check and a sleep.
  mask_stop_signals(SIG_BLOCK, &earlier_mask_);
  stop_requested = 0;
  for (const int signal : stop_signals) {
    const auto earlier = std::signal(signal, on_stop_signal);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): inside the macro
    if (signal == SIGHUP && earlier == SIG_IGN) std::signal(signal, earlier);  // Under nohup.
  }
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

std::optional<Burst> Watcher::wait(std::optional<std::chrono::milliseconds> patience, const Desk& desk) {
  const Stopwatch stopwatch;
  std::optional<std::chrono::nanoseconds> deadline = events_.is_subscribed() ? patience : polling_interval;
  std::optional<std::chrono::nanoseconds> began;
  Burst burst;
  Burst untold;
  while (!deadline || stopwatch.elapsed() < *deadline) {
    sleep(deadline ? std::optional(*deadline - stopwatch.elapsed()) : std::nullopt, desk.listener);
    if (told_to_stop()) return std::nullopt;
    // The caller first: all that it did before it called is then in the queue.
    const File caller = desk.listener != nullptr ? desk.listener->accept() : File();
    Burst latest;
    events_.drain(latest);
    if (!latest.empty()) {
      if (!began) began = stopwatch.elapsed();
      deadline = std::min(stopwatch.elapsed() + quiet_time, *began + longest_burst);
      burst.add(latest);
      untold.add(latest);
    }
    if (caller) Listener::tell(caller, desk.answer(std::exchange(untold, {})));
  }
  if (burst.empty() || !events_.is_subscribed()) burst.everything = true;
  if (burst.everything) events_.renew();
  return burst;
}

void Watcher::sleep(std::optional<std::chrono::nanoseconds> timeout, const Listener* listener) {
  fd_set readable;
  FD_ZERO(&readable);
  int highest = -1;
  for (const int descriptor : {events_.descriptor(), listener != nullptr ? listener->descriptor() : -1}) {
    if (descriptor >= FD_SETSIZE) throw Error::from_errno(EMFILE, "waiting for changes");
    if (descriptor >= 0) FD_SET(descriptor, &readable);
    highest = std::max(highest, descriptor);
  }
  const auto nanoseconds = std::max<std::int64_t>(timeout.value_or(std::chrono::nanoseconds(0)).count(), 0);
  const timespec limit{nanoseconds / 1'000'000'000, nanoseconds % 1'000'000'000};
  sigset_t open = earlier_mask_;
  for (const int signal : stop_signals) sigdelset(&open, signal);
  ::pselect(highest + 1, &readable, nullptr, nullptr, timeout ? &limit : nullptr, &open);
}

}  // namespace tk::os
