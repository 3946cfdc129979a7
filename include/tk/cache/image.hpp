#pragma once

#include <span>
#include <string>
#include <vector>

#include "tk/cache/orders.hpp"

namespace tk::cache {

/// std::partition_point over numbers, for what must be verified as it is looked at.
template <typename Predicate>
std::size_t first_where_not(std::size_t count, const Predicate& holds) {
  std::size_t low = 0;
  for (std::size_t high = count; low < high;) {
    const std::size_t middle = low + (high - low) / 2;
    if (holds(middle)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/// The sorted part of a cache file, read in place.
///
/// Every byte is bounds-checked and its block's checksum verified the first time it is handed
/// out, so a short listing reads little and any method may throw `corrupt`. Because of that
/// bookkeeping, threads may share one only for `entry` and `find`, after `prepare_for_lookups`.
class Image {
 public:
  /// No entries.
  Image() = default;
  /// `file` must outlive the image.
  explicit Image(std::string_view file);

  [[nodiscard]] std::uint32_t count() const { return header_.count; }
  /// Where the tail starts.
  [[nodiscard]] std::size_t size() const { return size_; }

  [[nodiscard]] std::span<const Entry> entries(std::size_t first, std::size_t count) const {
    return {reinterpret_cast<const Entry*>(
                verified(sizeof(Header) + first * sizeof(Entry), count * sizeof(Entry)).data()),
            count};
  }
  [[nodiscard]] const Entry& entry(std::size_t position) const { return entries(position, 1).front(); }
  [[nodiscard]] Row row(const Entry& entry) const {
    return {&entry, id_of(entry), verified(entry.offset, entry.length)};
  }
  static std::string_view id_of(const Entry& entry);

  struct Position {
    std::uint32_t before;  ///< How many entries come before the ID.
    const Entry* entry;    ///< Its own, if it has one.
  };
  [[nodiscard]] Position position_of(std::string_view id) const;
  [[nodiscard]] std::optional<std::uint32_t> find(std::string_view id) const;
  /// Starts fetching the memory that `find` will need for the parents and blockers of these rows.
  void prefetch_references(std::span<const Row> rows) const;
  /// The positions of the entries that may refer to `target`. A hash collision adds some that don't.
  [[nodiscard]] std::vector<std::uint32_t> possible_referrers(Relation relation,
                                                              std::string_view target) const;
  [[nodiscard]] std::string_view extras() const {
    return verified(header_.extras_at, header_.checksums_at - header_.extras_at);
  }

  /// A run of entries' positions in the file.
  struct Positions {
    std::size_t offset = 0;
    std::size_t count = 0;
  };
  [[nodiscard]] Positions positions_in(Order order) const;
  /// Those of the unfinished tickets with a parent or blocker that is not exactly an entry's name.
  [[nodiscard]] Positions unresolved_positions() const;
  [[nodiscard]] std::uint32_t position_at(const Positions& positions, std::size_t number) const {
    const std::uint32_t position = number_at(positions, number);
    if (position >= count()) fail_damaged();
    return position;
  }

  /// Verifies all that `entry` and `find` could touch.
  void prepare_for_lookups() const;

 private:
  [[nodiscard]] std::string_view verified(std::size_t offset, std::size_t size) const {
    if (offset + size > header_.checksums_at) fail_damaged();
    for (std::size_t block = offset / block_size; block * block_size < offset + size; ++block) {
      if (verified_[block] == 0) verify(block);
    }
    return {file_.data() + offset, size};
  }
  [[nodiscard]] std::uint32_t number_at(const Positions& run, std::size_t at) const {
    std::uint32_t number = 0;
    std::memcpy(&number, verified(run.offset + at * sizeof number, sizeof number).data(), sizeof number);
    return number;
  }
  /// The entries by name, with open addressing. A cell is a position plus 1, or 0.
  [[nodiscard]] const Positions& table() const;
  void verify(std::size_t block) const;
  [[nodiscard]] OrderSizes order_sizes() const;

  std::string_view file_;
  Header header_{};
  std::size_t size_ = 0;
  mutable std::vector<std::uint8_t> verified_;
  /// Found on first use.
  mutable Positions table_;
};

/// Lays out the sorted part of a cache file.
class ImageBuilder {
 public:
  /// Exactly `count` rows must follow. `record_bytes` is about the size of their records together.
  ImageBuilder(std::size_t count, std::size_t record_bytes);
  /// In the order of `comes_before`, and within the limits.
  void add(const Row& row);
  [[nodiscard]] std::uint32_t count() const { return count_; }
  /// `loose` holds the encoded changes for files that have no entry.
  std::string finish(std::uint64_t settings, std::string_view loose) &&;

 private:
  [[nodiscard]] std::span<const Entry> entries() const;
  void add_orders();

  std::string file_;
  std::vector<Reference> references_;
  std::uint32_t count_ = 0;
  std::uint32_t classic_count_ = 0;
};

}  // namespace tk::cache
