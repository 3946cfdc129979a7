#pragma once

/// Advice to the C library's allocator. It does nothing unless that is glibc's.
namespace tk::os {

/// For a job that is about to fill megabytes. Asks that the heap go on in huge pages, each of which
/// takes one page fault in place of 512. Only the first call counts.
void prepare_heap_for_bulk();

}  // namespace tk::os
