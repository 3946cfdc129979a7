#pragma once

#include <memory>
#include <unordered_map>

#include "tk/store/archive.hpp"
#include "tk/store/observer.hpp"
#include "tk/store/tickets.hpp"

namespace tk::store {

/// The tickets of a source and its archive at one moment, and the files that should be tickets but are not.
/// Its rows last as long as it does.
class Snapshot final : public Tickets {
 public:
  /// `source`, which `live` was made from, must outlive this. So must `observer`, which is told of progress.
  Snapshot(const Source& source, Catalog live, Observer* observer = nullptr)
      : source_(&source), observer_(observer), live_(std::move(live)) {}

  [[nodiscard]] std::optional<Row> find(std::string_view reference) const override;
  [[nodiscard]] std::vector<Row> referrers(Relation relation, std::string_view id,
                                           Scope scope) const override;
  [[nodiscard]] std::vector<Row> scan(const Filter& filter, std::size_t limit) const override;
  void bytes(std::span<const Row> rows, const UseBytes& use) const override;
  [[nodiscard]] std::optional<ticket::Id> match(std::string_view typed, Purpose purpose) const override;
  [[nodiscard]] const UnmergedWork* unmerged(std::string_view id) const override {
    return source_->unmerged(id);
  }

  /// `find`, without a look at former IDs. A miss then reads no archived file.
  [[nodiscard]] std::optional<Row> find_by_name(std::string_view reference) const;
  /// The tickets that have had this ID.
  [[nodiscard]] std::vector<Row> renamed_from(std::string_view id, Scope scope) const;

  /// `scan` in one of the cache's own orders, of the matches that `keep` keeps.
  [[nodiscard]] std::vector<Row> walk(cache::Order order, const Filter& filter, std::size_t limit,
                                      const std::function<bool(const Row&)>& keep) const;
  /// The live, unfinished tickets that may have a parent or blocker which leads nowhere.
  [[nodiscard]] std::vector<Row> unresolved() const { return live_.index.unresolved_rows(); }

  /// Whether a live ticket, valid or not, has just this name. Unlike `find`, a miss costs no more than a hit.
  [[nodiscard]] bool has(std::string_view id) const { return live_.index.file(id).has_value(); }
  /// The names of the files, in order. In the archive, some may be no tickets.
  [[nodiscard]] std::vector<std::string_view> ids(Scope scope) const;
  /// Of all the Markdown files, live or archived, as they are now.
  [[nodiscard]] std::vector<std::string> file_names() const;
  [[nodiscard]] std::vector<Problem> problems(Scope scope = Scope::live) const;
  /// The tickets that lie in other folders of the directory, where no list looks, unless their names are
  /// taken. By each ID that leads to one, the path of its file.
  [[nodiscard]] std::map<std::string, std::string, std::less<>> misplaced() const;
  /// Of the live tickets or, if there are none, of the archived ones.
  [[nodiscard]] const cache::Census& census() const;

  /// `not_found`, with a hint of what may have been meant: a misplaced ticket, an ID with other zeros, or
  /// titles that hold every word that was typed.
  [[nodiscard]] Error unknown(std::string_view typed, std::string_view what = "ticket") const;
  /// The row of the ticket of this ID. Throws if there is none or its file is invalid.
  [[nodiscard]] Row get(const ticket::Id& id) const;
  /// The file of just this name, live or else archived, as it is now.
  [[nodiscard]] TicketFile read(const ticket::Id& id) const;
  [[nodiscard]] std::string path_of(const Row& row) const { return source_of(row).path_of(row.id); }

  /// The rest is for the store.
  [[nodiscard]] const Catalog& live() const { return live_; }
  [[nodiscard]] cache::Index& index() { return live_.index; }
  std::vector<Error> absorb(Readings readings);
  /// Its rows become invalid.
  void forget_archive() {
    archive_.reset();
    other_names_.reset();
  }
  /// Whether `bytes` has met a file that was changed after its row was made.
  [[nodiscard]] bool has_met_an_edit() const { return met_an_edit_; }

 private:
  /// For references that are not a file's name.
  struct OtherNames {
    std::vector<std::string_view> ids;
    std::unordered_map<std::string, std::string_view> by_lower_case;
    std::unordered_map<std::string, std::optional<Row>> answers;
  };

  [[nodiscard]] Archive& archive() const;
  [[nodiscard]] const Source& source_of(const Row& row) const {
    return row.is_archived() ? archive().source() : *source_;
  }
  [[nodiscard]] std::vector<const Catalog*> catalogs(Scope scope) const;
  [[nodiscard]] std::optional<Row> find_exactly(std::string_view id) const;
  [[nodiscard]] std::optional<Row> find_by_other_name(std::string_view reference) const;

  const Source* source_;
  Observer* observer_;
  Catalog live_;
  /// These two are made when first needed.
  mutable std::unique_ptr<Archive> archive_;
  mutable std::unique_ptr<OtherNames> other_names_;
  mutable bool met_an_edit_ = false;
};

}  // namespace tk::store
