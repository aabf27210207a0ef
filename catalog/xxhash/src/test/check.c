#include <xxhash.h>
#include "check.h"

int main(void) {
  static char text[20000];
  fill(text, sizeof text);
  CHECK(XXH32("", 0, 0) == 0x02CC5D05 && XXH64("", 0, 0) == 0xEF46DB3751D8E999);
  XXH3_state_t *state = XXH3_createState();
  XXH3_64bits_reset(state);
  XXH3_64bits_update(state, text, 777);
  XXH3_64bits_update(state, text + 777, sizeof text - 777);
  CHECK(XXH3_64bits_digest(state) == XXH3_64bits(text, sizeof text));
  XXH3_freeState(state);
}
