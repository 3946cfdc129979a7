#include "tk/cache/index.hpp"

// How an index is read from a cache file and written to one.
namespace tk::cache {
namespace {

/// Up to this many tickets a change is folded in at once, so that the sorted entries alone say everything.
/// Those who work through a queue only change tickets that are there, and a fold would be a quarter of their
/// time.
std::size_t always_folded_up_to(const Change& change) {
  const bool keeps_its_entry = change.replaced != Replaced::none && change.state == FileState::cached;
  return keeps_its_entry ? 100 : 1000;
}

// Every reader pays for the tail and one writer in so many for the fold. Letting the tail grow
// with the sorted part keeps the mean cost of a write constant.
std::size_t longest_tail(std::size_t sorted_size) { return std::max<std::size_t>(32768, sorted_size / 256); }

std::int64_t nanoseconds(os::Instant time) { return time.time_since_epoch().count(); }
os::Instant instant(std::int64_t nanoseconds) { return os::Instant(std::chrono::nanoseconds(nanoseconds)); }

std::string make_tail_record(std::size_t offset, const Seal& seal, std::string_view changes) {
  const TailHead head{0,
                      static_cast<std::uint32_t>(sizeof head + changes.size()),
                      static_cast<std::uint16_t>(seal.proven),
                      static_cast<std::uint16_t>(seal.proven && seal.has_every_name),
                      nanoseconds(seal.directory.mtime),
                      nanoseconds(seal.directory.ctime),
                      seal.directory.inode,
                      nanoseconds(seal.swept_at)};
  std::string record = std::string(bytes_of(head)).append(changes);
  const std::uint64_t sum = checksum(std::string_view(record).substr(sizeof sum), offset);
  std::memcpy(record.data(), &sum, sizeof sum);
  return record;
}

// The record at `offset`, or nothing if it is torn or damaged.
std::string_view tail_record_at(std::string_view file, std::size_t offset) {
  std::string_view rest = file.substr(offset);
  if (rest.size() < sizeof(TailHead)) return {};
  const auto& head = take<TailHead>(rest);
  if (head.size < sizeof head || head.size > file.size() - offset) return {};
  const std::string_view record = file.substr(offset, head.size);
  return head.checksum == checksum(record.substr(sizeof head.checksum), offset) ? record : std::string_view();
}

}  // namespace

Index::Index(std::string_view file) : image_(file) {
  std::string_view extras = image_.extras();
  extras_ = take<Extras>(extras);
  if (extras_.classic_count > image_.count()) fail_damaged();
  take_changes(extras, changes_);
  read_tail(file);
  keep_latest(changes_);
  // A scan steps through the entries by these positions, so they must rise and stay in bounds.
  std::size_t passed = 0;
  for (const Change& change : changes_) {
    if (change.position < passed) fail_damaged();
    passed = std::size_t{change.position} + (change.replaced == Replaced::none ? 0 : 1);
  }
  if (passed > image_.count()) fail_damaged();
  take_census();
}

void Index::read_tail(std::string_view file) {
  std::size_t offset = image_.size();
  const std::size_t tail_size = std::min(file.size() - offset, longest_tail(offset));
  changes_.reserve(changes_.size() + tail_size / sizeof(ChangeHead));
  while (offset < file.size()) {
    std::string_view record = tail_record_at(file, offset);
    if (record.empty()) {
      // No reader can see the first record half written; see `tail_alignment`.
      if (offset == image_.size()) fail_damaged();
      seal_.proven = false;
      return;
    }
    offset += record.size();
    const auto& head = take<TailHead>(record);
    seal_ = {{instant(head.directory_mtime), instant(head.directory_ctime), head.directory_inode},
             head.proven != 0,
             instant(head.swept_at),
             head.has_every_name != 0};
    take_changes(record, changes_);
  }
  // The first record must be a bare seal; see `tail_alignment`.
  if (offset > image_.size()) tail_end_ = offset;
}

bool Index::has_unsaved_changes() const {
  return std::any_of(changes_.begin(), changes_.end(), [](const Change& change) { return !change.saved; });
}

bool Index::should_append() const {
  if (tail_end_ == 0) return false;
  std::size_t unsaved = 0;
  for (const Change& change : changes_) {
    if (change.saved) continue;
    if (census().total() <= always_folded_up_to(change)) return false;
    unsaved += sizeof(ChangeHead) + change.row.id.size() + change.row.record.size();
  }
  return tail_end_ - image_.size() + unsaved <= longest_tail(image_.size());
}

std::string Index::tail_record(const Seal& seal) const {
  std::string unsaved;
  for (const Change& change : changes_) {
    if (!change.saved) put_change(unsaved, change);
  }
  return make_tail_record(tail_end_, seal, unsaved);
}

std::string Index::seal_record(std::size_t folded_size, const Seal& seal) {
  return make_tail_record(folded_size, seal, {});
}

std::string Index::folded(std::uint64_t settings) const {
  std::size_t count = image_.count();
  std::size_t record_bytes = image_.size() - count * sizeof(Entry);
  for (const Change& change : changes_) {
    if (change.replaced != Replaced::none) --count;
    if (change.state == FileState::cached) ++count;
    record_bytes += change.row.record.size();
  }
  ImageBuilder builder(count, record_bytes);
  std::string loose;
  std::size_t at = 0;
  const auto copy_until = [&](std::size_t end) {
    for (; at < end; ++at) builder.add(image_.row(image_.entry(at)));
  };
  for (const Change& change : changes_) {
    copy_until(change.position);
    if (change.replaced != Replaced::none) ++at;
    if (change.state == FileState::cached) builder.add(change.row);
    if (change.is_loose()) put_change(loose, {change.row, builder.count(), change.state});
  }
  copy_until(image_.count());
  return std::move(builder).finish(settings, loose);
}

void Index::mark_appended(const Seal& seal, std::size_t record_size) {
  for (Change& change : changes_) change.saved = true;
  seal_ = seal;
  tail_end_ += record_size;
}

void Index::mark_folded(const Seal& seal) {
  mark_appended(seal, 0);
  tail_end_ = 0;
}

}  // namespace tk::cache
