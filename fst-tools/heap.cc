#include "heap.h"

#include <cstdint>
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace meant::cli {

void TuneHeap() {
#ifdef __GLIBC__
  constexpr int kMegabyte = 1 << 20;
  // Each recording needs some megabytes of scores, and each step of training some hundreds, which
  // would be handed back every time.
  mallopt(M_MMAP_THRESHOLD, 32 * kMegabyte);
  mallopt(M_TRIM_THRESHOLD, 1024 * kMegabyte);

  // Grows the heap once, so that it can be marked for huge pages. Only what is used takes memory.
  mallopt(M_TOP_PAD, 96 * kMegabyte);
  char* start = static_cast<char*>(sbrk(0));
  void* volatile block = std::malloc(kMegabyte);
  std::free(block);
  start -= reinterpret_cast<std::uintptr_t>(start) % sysconf(_SC_PAGESIZE);
  madvise(start, static_cast<char*>(sbrk(0)) - start, MADV_HUGEPAGE);
#endif
}

}  // namespace meant::cli
