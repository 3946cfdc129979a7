#pragma once

#include <functional>
#include <optional>
#include <string>

#include "tk/os/directory.hpp"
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

  /// `path` is absolute.
  explicit Watcher(std::string path, Method method = Method::best) : path_(std::move(path)), events_(method) {
    events_.watch({path_});
  }

  /// Sleeps until something has changed and then gone quiet. Nothing once we are told to stop.
  /// After `patience` without a change, it says that anything may have.
  /// Meanwhile, whoever calls at `responder` is told what it answers.
  std::optional<Burst> wait(std::optional<std::chrono::milliseconds> patience = std::nullopt,
                            const Responder& responder = {});

  /// Whether the directory is there, and every change to it is told.
  [[nodiscard]] bool sees_all() const { return status_of_path(path_) && events_.is_complete(path_); }

 private:
  std::string path_;
  Sleeper sleeper_;
  DirectoryEvents events_;
};

}  // namespace tk::os
