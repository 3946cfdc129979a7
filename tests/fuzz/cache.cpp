// Any bytes are read as a cache or refused as corrupt. The checksums are put right first, or the
// fuzzer would never get past them.

#include <cstdlib>

#include "../support/rows.hpp"
#include "tk/cache/index.hpp"

namespace tk::cache {
namespace {

void put_checksum(std::string& file, std::size_t at, std::uint64_t sum) {
  if (at + sizeof sum <= file.size()) std::memcpy(&file[at], &sum, sizeof sum);
}

void forge_checksums(std::string& file) {
  std::string_view rest = file;
  const Header header = take<Header>(rest);
  put_checksum(file, offsetof(Header, checksum),
               checksum(std::string_view(file).substr(0, offsetof(Header, checksum))));
  const std::string_view covered = std::string_view(file).substr(0, header.checksums_at);
  for (std::size_t block = 0; block * block_size < covered.size(); ++block) {
    put_checksum(file, header.checksums_at + block * sizeof(std::uint64_t),
                 checksum(covered.substr(block * block_size, block_size), block));
  }
  for (std::size_t at = Image(file).size(); at + sizeof(TailHead) <= file.size();) {
    rest = std::string_view(file).substr(at);
    const std::size_t size = take<TailHead>(rest).size;
    if (size < sizeof(TailHead)) return;
    put_checksum(file, at,
                 checksum(std::string_view(file).substr(at, size).substr(sizeof(std::uint64_t)), at));
    at += size;
  }
}

void exercise(std::string file) {
  forge_checksums(file);
  Index index(file);
  for (const Row& row : tk::test::rows_of(index)) {
    static_cast<void>(row.summary());
    static_cast<void>(index.find(row.id));
    static_cast<void>(index.referrers(Relation::blocker, row.id));
    static_cast<void>(index.unresolved_rows());
    index.walk(
        order_of(*row.entry), row.priority(), [](const Entry&) { return true; },
        [](const Row&) { return true; });
  }
  index.prepare_for_lookups();
  Batch batch;
  for (const std::string_view id : index.loose_ids()) batch.put(id, FileState::removed, {}, {});
  batch.put("new", FileState::cached, make_entry("new", {}, {}, false), make_record({}));
  index.apply(std::move(batch));
  static_cast<void>(index.ids());
  static_cast<void>(index.tail_record({}));
  const std::string folded = index.folded(0);
  static_cast<void>(tk::test::rows_of(Index(folded)));
}

}  // namespace
}  // namespace tk::cache

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    tk::cache::exercise({reinterpret_cast<const char*>(data), size});
  } catch (const tk::Error& error) {
    if (error.kind() != tk::Error::Kind::corrupt) std::abort();
  }
  return 0;
}
