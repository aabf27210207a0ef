#include <nghttp2/nghttp2.h>
#include "check.h"

static int saw_path;

static int on_header(nghttp2_session *session, const nghttp2_frame *frame, const uint8_t *name, size_t name_length,
                     const uint8_t *value, size_t value_length, uint8_t flags, void *data) {
  saw_path |= !strcmp((const char *)name, ":path") && !strcmp((const char *)value, "/page");
  return 0;
}

#define FIELD(name, value) {(uint8_t *)name, (uint8_t *)value, sizeof name - 1, sizeof value - 1, 0}

int main(void) {
  nghttp2_session_callbacks *callbacks;
  nghttp2_session *client, *server;
  nghttp2_nv request[] = {FIELD(":method", "GET"), FIELD(":scheme", "https"), FIELD(":authority", "a"), FIELD(":path", "/page")};
  nghttp2_session_callbacks_new(&callbacks);
  nghttp2_session_callbacks_set_on_header_callback(callbacks, on_header);
  CHECK(!nghttp2_session_client_new(&client, callbacks, NULL) && !nghttp2_session_server_new(&server, callbacks, NULL));
  nghttp2_submit_settings(client, 0, NULL, 0);
  CHECK(nghttp2_submit_request(client, NULL, request, 4, NULL, NULL) == 1);
  const uint8_t *bytes;
  for (long size; (size = nghttp2_session_mem_send(client, &bytes)) > 0;) {
    CHECK(nghttp2_session_mem_recv(server, bytes, size) == size);
  }
  CHECK(saw_path);
  nghttp2_session_del(client);
  nghttp2_session_del(server);
  nghttp2_session_callbacks_del(callbacks);
}
