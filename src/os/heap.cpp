#include "tk/os/heap.hpp"

#include <cstdint>
#include <cstdlib>

#include "tk/os/file.hpp"
#include "tk/os/threads.hpp"

#if defined(TK_LINUX) && defined(__GLIBC__)
#include <malloc.h>
#include <sys/mman.h>

namespace tk::os {
namespace {

constexpr std::size_t huge_page = mebibytes(2);
constexpr std::size_t bulk = mebibytes(30);

// A block is taken from the end of the heap, advised, and given back for later blocks to be cut from.
// Returns its start, up to the first huge page, which must stay taken so that none is cut from there.
void* advise_huge_pages() {
  // Left alone, glibc gives big blocks mappings of their own, and shrinks a heap whose end is free.
  ::mallopt(M_MMAP_THRESHOLD, static_cast<int>(bulk + huge_page));
  // Threads would otherwise each grow a heap of their own, in small pages.
  ::mallopt(M_ARENA_MAX, static_cast<int>(core_count()));
  ::mallopt(M_TRIM_THRESHOLD, static_cast<int>(2 * bulk));
  auto* block = static_cast<char*>(std::malloc(bulk));
  if (block == nullptr) return nullptr;
  const std::size_t gap = huge_page - reinterpret_cast<std::uintptr_t>(block) % huge_page;
  ::madvise(block + gap, bulk - huge_page, MADV_HUGEPAGE);
  return std::realloc(block, gap);
}

}  // namespace

void prepare_heap_for_bulk() {
  [[maybe_unused]] static const void* volatile const kept = advise_huge_pages();
}

}  // namespace tk::os

#else

void tk::os::prepare_heap_for_bulk() {}

#endif
