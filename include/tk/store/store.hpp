#pragma once

#include <atomic>
#include <functional>
#include <optional>
#include <string>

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
  [[nodiscard]] std::string path_of(std::string_view id) const;
  [[nodiscard]] bool exists();

  /// Returns `ask(snapshot)`. It never waits, and needs no write access.
  ///
  /// If `ask` runs into damage, the cache is rebuilt and `ask` is called again, so it must not
  /// print. Rows it returns are sound, and last until the next transaction or `close`.
  template <typename Ask>
  auto query(Freshness freshness, const Ask& ask) {
    if (!exists()) return ask(std::as_const(nothing_));
    std::optional<decltype(ask(nothing_))> answer;
    refresher_->with_snapshot(freshness, [&] { answer.emplace(ask(refresher_->snapshot())); });
    return std::move(*answer);
  }

  /// For an answer that came out empty: whether a query with `Freshness::exact` is called for.
  [[nodiscard]] bool doubts_empty_answer(Freshness asked) const {
    return refresher_ && refresher_->doubts_empty_answer(asked);
  }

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

  /// Whether `read_each` has met a file that was changed after its row was made.
  [[nodiscard]] bool has_met_an_edit() const { return met_an_edit_; }

  /// Shows `look` every valid ticket outside the archive, on several threads and perhaps twice. That same
  /// pass makes the snapshot exact.
  void read_all(const Look& look);

  /// Those of `rows` for which `holds(row, bytes)`, which is called on several threads.
  std::vector<Row> rows_where(std::span<const Row> rows,
                              const std::function<bool(const Row&, std::string_view)>& holds);

  /// Brings the entries of these files up to date. False if it had no patience for the lock.
  bool mend(std::span<const std::string_view> ids, Refresher::Patience patience = Refresher::Patience::wait);
  /// Sweeps, and waits for the lock if there is something to save.
  void verify();
  /// Builds the cache from nothing. Throws if it cannot be saved.
  void rebuild();
  /// Lets go of the directory and the cache. The next use opens them afresh.
  void close();

  [[nodiscard]] const Effort& effort() const { return effort_; }
  [[nodiscard]] const ticket::Vocabulary& vocabulary() const { return options_.vocabulary; }
  /// The directory must exist.
  [[nodiscard]] const TicketFiles& files() const { return *files_; }

 private:
  void open(os::Directory directory);

  std::string path_;
  Options options_;
  Observer& observer_;
  Effort effort_;
  std::atomic<bool> met_an_edit_ = false;
  /// Both are there once the directory has been found.
  std::optional<TicketFiles> files_;
  std::optional<Refresher> refresher_;
  /// What queries see until then.
  Snapshot nothing_;
};

}  // namespace tk::store
