#include "tk/cache/image.hpp"

#include <algorithm>
#include <cerrno>
#include <limits>

#include "tk/ticket/id.hpp"

namespace tk::cache {
namespace {

constexpr std::size_t rounded_up(std::size_t size, std::size_t unit) {
  return (size + unit - 1) / unit * unit;
}

std::uint64_t checksum_of(const Header& header) {
  return checksum(bytes_of(header).substr(0, offsetof(Header, checksum)));
}

std::uint64_t checksum_of_block(std::string_view covered, std::size_t block) {
  return checksum(covered.substr(block * block_size, block_size), block);
}

// memcmp, but inline and done after one word in the usual case.
int compare(const FileName& a, const FileName& b) {
  for (std::size_t at = 0; at < a.size(); at += sizeof(std::uint64_t)) {
    std::uint64_t x = 0;
    std::uint64_t y = 0;
    std::memcpy(&x, &a[at], sizeof x);
    std::memcpy(&y, &b[at], sizeof y);
    if (x != y) return __builtin_bswap64(x) < __builtin_bswap64(y) ? -1 : 1;
  }
  return 0;
}

}  // namespace

Image::Image(std::string_view file) : file_(file), header_(take<Header>(file)) {
  if (header_.magic != magic || header_.version != version || header_.checksum != checksum_of(header_))
    fail_damaged();
  const std::size_t blocks = rounded_up(header_.checksums_at, block_size) / block_size;
  size_ = rounded_up(header_.checksums_at + blocks * sizeof(std::uint64_t), tail_alignment);
  const bool in_order =
      sizeof(Header) + std::size_t{header_.count} * sizeof(Entry) <= header_.references_at &&
      header_.references_at <= header_.extras_at && header_.extras_at <= header_.checksums_at &&
      size_ <= file_.size();
  if (!in_order) fail_damaged();
  verified_.resize(blocks);
}

void Image::verify(std::size_t block) const {
  std::uint64_t stored = 0;
  std::memcpy(&stored, &file_[header_.checksums_at + block * sizeof stored], sizeof stored);
  if (stored != checksum_of_block(file_.substr(0, header_.checksums_at), block)) fail_damaged();
  verified_[block] = 1;
}

void Image::verify_entries() const {
  if (count() > 0) static_cast<void>(entries(0, count()));
}

std::string_view Image::id_of(const Entry& entry) {
  const std::size_t size = ::strnlen(entry.name.data(), entry.name.size());
  if (size <= ticket::extension.size()) fail_damaged();
  return {entry.name.data(), size - ticket::extension.size()};
}

Image::Position Image::position_of(std::string_view id) const {
  const FileName name = file_name_of(id);
  const bool fits = id.size() + ticket::extension.size() <= name.size();
  std::uint32_t low = 0;
  for (std::uint32_t high = count(); low < high;) {
    const std::uint32_t middle = low + (high - low) / 2;
    const Entry& candidate = entry(middle);
    const int order = compare(candidate.name, name);
    if (order == 0 && fits) return {middle, &candidate};
    if (order <= 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return {low, nullptr};
}

std::vector<std::uint32_t> Image::possible_referrers(Relation relation, std::string_view target) const {
  const std::uint32_t key = reference_key(relation, target);
  const std::size_t total = (header_.extras_at - header_.references_at) / sizeof(Reference);
  const auto reference = [&](std::size_t at) {
    std::string_view bytes = verified(header_.references_at + at * sizeof(Reference), sizeof(Reference));
    return take<Reference>(bytes);
  };
  std::size_t low = 0;
  for (std::size_t high = total; low < high;) {
    const std::size_t middle = low + (high - low) / 2;
    if (reference(middle).target < key) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  std::vector<std::uint32_t> positions;
  for (; low < total && reference(low).target == key; ++low) {
    const std::uint32_t position = reference(low).entry;
    if (position >= count()) fail_damaged();
    if (positions.empty() || positions.back() != position) positions.push_back(position);
  }
  return positions;
}

ImageBuilder::ImageBuilder(std::size_t count, std::size_t record_bytes) {
  const std::size_t entries_end = sizeof(Header) + count * sizeof(Entry);
  file_.reserve((entries_end + record_bytes) * 5 / 4 + block_size);
  file_.resize(entries_end);
}

void ImageBuilder::add(const Row& row) {
  Entry entry = *row.entry;
  entry.offset = static_cast<std::uint32_t>(file_.size());
  entry.length = static_cast<std::uint16_t>(row.record.size());
  std::memcpy(&file_[sizeof(Header) + count_ * sizeof entry], &entry, sizeof entry);
  file_.append(row.record);
  const auto refer = [&](Relation relation, std::string_view target) {
    references_.push_back(std::uint64_t{reference_key(relation, target)} << 32U | count_);
  };
  const Details details = row.details();
  if (!details.parent.empty()) refer(Relation::parent, details.parent);
  for (const std::string_view blocker : details.blockers) refer(Relation::blocker, blocker);
  for (const std::string_view link : details.links) refer(Relation::link, link);
  if (entry.has(Flag::classic)) ++classic_count_;
  ++count_;
}

std::string ImageBuilder::finish(std::uint64_t settings, std::string_view loose) && {
  const auto here = [&] {
    if (file_.size() > std::numeric_limits<std::uint32_t>::max())
      throw Error::from_errno(EFBIG, "updating cache");
    return static_cast<std::uint32_t>(file_.size());
  };
  Header header{magic, version, count_, here(), 0, 0, 0, 0};
  std::sort(references_.begin(), references_.end());
  for (const std::uint64_t reference : references_) {
    file_.append(bytes_of(
        Reference{static_cast<std::uint32_t>(reference >> 32U), static_cast<std::uint32_t>(reference)}));
  }
  header.extras_at = here();
  file_.append(bytes_of(Extras{settings, classic_count_})).append(loose);
  header.checksums_at = here();
  header.checksum = checksum_of(header);
  std::memcpy(file_.data(), &header, sizeof header);
  for (std::size_t block = 0; block * block_size < header.checksums_at; ++block) {
    file_.append(bytes_of(checksum_of_block(std::string_view(file_).substr(0, header.checksums_at), block)));
  }
  file_.resize(rounded_up(file_.size(), tail_alignment));
  return std::move(file_);
}

}  // namespace tk::cache
