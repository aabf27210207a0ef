#include <curl/curl.h>
#include "check.h"

static char page[100];

static size_t keep(char *data, size_t size, size_t count, void *unused) {
  snprintf(page, sizeof page, "%.*s", (int)(size * count), data);
  return size * count;
}

static CURLcode fetch(const char *scheme, const char *server, const char *trusted) {
  char url[100];
  snprintf(url, sizeof url, "%s://%s/", scheme, getenv(server));
  page[0] = 0;
  CURL *curl = curl_easy_init();
  curl_easy_setopt(curl, CURLOPT_URL, url);
  curl_easy_setopt(curl, CURLOPT_PROXY, "");
  curl_easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, "");
  curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, keep);
  curl_easy_setopt(curl, CURLOPT_SSL_OPTIONS, (long)CURLSSLOPT_NO_REVOKE);
  if (trusted) {
    curl_easy_setopt(curl, CURLOPT_CAINFO, trusted);
  }
  CURLcode result = curl_easy_perform(curl);
  curl_easy_cleanup(curl);
  return result;
}

int main(void) {
  CHECK(curl_global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK);
  CHECK(fetch("http", "CHECK_HTTP", NULL) == CURLE_OK && !strcmp(page, "a page"));
#if FEATURE_TLS
  CHECK(fetch("https", "CHECK_HTTPS", getenv("CHECK_CERTIFICATE")) == CURLE_OK && !strcmp(page, "a page"));
  CHECK(fetch("https", "CHECK_HTTPS", NULL) == CURLE_PEER_FAILED_VERIFICATION && !page[0]);
#else
  CHECK(fetch("https", "CHECK_HTTPS", NULL) == CURLE_UNSUPPORTED_PROTOCOL);
#endif
#ifndef SYSTEM_VERSION
#if FEATURE_TLS && !defined _WIN32
  /* With no option, curl trusts OpenSSL's default store. */
  setenv("SSL_CERT_FILE", getenv("CHECK_CERTIFICATE"), 1);
  CHECK(fetch("https", "CHECK_HTTPS", NULL) == CURLE_OK);
#endif
  const curl_version_info_data *has = curl_version_info(CURLVERSION_NOW);
  CHECK(!!has->libz_version == FEATURE_ZLIB && !!has->nghttp2_version == FEATURE_HTTP2);
  CHECK(!!has->zstd_version == FEATURE_ZSTD && !!has->brotli_version == FEATURE_BROTLI);
  CHECK(!!has->ares == FEATURE_C_ARES && !has->libidn && !has->libssh_version);
#endif
  curl_global_cleanup();
}
