#include <archive.h>
#include <archive_entry.h>
#include "check.h"

/* Whether the library itself has the filter. Without it, libarchive would start a program. */
static int round_trip(int filter) {
  static char text[20000], packed[40000], back[20000];
  size_t size;
  fill(text, sizeof text);
  struct archive *out = archive_write_new();
  if (archive_write_add_filter(out, filter) != ARCHIVE_OK) {
    archive_write_free(out);
    return 0;
  }
  struct archive_entry *entry = archive_entry_new();
  archive_entry_set_pathname(entry, "text");
  archive_entry_set_mode(entry, AE_IFREG | 0644);
  archive_entry_set_size(entry, sizeof text);
  archive_write_set_format_ustar(out);
  CHECK(archive_write_open_memory(out, packed, sizeof packed, &size) == ARCHIVE_OK);
  CHECK(archive_write_header(out, entry) == ARCHIVE_OK && archive_write_data(out, text, sizeof text) == sizeof text);
  archive_entry_free(entry);
  CHECK(archive_write_free(out) == ARCHIVE_OK);

  struct archive *in = archive_read_new();
  archive_read_support_filter_all(in);
  archive_read_support_format_all(in);
  CHECK(archive_read_open_memory(in, packed, size) == ARCHIVE_OK && archive_filter_code(in, 0) == filter);
  CHECK(archive_read_next_header(in, &entry) == ARCHIVE_OK && !strcmp(archive_entry_pathname(entry), "text"));
  CHECK(archive_read_data(in, back, sizeof back) == sizeof back && !memcmp(text, back, sizeof text));
  archive_read_free(in);
  return 1;
}

int main(void) {
  CHECK(round_trip(ARCHIVE_FILTER_NONE) && round_trip(ARCHIVE_FILTER_GZIP) == FEATURE_ZLIB);
#ifndef SYSTEM_VERSION
  CHECK(round_trip(ARCHIVE_FILTER_BZIP2) == FEATURE_BZIP2 && round_trip(ARCHIVE_FILTER_XZ) == FEATURE_XZ);
  CHECK(round_trip(ARCHIVE_FILTER_ZSTD) == FEATURE_ZSTD && round_trip(ARCHIVE_FILTER_LZ4) == FEATURE_LZ4);
#endif
}
