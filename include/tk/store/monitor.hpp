#pragma once

#include <map>
#include <string>
#include <vector>

#include "tk/os/clock.hpp"
#include "tk/os/watcher.hpp"
#include "tk/store/store.hpp"
#include "tk/store/watcher_report.hpp"

namespace tk::store {

struct Event {
  enum class Kind : std::uint8_t {
    created,
    deleted,
    meta,     ///< A listing would change.
    content,  ///< The file changed, but no listing would.
  };
  static constexpr std::array<std::string_view, 4> kind_names{"created", "deleted", "meta", "content"};

  Kind kind;
  std::string id;

  bool operator==(const Event&) const = default;
};

/// Keeps the cache exact as files change, and says what changed.
///
/// It compares files with its own memory of them, because other commands update the cache too.
/// Between updates it leaves the store closed.
class Monitor {
 public:
  explicit Monitor(Observer& observer) : observer_(observer) {}

  /// The events of one burst, by ID. The cache is up to date when this returns.
  /// It starts out knowing no ticket.
  std::vector<Event> update(Store& store, os::Burst burst);
  /// The same events, with no care for the cache.
  std::vector<Event> observe(Store& store, const os::Burst& burst);

  /// If `update` would have to wait for the lock, during which no reader would be answered, keeps the
  /// burst for a later one and returns true. It does so for 30 s at most.
  bool put_off(Store& store, const os::Burst& burst);
  /// Between updates, given the changes that it has not yet been given: brings the cache up to date if
  /// that needs no waiting, and says what is left. `open_store` is called only if there is work to do.
  WatcherReport vouch(const os::Burst& changes, const std::function<Store&()>& open_store);
  /// The cache has not been brought up to date, so `update` should be called again before long.
  [[nodiscard]] bool is_behind() const { return !last_fault_.empty() || !put_off_.empty(); }

 private:
  struct LastSeen {
    std::uint64_t listing = 0;
    std::uint64_t content = 0;
    os::FileStatus status;
    bool racy = false;
  };

  void update_cache(Store& store, bool everything, const std::vector<std::string>& ids);
  std::vector<std::string> suspects(Store& store);
  std::vector<Event> compare(Store& store, const std::vector<std::string>& ids);
  Observer& observer_;
  std::map<std::string, LastSeen, std::less<>> known_;
  std::string last_fault_;
  /// The changes since the last update that the cache may lack.
  os::Burst unsaved_;
  os::Burst put_off_;
  os::Stopwatch since_put_off_;
};

}  // namespace tk::store
