#include <sodium.h>
#include "check.h"

int main(void) {
  unsigned char public_key[crypto_box_PUBLICKEYBYTES], secret_key[crypto_box_SECRETKEYBYTES];
  unsigned char sealed[crypto_box_SEALBYTES + 6], opened[6], digest[crypto_hash_sha256_BYTES];
  CHECK(sodium_init() == 0 && crypto_box_keypair(public_key, secret_key) == 0);
  CHECK(crypto_box_seal(sealed, (const unsigned char *)"hello", 6, public_key) == 0);
  CHECK(crypto_box_seal_open(opened, sealed, sizeof sealed, public_key, secret_key) == 0);
  CHECK(!memcmp(opened, "hello", 6));
  sealed[40] ^= 1;
  CHECK(crypto_box_seal_open(opened, sealed, sizeof sealed, public_key, secret_key) != 0);
  crypto_hash_sha256(digest, (const unsigned char *)"abc", 3);
  CHECK(!memcmp(digest, "\xBA\x78\x16\xBF", 4));
}
