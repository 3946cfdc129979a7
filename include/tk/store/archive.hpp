#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tk/cache/change.hpp"
#include "tk/store/ticket_files.hpp"

namespace tk::store {

inline constexpr const char* archive_name = "archive";

/// The tickets in the subdirectory `archive`. They have no cache: the directory is listed when
/// this is made, and a file is read when it is first asked for.
class Archive {
 public:
  /// There need be no such subdirectory. `live` is null if there is no ticket directory either.
  explicit Archive(const TicketFiles* live);

  /// Null if there is no archive.
  [[nodiscard]] const TicketFiles* files() const { return files_ ? &*files_ : nullptr; }
  /// The names of its files, in order, whether or not they are tickets.
  [[nodiscard]] const std::vector<std::string>& ids() const { return ids_; }

  /// The place among `ids` of the ticket of just this name.
  std::optional<std::size_t> find(std::string_view id);
  /// The same for one that has this `id:` and a slug, or this name in another letter case.
  std::optional<std::size_t> find_by_other_name(std::string_view reference);
  /// The record is empty if the ticket is invalid.
  [[nodiscard]] const cache::Row& row(std::size_t place) const { return *rows_.at(place); }

  /// Every valid ticket, in the order of the cache. The faults of the others go to `faults`.
  std::vector<cache::Row> rows(std::vector<Error>& faults);

 private:
  bool is_ticket(std::size_t place);

  std::optional<TicketFiles> files_;
  std::vector<std::string> ids_;
  /// By place, the files that have been read. Nothing for those that are no tickets.
  std::map<std::size_t, std::optional<cache::Row>> rows_;
  cache::Batch memory_;
  std::vector<Error> faults_;
};

}  // namespace tk::store
