#include "tk/store/stamp_keeper.hpp"

#include <algorithm>

#include "tk/os/clock.hpp"

namespace tk::store {

bool StampKeeper::adopt(const os::Directory& directory, const cache::Seal& seal) {
  recorded_ = seal.directory;
  stamp_ = directory.stamp();
  proven_ = seal.proven && stamp_ == recorded_;
  return proven_;
}

void StampKeeper::begin_scan(const os::Directory& directory) { proven_ = settle(directory); }

void StampKeeper::change(const os::Directory& directory, const std::function<void()>& action) {
  const bool was_proven = proven_ && directory.stamp() == stamp_;
  proven_ = false;
  action();
  proven_ = settle(directory) && was_proven;
}

// A change in the same clock tick as the last one leaves the stamp as it is. So the mtime is set
// back: any change sets mtime and ctime alike, and must then show.
bool StampKeeper::settle(const os::Directory& directory) {
  const os::Instant clock = os::file_clock();
  const os::Stamp before = directory.stamp();
  os::Instant earliest = std::min({before.mtime, before.ctime, clock});
  // Twice in one tick would arrive at the recorded stamp again, and pass an old cache off as fresh.
  if (recorded_.ctime >= before.ctime) earliest = std::min(earliest, recorded_.mtime);
  const bool permitted = directory.set_mtime(earliest - std::chrono::nanoseconds(1));
  stamp_ = permitted ? directory.stamp() : before;
  if (permitted && stamp_.mtime < earliest) return true;
  return stamp_ == before && !os::is_recent(stamp_, clock);
}

}  // namespace tk::store
