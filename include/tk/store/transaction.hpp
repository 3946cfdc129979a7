#pragma once

#include <map>
#include <set>

#include "tk/store/publish.hpp"
#include "tk/store/store.hpp"
#include "tk/ticket/editing/editor.hpp"

namespace tk::store {

/// A ticket that a transaction was about, as it left it or as it was before it was deleted.
struct Affected {
  cache::OwnedRow row;
  /// Its file afterwards and before. Each is in no folder, and empty, if there was none.
  Folder folder;
  std::string bytes;
  cache::OwnedRow row_before;
  Folder folder_before;
  std::string bytes_before;

  [[nodiscard]] bool is_deleted() const { return folder == Folder::none; }
  [[nodiscard]] bool is_changed() const { return folder != folder_before || bytes != bytes_before; }
};
inline Folder folder_of(const TicketFile& file) {
  if (!file.exists()) return Folder::none;
  return file.row.is_archived() ? Folder::archive : Folder::live;
}

/// Reads and changes tickets under the store's lock.
///
/// Tickets come from their files, never from the cache, and show the changes staged so far. The cache only
/// says which files to read, so a reference typed in place is found only where a query would see it.
/// Rows last as long as the transaction. Nothing is written until the body given to `Store::transact`
/// returns.
class Transaction final : public Tickets {
 public:
  /// With no `refresher` there is no directory yet, and this is a rehearsal.
  Transaction(Store& store, Refresher* refresher) : store_(store), refresher_(refresher) {}
  /// Calls `body`, and writes what it staged unless it throws. The lock must be held.
  static void run(Store& store, Refresher& refresher, const std::function<void(Transaction&)>& body);

  [[nodiscard]] std::optional<Row> find(std::string_view reference) const override;
  [[nodiscard]] std::vector<Row> referrers(Relation relation, std::string_view id,
                                           Scope scope) const override;
  /// Reads no file: rows that are not staged are the cache's.
  [[nodiscard]] std::vector<Row> scan(const Filter& filter, std::size_t limit) const override;
  void bytes(std::span<const Row> rows, const UseBytes& use) const override;
  [[nodiscard]] std::optional<ticket::Id> match(std::string_view typed, Purpose purpose) const override;

  /// The ticket that a typed ID means to a command that writes. Throws `<what> not found` for none.
  [[nodiscard]] ticket::Id resolve(std::string_view typed, std::string_view what = "ticket",
                                   Purpose purpose = for_writing) const;
  [[nodiscard]] std::vector<ticket::Id> resolve_all(const std::vector<std::string>& typed) const;

  /// The file as it stands, valid or not.
  [[nodiscard]] const TicketFile& read(const ticket::Id& id) const { return file(id).now; }
  /// Throws if the ticket is missing or invalid.
  [[nodiscard]] Row get(const ticket::Id& id) const;
  /// Whether anything at all has this ticket's file name, here or in the archive.
  [[nodiscard]] bool is_taken(const ticket::Id& id) const;

  /// `Store::query`, with every file read so far taken into account, but no staged change.
  template <typename Ask>
  auto query(Need need, const Ask& ask) const {
    share_readings();
    return store_.query(need, ask);
  }

  /// Stages what `change` does to a ticket, which it may mend. Throws, staging nothing, if the result
  /// would be invalid or newly over a cache limit.
  void edit(const ticket::Id& id, const std::function<void(ticket::Editor&)>& change);
  enum class Limits : std::uint8_t { enforce, waive };
  void create(const ticket::Id& id, std::string bytes, Limits limits = Limits::enforce);
  /// Creates a ticket with the permissions of `model`, and in the archive if that is. It may be over a
  /// cache limit only if that is.
  void create_like(const ticket::Id& model, const ticket::Id& id, std::string bytes);
  void remove(const ticket::Id& id);
  /// Stages bytes that a ticket once had, whether or not it is still there.
  void restore(const ticket::Id& id, std::string bytes);
  /// Moves a ticket into the archive, or out of it.
  void set_archived(const ticket::Id& id, bool archived);

  /// A merge leaves files that are no tickets yet, or two for one ID. These two read and stage them as files,
  /// each in its own folder, and are not to be mixed with the calls above. With no `bytes`, the file is
  /// removed.
  [[nodiscard]] const TicketFile& read_file(Folder folder, const ticket::Id& id) const;
  void put_file(Folder folder, const ticket::Id& id, std::optional<std::string> bytes);

  /// Calls `step`. If that throws, whatever it staged is dropped, and the transaction can go on.
  void all_or_nothing(const std::function<void()>& step);
  /// The same, but what it staged is dropped in any case.
  void rehearse(const std::function<void()>& step);

  [[nodiscard]] bool has_changes() const { return !staged_.empty() || !file_writes_.empty(); }
  /// Counts a ticket as affected, even if it needed no change.
  void mention(const ticket::Id& id) { mentioned_.push_back(id); }
  /// Those that were mentioned, and then any others that were changed.
  [[nodiscard]] std::vector<Affected> affected() const;

 private:
  struct File {
    TicketFile now;
    /// Where it was found.
    Folder folder = Folder::none;
    bool rewritten = false;
    bool staged = false;
  };

  [[nodiscard]] File& file(const ticket::Id& id) const;
  [[nodiscard]] bool has_file(const ticket::Id& id, Folder folder) const;
  [[nodiscard]] ticket::Parsed validated(const ticket::Id& id, std::string_view bytes) const;
  File& stage(const ticket::Id& id);
  void rewrite(const ticket::Id& id, ticket::Parsed parsed, std::string bytes);
  void undo_down_to(std::size_t count);
  void share_readings() const;
  void commit();
  void save_readings();

  Store& store_;
  Refresher* refresher_;
  mutable std::map<ticket::Id, File> files_;
  /// In the order they were first changed, which is the order they are written in.
  std::vector<ticket::Id> staged_;
  /// Those of them whose references are no longer what the cache says.
  std::set<ticket::Id> relinked_;
  std::vector<ticket::Id> mentioned_;
  /// Each file as it was before each change. These keep the rows that were handed out, too.
  std::vector<std::pair<ticket::Id, File>> earlier_;
  mutable std::vector<cache::OwnedRow> kept_rows_;
  mutable Readings unshared_;
  mutable std::map<std::pair<Folder, ticket::Id>, TicketFile> plain_files_;
  std::vector<Write> file_writes_;
};

}  // namespace tk::store
