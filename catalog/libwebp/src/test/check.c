#include <webp/decode.h>
#include <webp/encode.h>
#include "check.h"

int main(void) {
  static uint8_t pixels[64 * 64 * 3];
  uint8_t *image;
  int width, height;
  fill(pixels, sizeof pixels);
  size_t size = WebPEncodeLosslessRGB(pixels, 64, 64, 64 * 3, &image);
  uint8_t *back = WebPDecodeRGB(image, size, &width, &height);
  CHECK(back && width == 64 && height == 64 && !memcmp(pixels, back, sizeof pixels));
  WebPFree(back);
  WebPFree(image);
  size = WebPEncodeRGB(pixels, 64, 64, 64 * 3, 80, &image);
  CHECK(size > 0 && !memcmp(image + 8, "WEBPVP8 ", 8));
  WebPFree(image);
}
