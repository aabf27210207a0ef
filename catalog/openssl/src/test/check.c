#include <openssl/evp.h>
#include <openssl/pem.h>
#include <openssl/provider.h>
#include <openssl/ssl.h>
#include "check.h"

static int digest_starts(const char *name, const char *start) {
  unsigned char digest[EVP_MAX_MD_SIZE];
  return EVP_Q_digest(NULL, name, NULL, "abc", 3, digest, NULL) && !memcmp(digest, start, 4);
}

/* Whether a handshake with the test server succeeds. */
static int connects(const char *trusted) {
  SSL_CTX *context = SSL_CTX_new(TLS_client_method());
  SSL_CTX_set_verify(context, SSL_VERIFY_PEER, NULL);
  CHECK(trusted ? SSL_CTX_load_verify_file(context, trusted) : SSL_CTX_set_default_verify_paths(context));
  BIO *connection = BIO_new_ssl_connect(context);
  BIO_set_conn_hostname(connection, getenv("CHECK_HTTPS"));
  int connected = BIO_do_handshake(connection) == 1;
  BIO_free_all(connection);
  SSL_CTX_free(context);
  return connected;
}

#ifndef _WIN32
/* Whether the default store accepts one of the machine's own authorities. */
static int trusts_the_machine(void) {
  BIO *file = BIO_new_file(getenv("CHECK_MACHINE_CERTIFICATE"), "r");
  X509 *root = PEM_read_bio_X509(file, NULL, NULL, NULL);
  X509_STORE *store = X509_STORE_new();
  X509_STORE_CTX *verification = X509_STORE_CTX_new();
  CHECK(root && X509_STORE_set_default_paths(store) && X509_STORE_CTX_init(verification, store, root, NULL));
  X509_STORE_CTX_set_flags(verification, X509_V_FLAG_NO_CHECK_TIME);
  int trusted = X509_verify_cert(verification) == 1;
  X509_STORE_CTX_free(verification);
  X509_STORE_free(store);
  X509_free(root);
  BIO_free(file);
  return trusted;
}
#endif

int main(void) {
  CHECK(digest_starts("SHA256", "\xBA\x78\x16\xBF"));
  CHECK(connects(getenv("CHECK_CERTIFICATE")) && !connects(NULL));
#ifndef _WIN32
  CHECK(trusts_the_machine());
#endif
  OSSL_PROVIDER *legacy = OSSL_PROVIDER_load(NULL, "legacy");
  CHECK(legacy && digest_starts("MD4", "\xA4\x48\x01\x7A"));
  OSSL_PROVIDER_unload(legacy);
}
