#include <libdeflate.h>
#include "check.h"

int main(void) {
  static char text[20000], packed[1000], back[20000];
  fill(text, sizeof text);
  struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(9);
  struct libdeflate_decompressor *decompressor = libdeflate_alloc_decompressor();
  size_t size = libdeflate_gzip_compress(compressor, text, sizeof text, packed, sizeof packed);
  CHECK(libdeflate_gzip_decompress(decompressor, packed, size, back, sizeof back, NULL) == LIBDEFLATE_SUCCESS);
  CHECK(!memcmp(text, back, sizeof text) && libdeflate_crc32(0, "123456789", 9) == 0xCBF43926);
  libdeflate_free_compressor(compressor);
  libdeflate_free_decompressor(decompressor);
}
