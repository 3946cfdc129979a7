#pragma once

#include <algorithm>
#include <functional>
#include <list>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "tk/cache/change.hpp"
#include "tk/cache/image.hpp"

namespace tk::cache {

/// What the last tail record says about the directory.
struct Seal {
  os::Stamp directory{};
  /// Any change to the directory since the entries were made would have moved that stamp.
  bool proven = false;
  /// When every file was last compared with its entry.
  os::Instant swept_at;
  /// The directory has no Markdown file that the index lacks, which an edit in place could make a ticket.
  bool has_every_name = false;

  bool operator==(const Seal&) const = default;
};

struct Census {
  std::size_t native = 0;
  std::size_t classic = 0;

  [[nodiscard]] std::size_t total() const { return native + classic; }
};

/// The tickets of a directory in file-name order: a cache file's sorted entries, with the changes
/// from its tail and from this process laid over them. Any method may throw `corrupt`.
class Index {
 public:
  /// No tickets.
  Index() = default;
  /// Reads a cache file, which must outlive the index. A torn tail just leaves the seal unproven.
  explicit Index(std::string_view file);

  /// Calls `visit(row)`, until it returns false, for each row whose entry passes `wanted(entry)`.
  /// The records of the others are not touched.
  template <typename Wanted, typename Visit>
  void scan(const Wanted& wanted, const Visit& visit) const {
    std::size_t at = 0;
    const auto scan_until = [&](std::size_t end) {
      while (at < end) {
        const auto entries = image_.entries(at, std::min<std::size_t>(end - at, 64));
        for (const Entry& entry : entries) {
          if (wanted(entry) && !visit(image_.row(entry))) return false;
        }
        at += entries.size();
      }
      return true;
    };
    for (const Change& change : changes_) {
      if (!scan_until(change.position)) return;
      if (change.replaced != Replaced::none) at = std::size_t{change.position} + 1;
      if (change.is_listed() && wanted(*change.row.entry) && !visit(change.row)) return;
    }
    scan_until(image_.count());
  }

  /// The same for the rows of one order, in that order. The cost grows only with the rows that are passed.
  /// The queue starts at the priority `from`.
  void walk(Order order, ticket::Priority from, const std::function<bool(const Entry&)>& wanted,
            const std::function<bool(const Row&)>& visit) const;
  /// In file-name order, the unfinished rows that may have a parent or blocker which is not exactly a file's
  /// name.
  [[nodiscard]] std::vector<Row> unresolved_rows() const;

  /// Valid or not.
  [[nodiscard]] std::optional<Row> find(std::string_view id) const;
  /// For rows whose parents and blockers will soon be looked up.
  void prefetch_references(std::span<const Row> rows) const { image_.prefetch_references(rows); }
  /// The rows that name `target`, in order. The cost does not grow with the sorted entries, nor after the
  /// first few calls with the changes.
  [[nodiscard]] std::vector<Row> referrers(Relation relation, std::string_view target) const;
  [[nodiscard]] const Census& census() const { return census_; }

  /// A file that the index knows of, whether or not it can be listed.
  struct File {
    std::size_t slot;  ///< Its own number below `slot_count()`, until the next `apply`.
    FileState state;
    const Entry* entry;
  };
  /// Threads may call this together once `prepare_for_lookups` has been called.
  [[nodiscard]] std::optional<File> file(std::string_view id) const;
  /// The record is empty if the file cannot be listed.
  [[nodiscard]] Row row(const File& file) const {
    return file.slot < image_.count() ? image_.row(*file.entry) : changes_[file.slot - image_.count()].row;
  }
  void prepare_for_lookups() const { image_.prepare_for_lookups(); }
  [[nodiscard]] std::size_t slot_count() const { return image_.count() + changes_.size(); }
  /// The IDs of all known files, except those whose slot is marked.
  [[nodiscard]] std::vector<std::string_view> ids(std::span<const std::uint8_t> except = {}) const;
  /// The files that must be read by every command.
  [[nodiscard]] std::vector<std::string> loose_ids() const;

  /// Lays changes over what is there; later ones win, and those that are no news are dropped.
  /// Rows handed out earlier stay readable.
  void apply(Batch batch);
  /// Moves whenever a change is news.
  [[nodiscard]] std::size_t generation() const { return generation_; }

  [[nodiscard]] std::uint64_t settings() const { return extras_.settings; }
  [[nodiscard]] const Seal& seal() const { return seal_; }
  [[nodiscard]] bool has_unsaved_changes() const;
  /// Whether the next save should be `tail_record` rather than `folded`.
  [[nodiscard]] bool should_append() const;
  /// The unsaved changes and the seal, as bytes to add to the file this was read from.
  [[nodiscard]] std::string tail_record(const Seal& seal) const;
  /// A whole new file with no tail. It is unproven until `seal_record` is added.
  [[nodiscard]] std::string folded(std::uint64_t settings) const;
  static std::string seal_record(std::size_t folded_size, const Seal& seal);
  /// Notes that everything is on disk, in a tail record of this size.
  void mark_appended(const Seal& seal, std::size_t record_size);
  /// The same for a new file. This index is still of the old one, so any further save from it must be a fold.
  void mark_folded(const Seal& seal);

 private:
  void take_census();
  void read_tail(std::string_view file);
  /// Sorts changes, and drops all but the last for each ID.
  static void keep_latest(std::vector<Change>& changes);
  [[nodiscard]] const Change* change_for(std::string_view id) const;
  /// Whether a change has taken the place of this sorted entry.
  [[nodiscard]] bool is_replaced(std::uint32_t position) const;
  [[nodiscard]] std::vector<Row> changed_referrers(Relation relation, std::string_view target) const;
  [[nodiscard]] bool is_news(const Change& change) const;

  Image image_;
  Extras extras_{};
  /// In file-name order, one for each ID.
  std::vector<Change> changes_;
  /// Which of them name what, once that has been asked often enough to pay.
  mutable std::optional<std::unordered_multimap<std::uint32_t, Row>> changed_references_;
  mutable std::size_t searches_ = 0;
  std::list<std::string> memory_;
  Census census_;
  std::size_t generation_ = 0;
  Seal seal_;
  /// Where the next tail record goes, or 0 if the file takes no more.
  std::size_t tail_end_ = 0;
};

}  // namespace tk::cache
