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

/// What the kernel says of some directories, through one instance of inotify. A directory need not exist, and
/// may be removed and made again.
class DirectoryEvents {
 public:
  /// With `polling`, as on other systems than Linux, there are never any events.
  enum class Method : std::uint8_t { best, polling };
  explicit DirectoryEvents(Method method);

  /// From now on, watches just these absolute paths. Call it again after a burst that says `everything`.
  void watch(const std::set<std::string>& paths);

  /// Readable when there are events; -1 if there never will be.
  [[nodiscard]] int descriptor() const { return events_.descriptor(); }
  /// If not, its changes could go unseen, and the caller must look for them from time to time.
  [[nodiscard]] bool is_subscribed(const std::string& path) const { return subscribed_.contains(path); }
  /// Whether every change is told. On a network file system, those made elsewhere are not.
  [[nodiscard]] bool is_complete(const std::string& path) const;

  /// By path, all that the kernel has queued. It does not wait.
  std::map<std::string, Burst> drain();

 private:
  /// What one of the kernel's watches is for.
  struct Use {
    std::string path;
    /// For a folder above that path, the name in it that leads there. Otherwise empty.
    std::string name;
  };

  /// Watches a directory, and every folder above it that we may read.
  bool subscribe(const std::string& path);

  File events_;
  std::multimap<int, Use> uses_;
  std::set<std::string> subscribed_;
};

}  // namespace tk::os
