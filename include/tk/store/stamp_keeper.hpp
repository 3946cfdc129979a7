#pragma once

#include <functional>

#include "tk/cache/index.hpp"
#include "tk/os/directory.hpp"

namespace tk::store {

/// Follows the directory's stamp through our own scans and writes, to know which stamp the
/// snapshot is true for and whether that can be proven to the next process.
class StampKeeper {
 public:
  /// Starts from a cache's seal. True if the directory has not changed since.
  bool adopt(const os::Directory& directory, const cache::Seal& seal);

  /// Call under the lock, before a scan: whatever changes from here on moves the stamp.
  void begin_scan(const os::Directory& directory);

  /// Makes one change of our own to the directory, under the lock. If someone else has changed it
  /// since we last looked, our change would cover their tracks, so the proof is given up.
  void change(const os::Directory& directory, const std::function<void()>& action);

  /// The directory may hold something that the snapshot does not.
  void give_up() { proven_ = false; }

  [[nodiscard]] const os::Stamp& stamp() const { return stamp_; }
  [[nodiscard]] bool is_proven() const { return proven_; }
  /// Call once the stamp is in the cache file.
  void mark_recorded() { recorded_ = stamp_; }

 private:
  bool settle(const os::Directory& directory);

  os::Stamp recorded_;
  os::Stamp stamp_;
  bool proven_ = false;
};

}  // namespace tk::store
