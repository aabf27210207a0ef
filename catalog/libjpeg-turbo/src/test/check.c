#include "check.h"
#include <jpeglib.h>
#if FEATURE_TURBOJPEG
#include <turbojpeg.h>
#endif

int main(void) {
  unsigned char pixels[64 * 3], *row = pixels, *image = NULL;
  unsigned long size = 0;
  struct jpeg_error_mgr errors;
  struct jpeg_compress_struct out = {.err = jpeg_std_error(&errors)};
  for (int i = 0; i < 64 * 3; i++) {
    pixels[i] = 50 + 70 * (i % 3);
  }
  jpeg_create_compress(&out);
  jpeg_mem_dest(&out, &image, &size);
  out.image_width = out.image_height = 64;
  out.input_components = 3;
  out.in_color_space = JCS_RGB;
  jpeg_set_defaults(&out);
  for (jpeg_start_compress(&out, TRUE); out.next_scanline < 64;) {
    jpeg_write_scanlines(&out, &row, 1);
  }
  jpeg_finish_compress(&out);
  jpeg_destroy_compress(&out);

  struct jpeg_decompress_struct in = {.err = &errors};
  memset(pixels, 0, sizeof pixels);
  jpeg_create_decompress(&in);
  jpeg_mem_src(&in, image, size);
  CHECK(jpeg_read_header(&in, TRUE) == JPEG_HEADER_OK && jpeg_start_decompress(&in));
  CHECK(jpeg_read_scanlines(&in, &row, 1) == 1 && abs(pixels[90] - 50) < 4 && abs(pixels[92] - 190) < 4);
  jpeg_destroy_decompress(&in);
#if FEATURE_TURBOJPEG
  int width, height, sampling, colours;
  tjhandle turbo = tjInitDecompress();
  CHECK(!tjDecompressHeader3(turbo, image, size, &width, &height, &sampling, &colours) && width == 64);
  tjDestroy(turbo);
#endif
  free(image);
}
