#include "tk/os/watcher.hpp"

#include <sys/select.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "tk/os/clock.hpp"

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

std::optional<Watcher::Burst> Watcher::wait(std::optional<std::chrono::milliseconds> patience) {
  Burst burst;
  while (!burst.everything && burst.names.empty()) {
    const bool woken = sleep(events_.is_subscribed() ? patience : polling_interval);
    burst.everything = !events_.is_subscribed() || !woken;
    if (woken) {
      const Stopwatch stopwatch;
      do {
        events_.drain(burst);
      } while (stopwatch.elapsed() < longest_burst && sleep(quiet_time));
    }
    if (told_to_stop()) return std::nullopt;
  }
  if (burst.everything) events_.renew();
  return burst;
}

bool Watcher::sleep(std::optional<std::chrono::milliseconds> timeout) {
  fd_set readable;
  FD_ZERO(&readable);
  if (events_.descriptor() >= 0) FD_SET(events_.descriptor(), &readable);
  const auto milliseconds = timeout.value_or(std::chrono::milliseconds(0)).count();
  const timespec limit{milliseconds / 1000, milliseconds % 1000 * 1'000'000};
  sigset_t open = earlier_mask_;
  for (const int signal : stop_signals) sigdelset(&open, signal);
  return ::pselect(events_.descriptor() + 1, &readable, nullptr, nullptr, timeout ? &limit : nullptr, &open) >
         0;
}

}  // namespace tk::os
