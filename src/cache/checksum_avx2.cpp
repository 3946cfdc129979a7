// xxHash once more, compiled for AVX2 (see CMakeLists.txt) and called only where the processor has
// it. The hashes are the same. Nothing else may be defined here, or the linker could pick it for
// use on any processor.
#ifdef __AVX2__

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <cstddef>
#include <cstdint>

namespace tk::cache {

std::uint64_t hash_with_avx2(const char* bytes, std::size_t size) { return XXH3_64bits(bytes, size); }

}  // namespace tk::cache

#endif
