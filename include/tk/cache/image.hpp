#pragma once

#include <span>
#include <string>
#include <vector>

#include "tk/cache/row.hpp"

namespace tk::cache {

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
  /// The positions of the entries that may refer to `target`. A hash collision adds some that don't.
  [[nodiscard]] std::vector<std::uint32_t> possible_referrers(Relation relation,
                                                              std::string_view target) const;
  [[nodiscard]] std::string_view extras() const {
    return verified(header_.extras_at, header_.checksums_at - header_.extras_at);
  }

  /// Verifies all entries and hashes their names. It pays before a few hundred calls of `find`.
  void prepare_for_lookups() const;

 private:
  [[nodiscard]] std::string_view verified(std::size_t offset, std::size_t size) const {
    if (offset + size > header_.checksums_at) fail_damaged();
    for (std::size_t block = offset / block_size; block * block_size < offset + size; ++block) {
      if (verified_[block] == 0) verify(block);
    }
    return {file_.data() + offset, size};
  }
  void verify(std::size_t block) const;

  std::string_view file_;
  Header header_{};
  std::size_t size_ = 0;
  mutable std::vector<std::uint8_t> verified_;
  /// Open addressing. A cell is a position plus 1, or 0.
  mutable std::vector<std::uint32_t> table_;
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
  std::string file_;
  std::vector<Reference> references_;
  std::uint32_t count_ = 0;
  std::uint32_t classic_count_ = 0;
};

}  // namespace tk::cache
