#pragma once

#include <functional>
#include <optional>
#include <string>

#include "tk/store/cache_file.hpp"
#include "tk/store/snapshot.hpp"

namespace tk::store {

class Transaction;

/// How much a query needs to be sure of. Any change to the directory itself is always seen.
enum class Freshness : std::uint8_t {
  names,  ///< No more than that.
  usual,  ///< Edits in place too, if `--verify` or `verify_after` says so.
  exact,  ///< Edits in place too.
};

enum class CacheUse : std::uint8_t { trust, verify, bypass };

struct Options {
  ticket::Vocabulary vocabulary{};
  CacheUse cache_use = CacheUse::trust;
  /// How old the last sweep may be, in a directory of such tickets. Nothing for any age.
  std::function<std::optional<std::chrono::seconds>(const cache::Census&)> verify_after{};
  /// Called under the lock when our own `.gitignore` may not be there to hide the cache.
  std::function<void()> hide_from_git{};
};

/// The most that was done to get an answer, for `TK_TRACE`.
enum class Route : std::uint8_t { none, warm, reconcile, cold, bypass };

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
  [[nodiscard]] std::string path_of(std::string_view id) const;
  [[nodiscard]] bool exists();

  /// Returns `ask(snapshot)`. It never waits, and needs no write access.
  ///
  /// If `ask` runs into damage, the cache is rebuilt and `ask` is called again, so it must not
  /// print. Rows it returns are sound, and last until the next transaction or `close`.
  template <typename Ask>
  auto query(Freshness freshness, const Ask& ask) {
    std::optional<decltype(ask(snapshot_))> answer;
    with_snapshot(freshness, [&] { answer.emplace(ask(std::as_const(snapshot_))); });
    return std::move(*answer);
  }

  /// For an answer that came out empty: whether a query with `Freshness::exact` is called for.
  [[nodiscard]] bool doubts_empty_answer() const;

  /// Runs `body` under the lock, then writes what it staged: tickets first, the cache second.
  /// If it throws, no ticket changes. It may be called twice, so its effects must be repeatable.
  void transact(const std::function<void(Transaction&)>& body);

  struct File {
    ticket::Id id;
    std::string bytes;
    Reading reading;
    bool archived = false;
  };
  /// Reads the file of the ticket that `typed` means, valid or not, and mends its entry.
  File read(std::string_view typed, Purpose purpose = {});
  /// The file of just this name, here or else in the archive. It need not exist.
  File read_file(const ticket::Id& id);
  /// Only mends the entry, if there is such a ticket.
  void look_at(std::string_view typed);

  /// Calls `use(position, bytes)`, on several threads, for each of these tickets that is still there.
  void read_each(std::span<const Row> rows, const std::function<void(std::size_t, std::string_view)>& use);

  /// Those of `rows` for which `holds(row, bytes)`, which is called on several threads.
  std::vector<Row> rows_where(std::span<const Row> rows,
                              const std::function<bool(const Row&, std::string_view)>& holds);

  /// Brings the entries of these files up to date, waiting for the lock.
  void mend(std::span<const std::string_view> ids);
  /// Sweeps, and waits for the lock if there is something to save.
  void verify();
  /// Builds the cache from nothing. Throws if it cannot be saved.
  void rebuild();
  /// Lets go of the directory and the cache. The next use opens them afresh.
  void close();

  [[nodiscard]] Route route() const { return route_; }
  [[nodiscard]] const Work& work() const { return work_; }
  /// The directory must exist.
  [[nodiscard]] const TicketFiles& files() const { return *files_; }

 private:
  friend class Transaction;

  /// How far the snapshot has been brought.
  enum class Phase : std::uint8_t { unloaded, stale, fresh, complete, swept };

  void with_snapshot(Freshness freshness, const std::function<void()>& use);
  void with_lock(const std::function<void()>& use);
  void adopt(std::optional<Workspace> workspace);
  void refresh(Freshness freshness);
  void load();
  void start_over();
  void report_unusable_cache(const Error& error);
  void sweep_directory();
  void absorb(Findings findings);
  [[nodiscard]] std::optional<std::chrono::seconds> verify_after() const;
  [[nodiscard]] bool wants_sweep(Freshness freshness) const;
  [[nodiscard]] bool needs_saving() const;
  void save();
  void save_if_free();
  void save_after_write(Findings written);

  std::string path_;
  Options options_;
  Observer& observer_;
  Work work_;
  Route route_ = Route::none;
  bool reported_cache_ = false;

  std::optional<TicketFiles> files_;
  std::optional<Workspace> workspace_;
  /// The lock belongs to a transaction, which saves once at its end.
  bool writing_ = false;
  CacheFile cache_file_;
  StampKeeper keeper_;
  Snapshot snapshot_;
  Phase phase_ = Phase::unloaded;
  bool has_cache_ = false;
  os::Instant swept_at_;
};

}  // namespace tk::store
