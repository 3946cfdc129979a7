#pragma once

#include <list>
#include <string>
#include <vector>

#include "tk/cache/row.hpp"

namespace tk::cache {

/// News about one file that the sorted entries don't have. It comes from the tail of the cache
/// file or from a `Batch`, and points into either.
struct Change {
  /// The record is empty if there is nothing to list.
  Row row;
  std::uint32_t position = 0;
  FileState state = FileState::removed;
  Replaced replaced = Replaced::none;
  /// The cache file has it.
  bool saved = false;

  [[nodiscard]] bool is_listed() const { return !row.record.empty(); }
  [[nodiscard]] bool is_loose() const {
    return state == FileState::unsettled || state == FileState::oversized;
  }
};

/// Appends a change as the file stores it, which for a loose file is without its record.
void put_change(std::string& out, const Change& change);
/// Reads changes until `bytes` ends.
void take_changes(std::string_view bytes, std::vector<Change>& changes);

/// Changes on their way into an `Index`, and the memory they point into. One for each thread.
class Batch {
 public:
  void put(std::string_view id, FileState state, const Entry& entry, std::string_view record);
  void reserve(std::size_t changes) { changes_.reserve(changes); }
  /// Takes over the changes of `later`.
  void append(Batch later);

  [[nodiscard]] const std::vector<Change>& changes() const { return changes_; }

 private:
  friend class Index;

  std::list<std::string> chunks_;
  std::vector<Change> changes_;
};

}  // namespace tk::cache
