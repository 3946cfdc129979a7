#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "tk/cache/index.hpp"
#include "tk/store/archive.hpp"
#include "tk/store/ticket_files.hpp"
#include "tk/store/typed_id.hpp"
#include "tk/ticket/id.hpp"

namespace tk::store {

using cache::Relation;
using cache::Row;

/// Something wrong with one file, to be told with every listing.
struct Problem {
  Error error;
  /// The ticket cannot be listed. Otherwise it is listed, with a value we are not sure of.
  bool fatal;
};

/// Readings on their way into a snapshot. One for each thread.
class Findings {
 public:
  void add(const TicketFiles& files, std::string_view id, const Reading& reading);
  [[nodiscard]] const std::vector<cache::Change>& changes() const { return batch_.changes(); }
  /// All of these, in order.
  static Findings joined(std::vector<Findings> parts);

 private:
  friend class Snapshot;

  cache::Batch batch_;
  std::map<std::string, Problem, std::less<>> problems_;
  std::map<std::string, Error> over_limit_;
};

/// The tickets of the directory at one moment, and the files that should be tickets but are not.
class Snapshot {
 public:
  using File = cache::Index::File;

  Snapshot() = default;
  /// `files`, which must outlive this, leads to the archive.
  explicit Snapshot(cache::Index index, const TicketFiles* files = nullptr)
      : index_(std::move(index)), files_(files) {}

  [[nodiscard]] const cache::Index& index() const { return index_; }
  [[nodiscard]] cache::Index& index() { return index_; }
  /// By ID.
  [[nodiscard]] const std::map<std::string, Problem, std::less<>>& problems() const { return problems_; }

  [[nodiscard]] std::optional<Row> find(std::string_view id) const { return index_.find(id); }
  /// Whether there is such a ticket, valid or not.
  [[nodiscard]] bool has(std::string_view id) const { return index_.file(id).has_value(); }

  /// The ticket, valid or not, that another's reference names: the file of that name, here or in
  /// the archive; else the one named `ID-some-slug.md` whose `id:` it is; else one in another
  /// letter case. The slots of archived tickets come after those of the index.
  [[nodiscard]] std::optional<File> follow(std::string_view reference) const {
    const auto file = index_.file(reference);
    return file || reference.empty() ? file : follow_further(reference);
  }
  /// The record is empty if the ticket is invalid.
  [[nodiscard]] Row row_of(const File& file) const {
    return is_archived(file) ? archive().row(file.slot - index_.slot_count()) : index_.row(file);
  }
  [[nodiscard]] bool is_archived(const File& file) const { return file.slot >= index_.slot_count(); }
  /// The valid ticket that a reference names.
  [[nodiscard]] std::optional<Row> referent(std::string_view reference) const;
  /// The tickets outside the archive whose references lead to `id`, in order.
  [[nodiscard]] std::vector<Row> referrers(Relation relation, std::string_view id) const;
  [[nodiscard]] Archive& archive() const;
  /// Its rows become invalid.
  void forget_archive() { archive_.reset(); }

  /// The ticket that a typed ID means: the one it would as a reference, else the only one that
  /// holds it. Nothing if there is none; throws if there are several.
  [[nodiscard]] std::optional<ticket::Id> match(std::string_view typed, Purpose purpose = {}) const;
  /// The row that a typed ID means. Throws if there is none or its file is invalid.
  [[nodiscard]] Row resolve(std::string_view typed) const;

  /// Whether these readings would leave every listing as it is.
  [[nodiscard]] bool agrees_with(const Findings& findings) const;
  /// Returns the errors of the tickets that are newly over a cache limit.
  std::vector<Error> absorb(Findings findings);

 private:
  /// For references that are not a file's name. The values are IDs.
  struct OtherNames {
    std::unordered_map<std::string_view, std::string_view> by_written_id;
    std::unordered_map<std::string, std::string_view> by_lower_case;
  };

  [[nodiscard]] std::optional<File> follow_further(std::string_view reference) const;
  [[nodiscard]] const OtherNames& other_names() const;

  cache::Index index_;
  std::map<std::string, Problem, std::less<>> problems_;
  const TicketFiles* files_ = nullptr;
  /// These two are made when first needed.
  mutable std::unique_ptr<Archive> archive_;
  mutable std::unique_ptr<OtherNames> other_names_;
};

}  // namespace tk::store
