#include <lzma.h>
#include "check.h"

int main(void) {
  static uint8_t text[20000], packed[1000], back[20000];
  size_t size = 0, read = 0, written = 0;
  uint64_t limit = UINT64_MAX;
  fill(text, sizeof text);
  CHECK(lzma_easy_buffer_encode(1, LZMA_CHECK_CRC64, NULL, text, sizeof text, packed, &size, sizeof packed) == LZMA_OK);
  CHECK(!memcmp(packed + 1, "7zXZ", 4));
  CHECK(lzma_stream_buffer_decode(&limit, 0, NULL, packed, &read, size, back, &written, sizeof back) == LZMA_OK);
  CHECK(written == sizeof text && !memcmp(text, back, sizeof text));
  CHECK(lzma_crc64((const uint8_t *)"123456789", 9, 0) == 0x995DC9BBDF1939FA);
}
