#include <png.h>
#include "check.h"

int main(void) {
  static unsigned char pixels[64 * 64 * 3], back[sizeof pixels];
  fill(pixels, sizeof pixels);
  png_image written = {.version = PNG_IMAGE_VERSION, .width = 64, .height = 64, .format = PNG_FORMAT_RGB};
  png_image read = {.version = PNG_IMAGE_VERSION};
  CHECK(png_image_write_to_file(&written, "image.png", 0, pixels, 0, NULL));
  CHECK(png_image_begin_read_from_file(&read, "image.png") && read.width == 64 && read.format == PNG_FORMAT_RGB);
  CHECK(png_image_finish_read(&read, NULL, back, 0, NULL) && !memcmp(pixels, back, sizeof pixels));
}
