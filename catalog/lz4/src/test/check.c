#include <lz4.h>
#include <lz4hc.h>
#include "check.h"

int main(void) {
  static char text[20000], packed[1000], back[20000];
  fill(text, sizeof text);
  int size = LZ4_compress_HC(text, packed, sizeof text, sizeof packed, 9);
  CHECK(size > 0 && LZ4_decompress_safe(packed, back, size, sizeof back) == sizeof text);
  CHECK(!memcmp(text, back, sizeof text) && LZ4_versionNumber() == LZ4_VERSION_NUMBER);
}
