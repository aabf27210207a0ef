#include <event2/buffer.h>
#include <event2/event.h>
#include <event2/http.h>
#if FEATURE_TLS
#include <event2/bufferevent.h>
#include <event2/bufferevent_ssl.h>
#include <openssl/ssl.h>
#endif
#include "check.h"

static struct event_base *base;
static char page[100];

static void keep(struct evhttp_request *request, void *unused) {
  CHECK(request && evhttp_request_get_response_code(request) == 200);
  evbuffer_remove(evhttp_request_get_input_buffer(request), page, sizeof page - 1);
  event_base_loopbreak(base);
}

int main(void) {
#ifdef _WIN32
  WSADATA sockets;
  WSAStartup(0x202, &sockets);
#endif
  struct bufferevent *transport = NULL;
  const char *server = getenv("CHECK_HTTP");
  CHECK(base = event_base_new());
#if FEATURE_TLS
  SSL_CTX *context = SSL_CTX_new(TLS_client_method());
  transport = bufferevent_openssl_socket_new(base, -1, SSL_new(context), BUFFEREVENT_SSL_CONNECTING, BEV_OPT_CLOSE_ON_FREE);
  SSL_CTX_free(context);
  server = getenv("CHECK_HTTPS");
#endif
  struct evhttp_connection *connection =
      evhttp_connection_base_bufferevent_new(base, NULL, transport, "127.0.0.1", atoi(strchr(server, ':') + 1));
  CHECK(!evhttp_make_request(connection, evhttp_request_new(keep, NULL), EVHTTP_REQ_GET, "/"));
  CHECK(!event_base_dispatch(base) && !strcmp(page, "a page"));
  evhttp_connection_free(connection);
  event_base_free(base);
}
