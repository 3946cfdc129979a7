#include "tk/history/index.hpp"

#include <algorithm>
#include <bit>

#include "tk/cache/layout.hpp"
#include "tk/os/environment.hpp"
#include "tk/os/format.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/store/workspace.hpp"

namespace tk::history {
namespace {

constexpr const char* index_name = "tk-history";
constexpr std::array<char, 4> index_magic{'T', 'K', 'H', '1'};
/// Every run reads the whole tail, so a longer one is folded in.
constexpr std::size_t longest_tail = std::size_t{256} << 10U;

using Cell = std::uint32_t;

#pragma pack(push, 1)
struct IndexHeader {
  std::array<char, 4> magic;
  std::uint32_t cells;
  std::uint32_t tail_at;
  std::uint64_t checksum;  ///< Of the bytes before it.
};

struct RecordHead {
  std::uint64_t checksum;  ///< Of the rest of the record.
  Index::Key key;
  std::uint32_t size;  ///< Of the fact that follows.
  Index::Life life;
};
#pragma pack(pop)
static_assert(sizeof(IndexHeader) == 20 && sizeof(RecordHead) == 21);

std::uint64_t checksum_of(const IndexHeader& header) {
  return cache::checksum(cache::bytes_of(header).substr(0, offsetof(IndexHeader, checksum)));
}

const RecordHead& head_of(std::string_view record) { return cache::take<RecordHead>(record); }

// The record that starts there. Empty if it does not fit.
std::string_view record_at(std::string_view file, std::size_t offset) {
  if (offset + sizeof(RecordHead) > file.size()) return {};
  const std::size_t size = sizeof(RecordHead) + head_of(file.substr(offset)).size;
  return offset + size <= file.size() ? file.substr(offset, size) : std::string_view();
}

bool is_sound(std::string_view record) {
  return !record.empty() && head_of(record).checksum == cache::checksum(record.substr(sizeof(std::uint64_t)));
}

Cell cell_at(std::string_view table, std::size_t at) {
  Cell cell = 0;
  std::memcpy(&cell, table.data() + at * sizeof cell, sizeof cell);
  return cell;
}

}  // namespace

Index::Key Index::key_of(std::uint64_t scope, std::string_view subject) {
  return Key{cache::checksum(subject, scope)};
}

Index::Index(std::string git_directory, IndexUse use, std::uint64_t view)
    : git_directory_(std::move(git_directory)), use_(use), view_(view) {
  try {
    if (use_ != IndexUse::none) load();
  } catch (const Error&) {
    return;
  }
}

void Index::load() {
  const os::File file =
      os::Directory::open_existing(git_directory_).open_to_read(index_name, os::Links::refuse);
  const os::FileStatus status = file ? file.status() : os::FileStatus{};
  if (status.kind != os::FileKind::regular || status.size < sizeof(IndexHeader)) return;
  mapping_ = os::Mapping(file, status.size);
  const std::string_view bytes = mapping_.bytes();
  std::string_view rest = bytes;
  const auto& header = cache::take<IndexHeader>(rest);
  if (header.magic != index_magic || header.checksum != checksum_of(header) ||
      header.tail_at > bytes.size() || std::size_t{header.cells} * sizeof(Cell) > rest.size())
    return;
  table_ = rest.substr(0, header.cells * sizeof(Cell));
  tail_at_ = header.tail_at;

  // Nothing could be found behind a record that is torn or damaged, so such a file is written anew.
  std::size_t at = tail_at_;
  for (std::string_view record; is_sound(record = record_at(bytes, at)); at += record.size())
    recent_[Key{head_of(record).key}] = record;
  takes_appends_ = at == bytes.size();
}

// The table has open addressing, and a cell is a record's offset or 0.
std::string_view Index::folded_record(Key key) const {
  const std::size_t cells = table_.size() / sizeof(Cell);
  for (std::size_t tries = 0; tries < cells; ++tries) {
    const Cell cell = cell_at(table_, (static_cast<std::uint64_t>(key) + tries) & (cells - 1));
    if (cell == 0) break;
    const std::string_view record = record_at(mapping_.bytes(), cell);
    if (!record.empty() && head_of(record).key == key) return is_sound(record) ? record : std::string_view();
  }
  return {};
}

std::optional<std::string_view> Index::find(Key key) {
  key = in_view(key);
  if (const auto known = recent_.find(key); known != recent_.end())
    return known->second.substr(sizeof(RecordHead));
  const std::string_view record = folded_record(key);
  if (record.empty()) return std::nullopt;
  if (head_of(record).life == Life::fleeting) recent_[key] = record;
  return record.substr(sizeof(RecordHead));
}

std::string_view Index::add(Key key, std::string_view fact, Life life) {
  key = in_view(key);
  std::string& record =
      added_.emplace_back(cache::bytes_of(RecordHead{0, key, static_cast<std::uint32_t>(fact.size()), life}));
  record.append(fact);
  const std::uint64_t checksum = cache::checksum(std::string_view(record).substr(sizeof checksum));
  std::memcpy(record.data(), &checksum, sizeof checksum);
  return (recent_[key] = record).substr(sizeof(RecordHead));
}

// Records keep the order in which they were learnt, which is that of a walk, and so of the next.
std::string Index::folded() const {
  std::vector<std::string_view> records;
  for (std::size_t at = 0; at < table_.size() / sizeof(Cell); ++at) {
    const std::string_view record =
        cell_at(table_, at) == 0 ? "" : record_at(mapping_.bytes(), cell_at(table_, at));
    if (is_sound(record) && head_of(record).life == Life::long_lived &&
        !recent_.contains(Key{head_of(record).key}))
      records.push_back(record);
  }
  const std::string_view file = mapping_.bytes();
  for (const auto& [key, record] : recent_) {
    if (std::less_equal<>()(file.data(), record.data()) &&
        std::less<>()(record.data(), file.data() + file.size()))
      records.push_back(record);
  }
  std::sort(records.begin(), records.end(),
            [](std::string_view a, std::string_view b) { return a.data() < b.data(); });
  records.insert(records.end(), added_.begin(), added_.end());

  std::vector<Cell> table(std::bit_ceil(records.size() * 2));
  std::string bytes(sizeof(IndexHeader) + table.size() * sizeof(Cell), '\0');
  for (const std::string_view record : records) {
    if (bytes.size() + record.size() > UINT32_MAX) break;
    auto at = static_cast<std::uint64_t>(head_of(record).key);
    while (table[at % table.size()] != 0) ++at;
    table[at % table.size()] = static_cast<Cell>(bytes.size());
    bytes.append(record);
  }
  IndexHeader header{index_magic, static_cast<std::uint32_t>(table.size()),
                     static_cast<std::uint32_t>(bytes.size()), 0};
  header.checksum = checksum_of(header);
  std::memcpy(bytes.data(), &header, sizeof header);
  std::memcpy(bytes.data() + sizeof header, table.data(), table.size() * sizeof(Cell));
  return bytes;
}

// The file is only appended to or replaced, so what another process has mapped never changes. Of two that
// save at once, one may lose what it learnt.
void Index::save() noexcept {
  if (use_ != IndexUse::update || saved_ == added_.size()) return;
  try {
    std::string news;
    for (std::size_t at = saved_; at < added_.size() && news.size() <= longest_tail; ++at) news += added_[at];
    saved_ = added_.size();
    const os::Directory directory = os::Directory::open_existing(git_directory_);
    // What a kill has left. If it is being written now, its writer loses only what it learnt.
    store::clear_leftovers(directory, std::string(index_name) + '.');
    const auto status = directory.status(index_name, os::Links::refuse);
    const bool is_ours = status && status->kind == os::FileKind::regular && status->owner == os::user_id();
    if (takes_appends_ && is_ours && mapping_.bytes().size() - tail_at_ + news.size() <= longest_tail) {
      if (const os::File file = directory.open_to_append(index_name)) return file.write(news);
    }
    os::TempFile temp(directory, text_of("{}.{:016x}", index_name, os::random_number()));
    temp.file().write(folded());
    temp.publish(directory, index_name, os::Existing::replace);
    directory.remove("tk-branches");  // What tk 1.2 kept in its place.
  } catch (const std::exception&) {
    return;
  }
}

}  // namespace tk::history
