/* archive URL [CERTIFICATE] stores a compressed page in pages.db, and prints curl's code. */
#include <curl/curl.h>
#include <sqlite3.h>
#include <stdio.h>
#include <zstd.h>

int main(int count, char **arguments) {
  static char page[4096], packed[4096];
  FILE *body = fmemopen(page, sizeof page, "w");
  CURL *curl = curl_easy_init();
  curl_easy_setopt(curl, CURLOPT_URL, arguments[1]);
  curl_easy_setopt(curl, CURLOPT_PROXY, "");
  curl_easy_setopt(curl, CURLOPT_WRITEDATA, body);
  if (count > 2) {
    curl_easy_setopt(curl, CURLOPT_CAINFO, arguments[2]);
  }
  CURLcode code = curl_easy_perform(curl);
  printf("%d\n", code);
  if (code != CURLE_OK) {
    return 0;
  }
  fflush(body);
  size_t size = ZSTD_compress(packed, sizeof packed, page, ftell(body), 3);

  sqlite3 *database;
  sqlite3_stmt *insert;
  return ZSTD_isError(size) || sqlite3_open("pages.db", &database) ||
         sqlite3_exec(database, "CREATE TABLE pages(url, body)", NULL, NULL, NULL) ||
         sqlite3_prepare_v2(database, "INSERT INTO pages VALUES (?, ?)", -1, &insert, NULL) ||
         sqlite3_bind_text(insert, 1, arguments[1], -1, SQLITE_STATIC) ||
         sqlite3_bind_blob(insert, 2, packed, size, SQLITE_STATIC) || sqlite3_step(insert) != SQLITE_DONE ||
         sqlite3_finalize(insert) || sqlite3_close(database);
}
