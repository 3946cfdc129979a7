#pragma once

#include <csignal>
#include <functional>
#include <optional>
#include <string>

#include "tk/os/directory_events.hpp"

namespace tk::os {

/// Reports changes in one directory: by inotify on Linux, by polling where that is not to be had.
/// The directory need not exist, and may be removed and made again.
///
/// While one exists, SIGINT, SIGTERM and SIGHUP end `wait` instead of the process.
class Watcher {
 public:
  using Burst = os::Burst;
  using Method = DirectoryEvents::Method;

  explicit Watcher(std::string path, Method method = Method::best);
  Watcher(const Watcher&) = delete;
  Watcher& operator=(const Watcher&) = delete;
  ~Watcher();

  /// Sleeps until something has changed and then gone quiet. Nothing once we are told to stop.
  /// After `patience` without a change, it says that anything may have.
  std::optional<Burst> wait(std::optional<std::chrono::milliseconds> patience = std::nullopt);

  /// Runs something that may block for ever, such as a write to a full pipe. A signal meanwhile
  /// ends the process on the spot, with exit code 0.
  static void stoppably(const std::function<void()>& action);

  /// Whether one of the signals is waiting to end `wait`.
  static bool told_to_stop();

 private:
  /// True if there are events; false after `timeout` or a signal.
  bool sleep(std::optional<std::chrono::milliseconds> timeout);

  DirectoryEvents events_;
  sigset_t earlier_mask_{};
};

}  // namespace tk::os
