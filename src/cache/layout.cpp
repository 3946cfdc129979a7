#include "tk/cache/layout.hpp"

#include <xxhash.h>
#ifdef TK_AVX2_CHECKSUM
#include <sys/platform/x86.h>
#endif

#include <algorithm>

#include "tk/ticket/id.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::cache {

void fail_damaged() { throw Error(Error::Kind::corrupt, "invalid format").during("loading cache"); }

std::uint64_t hash_with_avx2(const char* bytes, std::size_t size);

std::uint64_t checksum(std::string_view bytes, std::uint64_t seed) {
  // 2^64 divided by it, which spreads the bits of whatever it multiplies.
  constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
  // Mixed in afterwards, because XXH3 given a seed first spends time deriving a secret from it.
  seed *= golden_ratio;
#ifdef TK_AVX2_CHECKSUM
  if (bytes.size() == block_size && CPU_FEATURE_ACTIVE(AVX2))
    return hash_with_avx2(bytes.data(), bytes.size()) ^ seed;
#endif
  return XXH3_64bits(bytes.data(), bytes.size()) ^ seed;
}

Fingerprint fingerprint_of(const os::FileStatus& status) {
  const std::array<std::uint64_t, 3> facts{
      static_cast<std::uint64_t>(status.stamp.ctime.time_since_epoch().count()), status.size,
      status.stamp.inode};
  const std::uint64_t hash = checksum(bytes_of(facts));
  Fingerprint fingerprint{};
  std::memcpy(fingerprint.data(), &hash, fingerprint.size());
  return fingerprint;
}

bool Entry::vouches_for(const os::FileStatus& status) const {
  return !has(Flag::racy) && mtime == status.stamp.mtime.time_since_epoch().count() &&
         fingerprint == fingerprint_of(status);
}

std::uint32_t reference_key(Relation relation, std::string_view target) {
  return static_cast<std::uint32_t>(checksum(ticket::lowered(target), static_cast<std::uint64_t>(relation)));
}

bool comes_before(std::string_view a, std::string_view b) {
  const std::size_t shared = std::min(a.size(), b.size());
  const int order = a.substr(0, shared).compare(b.substr(0, shared));
  if (order != 0 || a.size() == b.size()) return order < 0;
  // One starts the other, so the extension takes part: `a-1.md` comes before `a.md`.
  return std::string(a.substr(shared)).append(ticket::extension) <
         std::string(b.substr(shared)).append(ticket::extension);
}

FileName file_name_of(std::string_view id) {
  FileName name{};
  const std::size_t copied = id.copy(name.data(), name.size());
  ticket::extension.copy(name.data() + copied, name.size() - copied);
  return name;
}

std::size_t take_length(std::string_view& bytes) {
  std::size_t size = 0;
  for (unsigned shift = 0; shift <= 28 && !bytes.empty(); shift += 7) {
    const auto byte = static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(1);
    size |= std::size_t{byte & 0x7fU} << shift;
    if (byte < 0x80) return size;
  }
  fail_damaged();
}

void put_string(std::string& out, std::string_view text) {
  std::size_t size = text.size();
  for (; size >= 0x80; size >>= 7U) out += static_cast<char>((size & 0x7fU) | 0x80U);
  out += static_cast<char>(size);
  if (!text.empty()) out.append(text);
}

}  // namespace tk::cache
