#pragma once

#include <csignal>
#include <functional>
#include <optional>
#include <string>

#include "tk/os/directory_events.hpp"
#include "tk/os/socket.hpp"

namespace tk::os {

struct Desk {
  const Listener* listener = nullptr;
  /// Gets every change up to the moment of the call that it has not been given during this wait.
  std::function<std::string(const Burst&)> answer{};
};

/// Reports changes in one directory: by inotify on Linux, by polling where that is not to be had.
/// The directory need not exist, and may be removed and made again.
///
/// While one exists, SIGINT, SIGTERM and SIGHUP end `wait` instead of the process.
class Watcher {
 public:
  using Method = DirectoryEvents::Method;

  explicit Watcher(std::string path, Method method = Method::best);
  Watcher(const Watcher&) = delete;
  Watcher& operator=(const Watcher&) = delete;
  ~Watcher();

  /// Sleeps until something has changed and then gone quiet. Nothing once we are told to stop.
  /// After `patience` without a change, it says that anything may have.
  /// Meanwhile, whoever calls at `desk` is told what it answers.
  std::optional<Burst> wait(std::optional<std::chrono::milliseconds> patience = std::nullopt,
                            const Desk& desk = {});

  [[nodiscard]] const DirectoryEvents& events() const { return events_; }

  /// Runs something that may block for ever, such as a write to a full pipe. A signal meanwhile
  /// ends the process on the spot, with exit code 0.
  static void stoppably(const std::function<void()>& action);

  /// Whether one of the signals is waiting to end `wait`.
  static bool told_to_stop();

 private:
  /// Until there are events or a caller, or a signal, or `timeout` is over.
  void sleep(std::optional<std::chrono::nanoseconds> timeout, const Listener* listener);

  DirectoryEvents events_;
  sigset_t earlier_mask_{};
};

}  // namespace tk::os
