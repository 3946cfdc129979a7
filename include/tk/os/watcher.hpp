#pragma once

#include <functional>
#include <optional>
#include <string>

#include "tk/os/directory_events.hpp"
#include "tk/os/sleeper.hpp"
#include "tk/os/socket.hpp"

namespace tk::os {

struct Responder {
  const Listener* listener = nullptr;
  /// Gets every change up to the moment of the call that it has not been given during this wait.
  std::function<std::string(const Burst&)> answer{};
};

/// Reports changes in one directory: by inotify on Linux, by polling where that is not to be had.
/// The directory need not exist, and may be removed and made again.
class Watcher {
 public:
  using Method = DirectoryEvents::Method;

  explicit Watcher(std::string path, Method method = Method::best) : events_(std::move(path), method) {}

  /// Sleeps until something has changed and then gone quiet. Nothing once we are told to stop.
  /// After `patience` without a change, it says that anything may have.
  /// Meanwhile, whoever calls at `responder` is told what it answers.
  std::optional<Burst> wait(std::optional<std::chrono::milliseconds> patience = std::nullopt,
                            const Responder& responder = {});

  [[nodiscard]] const DirectoryEvents& events() const { return events_; }

 private:
  Sleeper sleeper_;
  DirectoryEvents events_;
};

}  // namespace tk::os
