#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tk/store/publish.hpp"
#include "tk/store/store.hpp"
#include "tk/ticket/editor.hpp"

namespace tk::store {

/// A ticket that a transaction was about, as it left it.
struct Affected {
  ticket::Id id;
  /// Of a deleted ticket, what it was. Nothing if it is invalid.
  std::optional<ticket::Summary> summary;
  bool deleted = false;
  bool archived = false;
};

/// Reads and changes tickets under the store's lock.
///
/// Tickets come from their files, never from the cache, and show the changes staged so far.
/// Nothing is written until the body given to `Store::transact` returns.
class Transaction {
 public:
  /// With no `refresher` there is no directory yet, and this is a rehearsal.
  Transaction(Store& store, Refresher* refresher) : store_(store), refresher_(refresher) {}
  /// Calls `body`, and writes what it staged unless it throws. The lock must be held.
  static void run(Store& store, Refresher& refresher, const std::function<void(Transaction&)>& body);

  /// The ticket that a typed ID means, if any. Throws if it could mean several.
  std::optional<ticket::Id> match(std::string_view typed, Purpose purpose = for_writing);
  /// The same, but with `<what> not found` for none.
  ticket::Id resolve(std::string_view typed, std::string_view what = "ticket");
  /// The same for a later one in a list that begins with `first`.
  ticket::Id resolve_after(std::string_view first, std::string_view typed);
  std::vector<ticket::Id> resolve_all(const std::vector<std::string>& typed);

  /// The ticket, valid or not, that a reference names: see `Snapshot::follow`.
  std::optional<ticket::Id> follow(std::string_view reference);
  bool exists(std::string_view reference) { return follow(reference).has_value(); }
  /// Those of these references that lead to `id`.
  std::vector<std::string> leading_to(const ticket::Id& id, std::vector<std::string> references);
  /// Whether anything at all has this ticket's file name, here or in the archive.
  bool is_taken(const ticket::Id& id);
  /// The ticket that a reference names, or null if it is missing or invalid. Valid until it is changed.
  const ticket::Summary* find(std::string_view reference);
  /// Throws if the ticket is missing or invalid.
  const ticket::Summary& get(const ticket::Id& id);
  /// The file as it stands, valid or not.
  const std::string& bytes(const ticket::Id& id);

  /// The valid tickets whose files name `target`. They are found through the cache, so one that
  /// came to name it by an edit in place is found only if `freshness` sees such edits.
  std::vector<ticket::Id> referrers(Relation relation, const ticket::Id& target, Freshness freshness);

  /// `Store::query`, with every file read so far taken into account, but no staged change.
  template <typename Ask>
  auto query(Freshness freshness, const Ask& ask) {
    share_readings();
    return store_.query(freshness, ask);
  }

  /// Stages what `change` does to a ticket, which it may mend. Throws, staging nothing, if the result
  /// would be invalid or newly over a cache limit.
  void edit(const ticket::Id& id, const std::function<void(ticket::Editor&)>& change);

  enum class Limits : std::uint8_t { enforce, waive };
  void create(const ticket::Id& id, std::string bytes, Limits limits = Limits::enforce);
  void remove(const ticket::Id& id);
  /// Moves a ticket into the archive, or out of it.
  void set_archived(const ticket::Id& id, bool archived);
  bool is_archived(const ticket::Id& id) { return file(id).archived; }
  [[nodiscard]] bool has_changes() const { return !staged_.empty(); }

  /// Counts a ticket as affected, even if it needed no change.
  void mention(const ticket::Id& id) { mentioned_.push_back(id); }
  /// Those that were mentioned, and then any others that were changed.
  std::vector<Affected> affected();

 private:
  struct File {
    /// As it was read, with `parsed` following the staged changes.
    Reading reading;
    std::string bytes;
    /// Where it was found.
    Shelf shelf = Shelf::none;
    bool rewritten = false;
    bool archived = false;
    bool staged = false;
    /// What it was before it was removed.
    std::optional<ticket::Summary> removed;
  };

  Error not_found_with_hint(std::string_view typed, std::string_view what);
  File& file(const ticket::Id& id);
  void mend(const ticket::Id& id, const std::function<void(ticket::Editor&)>& change);
  ticket::Parsed validated(const ticket::Id& id, std::string_view bytes) const;
  void stage(const ticket::Id& id, std::optional<ticket::Parsed> parsed, std::string bytes);
  void share_readings();
  void commit();
  void abandon();

  Store& store_;
  Refresher* refresher_;
  std::map<ticket::Id, File> files_;
  /// In the order they were first changed, which is the order they are written in.
  std::vector<ticket::Id> staged_;
  std::vector<ticket::Id> mentioned_;
  Findings unshared_;
};

}  // namespace tk::store
