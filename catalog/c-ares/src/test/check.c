#define CARES_NO_DEPRECATED
#include <ares.h>
#include "check.h"

/* Writes a query and parses an answer, and asks no name server. */
int main(void) {
  unsigned char *query, answer[128];
  int size, count = 1;
  struct ares_addrttl address;
  CHECK(ares_library_init(ARES_LIB_INIT_ALL) == ARES_SUCCESS);
  CHECK(ares_create_query("example.test", 1, 1, 7, 1, &query, &size, 0) == ARES_SUCCESS);
  CHECK(size == 30 && !memcmp(query + 12, "\7example\4test", 14));
  memcpy(answer, query, size);
  answer[2] |= 0x80;
  answer[7] = 1;
  memcpy(answer + size, "\xC0\x0C\0\1\0\1\0\0\0\x3C\0\4\xC0\0\2\1", 16);
  CHECK(ares_parse_a_reply(answer, size + 16, NULL, &address, &count) == ARES_SUCCESS);
  CHECK(count == 1 && address.ttl == 60 && !memcmp(&address.ipaddr, "\xC0\0\2\1", 4));
  ares_free_string(query);
  ares_library_cleanup();
}
