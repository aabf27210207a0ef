#include <zstd.h>
#include "check.h"

int main(void) {
  static char text[2000000], packed[20000], back[2000000];
  fill(text, sizeof text);
  ZSTD_CCtx *context = ZSTD_createCCtx();
  CHECK(!ZSTD_isError(ZSTD_CCtx_setParameter(context, ZSTD_c_nbWorkers, 2)));
  size_t size = ZSTD_compress2(context, packed, sizeof packed, text, sizeof text);
  ZSTD_freeCCtx(context);
  CHECK(!ZSTD_isError(size));
  CHECK(ZSTD_decompress(back, sizeof back, packed, size) == sizeof text);
  CHECK(!memcmp(text, back, sizeof text));
#ifndef SYSTEM_VERSION
  /* A frame of version 0.7: a header, a raw block of two bytes, and the end mark. */
  const char old[] = "\x27\xB5\x2F\xFD\x20\x02\x40\x00\x02hi\xC0\x00\x00";
  CHECK((ZSTD_decompress(back, sizeof back, old, sizeof old - 1) == 2) == FEATURE_LEGACY);
#endif
}
