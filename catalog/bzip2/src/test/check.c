#include <bzlib.h>
#include "check.h"

int main(void) {
  static char text[20000], packed[1000], back[20000];
  unsigned size = sizeof packed, length = sizeof back;
  fill(text, sizeof text);
  CHECK(BZ2_bzBuffToBuffCompress(packed, &size, text, sizeof text, 9, 0, 0) == BZ_OK);
  CHECK(!memcmp(packed, "BZh9", 4));
  CHECK(BZ2_bzBuffToBuffDecompress(back, &length, packed, size, 0, 0) == BZ_OK);
  CHECK(length == sizeof text && !memcmp(text, back, sizeof text));
}
