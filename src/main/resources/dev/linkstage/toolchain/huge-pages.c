/*
 * Preloaded into gcc, which takes its collected heap straight from mmap in blocks of 2 MiB. Each
 * such block becomes one huge page, and so costs one page fault in place of 512. Every other
 * mapping is passed on as it is.
 */
#if !defined __linux__ || !defined __LP64__ || !(defined __x86_64__ || defined __aarch64__)
#error "the system call is known only for 64-bit Linux on x86 and Arm"
#endif

#define _DEFAULT_SOURCE 1
#include <errno.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#define BLOCK ((size_t)2 << 20)

static char *map(void *address, size_t size, long protection, long flags, long file, off_t offset) {
  return (char *)syscall(SYS_mmap, address, size, protection, flags, file, offset);
}

void *mmap(void *address, size_t size, int protection, int flags, int file, off_t offset) {
  if (!address && size == BLOCK && protection == (PROT_READ | PROT_WRITE) &&
      flags == (MAP_PRIVATE | MAP_ANONYMOUS)) {
    /* A huge page starts at a multiple of its size, which older kernels do not arrange. */
    int error = errno;
    char *wide = map(0, 2 * BLOCK, protection, flags, file, offset);
    if (wide != MAP_FAILED) {
      size_t before = BLOCK - (uintptr_t)wide % BLOCK;
      munmap(wide, before);
      if (before < BLOCK) {
        munmap(wide + before + BLOCK, BLOCK - before);
      }
      madvise(wide + before, BLOCK, MADV_HUGEPAGE);
      errno = error;
      return wide + before;
    }
  }
  return map(address, size, protection, flags, file, offset);
}
