#include "tk/store/monitor.hpp"

#include <set>

#include "tk/os/path.hpp"
#include "tk/os/threads.hpp"

namespace tk::store {
namespace {

std::uint64_t listing_hash(const Reading& reading) {
  if (!reading.parsed) return 0;
  const ticket::Summary& summary = reading.parsed->summary;
  return cache::checksum(cache::make_record(summary) +
                         text_of("{} {} {}", summary.status.word, summary.type, int{summary.priority}));
}

// Our own files change with every update, and must not set off the next one.
bool is_only_ours(const os::Burst& burst) {
  return !burst.everything &&
         std::all_of(burst.names.begin(), burst.names.end(),
                     [](const std::string& name) { return name.starts_with(cache_name); });
}

}  // namespace

bool Monitor::put_off(Store& store, const os::Burst& burst) {
  if (put_off_.empty()) since_put_off_ = {};
  if (burst.everything || (put_off_.empty() && is_only_ours(burst))) return false;
  if (since_put_off_.elapsed() >= lock_patience || !is_lock_busy(store.path())) return false;
  // Trying the lock was itself an event, which brings the next try.
  put_off_.add(burst);
  if (!is_only_ours(burst)) unsaved_.add(burst);
  return true;
}

std::vector<Event> Monitor::update(Store& store, os::Burst burst) {
  burst.add(std::exchange(put_off_, {}));
  const std::vector<std::string> ids = ids_in(burst);
  std::vector<Event> events;
  unsaved_ = {};
  try {
    const bool cache_lost =
        burst.names.contains(cache_name) && !os::status_of_path(os::join_path(store.path(), cache_name));
    if (is_only_ours(burst) && !cache_lost) return events;
    update_cache(store, burst.everything || !last_fault_.empty(), ids);
    events = compare(store, burst.everything ? suspects(store) : ids);
  } catch (const Error& error) {
    observer_.warn(error);  // The directory may be half removed. Its next change brings another try.
  }
  store.close();
  return events;
}

std::vector<Event> Monitor::observe(Store& store, const os::Burst& burst) {
  std::vector<Event> events;
  try {
    events = compare(store, burst.everything ? suspects(store) : ids_in(burst));
  } catch (const Error& error) {
    observer_.warn(error);
  }
  store.close();
  return events;
}

WatcherReport Monitor::vouch(const os::Burst& changes, const std::function<Store&()>& open_store) {
  if (!is_only_ours(changes)) unsaved_.add(changes);
  if (unsaved_.everything || !last_fault_.empty()) return {{}, true};
  if (unsaved_.empty()) return {};
  const std::vector<std::string> ids = ids_in(unsaved_);
  try {
    Store& store = open_store();
    if (store.mend(ids, Refresher::Patience::none)) unsaved_ = {};
    store.close();
  } catch (const Error&) {
    return {ids};  // The next update will say what is wrong.
  }
  return {ids_in(unsaved_)};
}

void Monitor::update_cache(Store& store, bool everything, const std::vector<std::string>& ids) {
  try {
    if (everything) {
      store.verify();
    } else if (!ids.empty()) {
      store.mend(ids);
    } else {
      // The stamp has moved, and the next reader should not have to reconcile.
      store.prepare(Need::names);
    }
    last_fault_.clear();
  } catch (const Error& error) {
    // Events can be told even in a directory that we may not write to.
    if (last_fault_ != error.what()) observer_.warn(error);
    last_fault_ = error.what();
  }
}

// The files that are new or gone, or that our memory cannot vouch for.
std::vector<std::string> Monitor::suspects(Store& store) {
  store.prepare(Need::certainty);
  return store.query(Need::names, [&](const Snapshot& snapshot) {
    std::set<std::string> ids;
    for (const std::string_view id : snapshot.ids(Scope::live)) {
      const auto memory = known_.find(id);
      const auto row = snapshot.find(id);
      // The entry is exact by now, so one that fits our last look shows that the file has not changed since.
      if (memory == known_.end() || memory->second.racy || !row || !row->is_valid() ||
          !row->entry->vouches_for(memory->second.status))
        ids.emplace(id);
    }
    for (const auto& [id, memory] : known_) {
      if (!snapshot.has(id)) ids.insert(id);
    }
    return std::vector<std::string>(ids.begin(), ids.end());
  });
}

std::vector<Event> Monitor::compare(Store& store, const std::vector<std::string>& ids) {
  std::vector<std::optional<LastSeen>> found(ids.size());
  std::vector<std::unique_ptr<Error>> faults(ids.size());
  os::for_each_index(store.exists() ? ids.size() : 0, 64, [&](std::size_t at, std::size_t) {
    std::string bytes;
    const Reading reading = store.files().read(ids[at], TicketFiles::Extent::whole, bytes);
    if (reading.exists())
      found[at] = {listing_hash(reading), cache::checksum(bytes), reading.status, reading.racy};
    if (reading.fault) faults[at] = std::make_unique<Error>(*reading.fault);
  });
  std::vector<Event> events;
  for (std::size_t at = 0; at < ids.size(); ++at) {
    const auto before = known_.find(ids[at]);
    const bool was_there = before != known_.end();
    const std::optional<LastSeen>& now = found[at];
    if (!now) {
      if (was_there) events.push_back({Event::Kind::deleted, known_.extract(before).key()});
      continue;
    }
    if (!was_there || before->second.content != now->content || before->second.listing != now->listing) {
      const Event::Kind change =
          was_there && before->second.listing == now->listing ? Event::Kind::content : Event::Kind::meta;
      events.push_back({was_there ? change : Event::Kind::created, ids[at]});
      if (faults[at]) observer_.warn(*faults[at]);
    }
    known_[ids[at]] = *now;
  }
  return events;
}

}  // namespace tk::store
