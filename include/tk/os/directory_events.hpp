#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>

#include "tk/os/file.hpp"

namespace tk::os {

/// The changes of some stretch of time.
struct Burst {
  std::set<std::string> names;
  /// Anything may have changed: events were lost, the directory was replaced, or there are no events to be
  /// had.
  bool everything = false;

  [[nodiscard]] bool empty() const { return names.empty() && !everything; }
  void add(const Burst& more) {
    names.insert(more.names.begin(), more.names.end());
    everything = everything || more.everything;
  }
};

/// Whether a file system of this `statfs` type is known to be changed only through this kernel.
bool is_local_file_system(std::uint32_t type);

/// What the kernel says of one directory, through inotify. The directory need not exist, and may be
/// removed and made again.
class DirectoryEvents {
 public:
  /// With `polling`, as on other systems than Linux, there are never any events.
  enum class Method : std::uint8_t { best, polling };

  DirectoryEvents(std::string path, Method method);

  /// Readable when there are events; -1 if there never will be.
  [[nodiscard]] int descriptor() const { return events_.descriptor(); }
  /// If not, changes could go unseen, and the caller must look for them from time to time.
  [[nodiscard]] bool is_subscribed() const { return subscribed_; }
  /// Whether every change is told. On a network file system, those made elsewhere are not.
  [[nodiscard]] bool is_complete() const;
  /// Call this after a burst that says `everything`.
  void renew() { subscribed_ = subscribe(); }
  /// Takes in all that the kernel has queued, without waiting.
  void drain(Burst& burst) {
    while (collect(burst)) {
    }
  }

 private:
  /// Watches the directory, and every folder above it that we may read.
  bool subscribe();
  /// False if there was nothing to read.
  bool collect(Burst& burst);

  std::string path_;
  File events_;
  int directory_watch_ = -1;
  /// For each folder above, the name in it that leads here.
  std::multimap<int, std::string> watches_above_;
  bool subscribed_ = false;
};

}  // namespace tk::os
