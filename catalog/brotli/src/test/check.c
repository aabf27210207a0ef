#include <brotli/decode.h>
#include <brotli/encode.h>
#include "check.h"

int main(void) {
  static uint8_t text[20000], packed[1000], back[20000];
  size_t size = sizeof packed, length = sizeof back;
  fill(text, sizeof text);
  CHECK(BrotliEncoderCompress(11, 22, BROTLI_MODE_TEXT, sizeof text, text, &size, packed));
  CHECK(BrotliDecoderDecompress(size, packed, &length, back) == BROTLI_DECODER_RESULT_SUCCESS);
  CHECK(length == sizeof text && !memcmp(text, back, sizeof text));
}
