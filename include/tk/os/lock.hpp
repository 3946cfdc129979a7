#pragma once

#include <functional>
#include <optional>
#include <string>

#include "tk/os/directory.hpp"
#include "tk/os/error.hpp"

namespace tk::os {

/// An exclusive flock on a file. The kernel drops it when its holder dies, so it is never stale
/// and the file is never deleted.
class Lock {
 public:
  /// Locks `name`, creating it if need be, or with `.` the directory itself. On a read-only mount, one that
  /// is there will do. Gives up, with no result, after `patience`; zero tries once. `waiting` is called
  /// between tries.
  static std::optional<Lock> acquire(const Directory& directory, const std::string& name,
                                     std::chrono::nanoseconds patience, const std::function<void()>& waiting);
  /// What to tell someone whose patience for the lock at `path` ran out.
  static Error timed_out(const std::string& path, std::chrono::seconds patience);

 private:
  explicit Lock(File file) : file_(std::move(file)) {}

  File file_;
};

}  // namespace tk::os
