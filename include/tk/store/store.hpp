#pragma once

#include <functional>
#include <optional>
#include <string>

#include "tk/os/directory_events.hpp"
#include "tk/store/refresher.hpp"

namespace tk::store {

class Transaction;

/// A ticket directory and its cache. Files are read through `query` and changed through
/// `transact`; nothing else needs to know that there is a cache.
class Store {
 public:
  /// The directory need not exist. It is made by the first transaction that writes.
  Store(std::string path, Options options, Observer& observer);
  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;
  ~Store() = default;

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] bool exists() { return options_.source ? *options_.source != nullptr : has_directory(); }

  /// Returns `ask(snapshot)`. It never waits, and needs no write access.
  ///
  /// If `ask` runs into damage, the cache is rebuilt and `ask` is called again, so it must not
  /// print. Rows it returns are sound, and last until the next transaction or `close`.
  template <typename Ask>
  auto query(Need need, const Ask& ask) {
    if (!has_directory()) return ask(fixed());
    std::optional<decltype(ask(fixed()))> answer;
    refresher_->with_snapshot(need, [&] { answer.emplace(ask(refresher_->snapshot())); });
    return std::move(*answer);
  }
  /// Does what a query would do before it asks, and returns what it would see.
  const Snapshot& prepare(Need need) {
    return *query(need, [](const Snapshot& snapshot) { return &snapshot; });
  }
  /// Calls `attempt`, which makes queries and says whether it found anything. If an edit in place may have
  /// misled it, it is called once more.
  void search(Need need, const std::function<bool()>& attempt);

  /// Runs `body` under the lock, then writes what it staged: tickets first, the cache second.
  /// If it throws, no ticket changes. It may be called twice, so its effects must be repeatable.
  void transact(const std::function<void(Transaction&)>& body);

  /// The ticket that `typed` means, if any. Throws if it could mean several.
  std::optional<ticket::Id> match(std::string_view typed, Purpose purpose = {}) {
    return query(Need::names, [&](const Snapshot& snapshot) { return snapshot.match(typed, purpose); });
  }
  /// The error for an ID that means none.
  Error unknown(std::string_view typed, std::string_view what = "ticket") {
    return query(Need::names, [&](const Snapshot& snapshot) { return snapshot.unknown(typed, what); });
  }
  /// Reads the file of that ticket, valid or not, and mends its entry. Throws if there is none.
  TicketFile read(std::string_view typed, Purpose purpose = {});
  /// The file of just this name, which need not exist.
  TicketFile read_file(const ticket::Id& id);

  /// Shows `visitor` every valid ticket outside the archive, on several threads and perhaps twice. That same
  /// pass makes the snapshot exact.
  void read_all(const FileVisitor& visitor);

  /// Brings the entries of these files up to date. False if it had no patience for the lock.
  bool mend(std::span<const std::string> ids, Refresher::Patience patience = Refresher::Patience::wait);
  /// Sweeps, and waits for the lock if there is something to save.
  void verify();
  /// Builds the cache from nothing. Throws if it cannot be saved.
  void rebuild();
  /// Lets go of the directory and the cache. The next use opens them afresh.
  void close();
  /// From now on the tickets are those of `source`, and cannot be changed; or with none the directory's
  /// again. Rows become invalid.
  void show(std::optional<std::shared_ptr<const Source>> source);
  /// See `Source::unmerged`.
  [[nodiscard]] const UnmergedWork* unmerged(std::string_view id) const {
    return options_.source && *options_.source ? (*options_.source)->unmerged(id) : nullptr;
  }

  [[nodiscard]] const Effort& effort() const { return effort_; }
  [[nodiscard]] const ticket::Vocabulary& vocabulary() const { return options_.vocabulary; }
  /// The directory must exist.
  [[nodiscard]] const TicketFiles& files() const { return *files_; }

 private:
  bool has_directory();
  void open(os::Directory directory);
  const Snapshot& fixed();

  std::string path_;
  Options options_;
  Observer& observer_;
  Effort effort_;
  /// Both are there once the directory has been found.
  std::optional<TicketFiles> files_;
  std::optional<Refresher> refresher_;
  /// What queries see without one.
  Source nothing_;
  std::optional<Snapshot> fixed_;
};

/// The tickets that a burst names.
std::vector<std::string> ids_in(const os::Burst& burst);

}  // namespace tk::store
