#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tk/cache/index.hpp"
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
  Snapshot() = default;
  explicit Snapshot(cache::Index index) : index_(std::move(index)) {}

  [[nodiscard]] const cache::Index& index() const { return index_; }
  [[nodiscard]] cache::Index& index() { return index_; }
  /// By ID.
  [[nodiscard]] const std::map<std::string, Problem, std::less<>>& problems() const { return problems_; }

  [[nodiscard]] std::optional<Row> find(std::string_view id) const { return index_.find(id); }
  /// Whether there is such a ticket, valid or not.
  [[nodiscard]] bool has(std::string_view id) const { return index_.file(id).has_value(); }
  /// The ticket that a typed ID means: itself, else the only ID that holds it. Nothing if there
  /// is none; throws if there are several.
  [[nodiscard]] std::optional<ticket::Id> match(std::string_view typed, Purpose purpose = {}) const;
  /// The row that a typed ID means. Throws if there is none or its file is invalid.
  [[nodiscard]] Row resolve(std::string_view typed) const;

  /// Whether these readings would leave every listing as it is.
  [[nodiscard]] bool agrees_with(const Findings& findings) const;
  /// Returns the errors of the tickets that are newly over a cache limit.
  std::vector<Error> absorb(Findings findings);

 private:
  cache::Index index_;
  std::map<std::string, Problem, std::less<>> problems_;
};

}  // namespace tk::store
