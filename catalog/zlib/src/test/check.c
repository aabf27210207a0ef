#include <zlib.h>
#include "check.h"

int main(void) {
  static char text[20000], back[20000];
  fill(text, sizeof text);
  gzFile file = gzopen("text.gz", "wb9");
  CHECK(gzwrite(file, text, sizeof text) == sizeof text && gzoffset(file) < 1000);
  CHECK(gzclose(file) == Z_OK);
  file = gzopen("text.gz", "rb");
  CHECK(gzread(file, back, sizeof back) == sizeof back && !gzdirect(file));
  CHECK(gzclose(file) == Z_OK && !memcmp(text, back, sizeof text));
  CHECK(crc32(0, (const Bytef *)"123456789", 9) == 0xCBF43926);
  CHECK(!strcmp(zlibVersion(), ZLIB_VERSION));
}
