#include "tk/os/watcher.hpp"

#include <algorithm>
#include <utility>

#include "tk/os/clock.hpp"

namespace tk::os {
namespace {

constexpr std::chrono::milliseconds quiet_time{60};
constexpr std::chrono::milliseconds longest_burst{2000};
constexpr std::chrono::milliseconds polling_interval{500};

}  // namespace

std::optional<Burst> Watcher::wait(std::optional<std::chrono::milliseconds> patience,
                                   const Responder& responder) {
  const Stopwatch stopwatch;
  constexpr auto never = std::chrono::nanoseconds::max();
  std::chrono::nanoseconds deadline = never;
  if (patience) deadline = *patience;
  if (!events_.is_subscribed(path_)) deadline = polling_interval;
  std::optional<std::chrono::nanoseconds> began;
  Burst burst;
  Burst untold;
  while (stopwatch.elapsed() < deadline) {
    sleeper_.sleep(
        {events_.descriptor(), responder.listener != nullptr ? responder.listener->descriptor() : -1},
        deadline != never ? std::optional(deadline - stopwatch.elapsed()) : std::nullopt);
    if (Sleeper::told_to_stop()) return std::nullopt;
    // The caller first: all that it did before it called is then in the queue.
    const File caller = responder.listener != nullptr ? responder.listener->accept() : File();
    const Burst latest = events_.drain()[path_];
    if (!latest.empty()) {
      if (!began) began = stopwatch.elapsed();
      // Each change puts the end off, but not for ever.
      deadline = std::min(stopwatch.elapsed() + quiet_time, *began + longest_burst);
      burst.add(latest);
      untold.add(latest);
    }
    if (caller) Listener::tell(caller, responder.answer(std::exchange(untold, {})));
  }
  if (burst.empty() || !events_.is_subscribed(path_)) burst.everything = true;
  if (burst.everything) events_.watch({path_});
  return burst;
}

}  // namespace tk::os
