/* What each recipe's program uses to fail. Unlike assert, it works in every grade. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                   \
  do {                                                                     \
    if (!(condition)) {                                                    \
      fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition); \
      exit(1);                                                             \
    }                                                                      \
  } while (0)

/* Fills a buffer with text that compresses well. */
static inline void fill(void *buffer, size_t size) {
  for (size_t i = 0; i < size; i++) {
    ((char *)buffer)[i] = "the quick brown fox "[i % 20];
  }
}
