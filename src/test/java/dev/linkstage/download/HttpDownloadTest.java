package dev.linkstage.download;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.linkstage.model.PublicUrls;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.support.Text;
import dev.linkstage.testing.Fuzz;
import dev.linkstage.testing.Sandbox;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.GZIPOutputStream;
import org.junit.After;
import org.junit.Rule;
import org.junit.Test;

/** The HTTP client, against servers on the loopback interface. */
public class HttpDownloadTest {
  private static final PasswordAuthentication LOGIN =
      new PasswordAuthentication("me", "pass".toCharArray());
  private static final String BASIC =
      "Basic " + Base64.getEncoder().encodeToString("me:pass".getBytes(UTF_8));
  private static final HttpSettings ANONYMOUS =
      new HttpSettings("files", null, Map.of(), url -> Optional.empty());
  private static final HttpSettings MEMBER =
      new HttpSettings("files", LOGIN, Map.of("Private-Token", "token"), url -> Optional.empty());

  @Rule public final Sandbox sandbox = new Sandbox();

  private final List<HttpServer> servers = new ArrayList<>();
  private final List<String> messages = new ArrayList<>();
  private final AtomicInteger requests = new AtomicInteger();

  @After
  public void stop() {
    servers.forEach(server -> server.stop(0));
  }

  private String serve(HttpHandler handler) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          requests.incrementAndGet();
          try (exchange) {
            handler.handle(exchange);
          }
        });
    server.start();
    servers.add(server);
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  private static void answer(HttpExchange exchange, int status, String header, String value)
      throws IOException {
    exchange.getResponseHeaders().add(header, value);
    exchange.sendResponseHeaders(status, -1);
  }

  private static void send(HttpExchange exchange, byte[] bytes, int missing) throws IOException {
    exchange.sendResponseHeaders(200, bytes.length + missing);
    exchange.getResponseBody().write(bytes);
    exchange.getResponseBody().flush();
  }

  private static void send(HttpExchange exchange, String text) throws IOException {
    send(exchange, text.getBytes(UTF_8), 0);
  }

  private static String header(HttpExchange exchange, String name) {
    return exchange.getRequestHeaders().getFirst(name);
  }

  private byte[] get(String url, HttpSettings settings) throws IOException {
    new HttpDownload(URI.create(url), settings, Duration.ZERO, (level, text) -> messages.add(text))
        .to(sandbox.path("file"));
    return Text.bytes(sandbox.path("file"));
  }

  private String text(String url, HttpSettings settings) throws IOException {
    return new String(get(url, settings), UTF_8);
  }

  private void assertFails(String url, HttpSettings settings, String fragment) {
    String message = assertThrows(IOException.class, () -> get(url, settings)).getMessage();
    assertTrue(message, message.contains(fragment));
    assertFalse(message, (message + messages).contains("secret"));
  }

  @Test
  public void credentialsFollowARedirectOnlyWithinTheServer() throws IOException {
    List<String> seen = new CopyOnWriteArrayList<>();
    String storage =
        serve(
            exchange -> {
              seen.add(header(exchange, "Authorization") + " " + header(exchange, "Private-Token"));
              if (exchange.getRequestURI().getPath().equals("/asks")) {
                answer(exchange, 401, "WWW-Authenticate", "Basic realm=\"files\"");
              } else {
                send(exchange, "stored");
              }
            });
    String origin =
        serve(
            exchange -> {
              String path = exchange.getRequestURI().getPath();
              if (!BASIC.equals(header(exchange, "Authorization"))
                  || !"token".equals(header(exchange, "Private-Token"))) {
                answer(exchange, 401, "WWW-Authenticate", "Basic realm=\"files\"");
              } else if (path.startsWith("/old/")) {
                answer(exchange, 301, "Location", "../" + path.substring("/old/".length()));
              } else {
                answer(exchange, 302, "Location", storage + path + "?signature=secret");
              }
            });
    assertEquals("stored", text(origin + "/old/a", MEMBER));
    assertFails(origin + "/old/asks", MEMBER, "401 after a redirect to 127.0.0.1, which gets no");
    assertEquals(List.of("null null", "null null"), seen);
  }

  @Test
  public void theFileHasTheBytesThatWereSent() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(new byte[1000]);
    }
    String server =
        serve(
            exchange -> {
              exchange.getResponseHeaders().add("Content-Encoding", "gzip");
              send(exchange, packed.toByteArray(), 0);
            });
    assertArrayEquals(packed.toByteArray(), get(server + "/a.tar.gz", ANONYMOUS));
  }

  @Test
  public void aTemporaryFaultIsTriedAgainAndALastingOneIsReported() throws IOException {
    String flaky =
        serve(
            exchange -> {
              switch (requests.get()) {
                case 1 -> answer(exchange, 502, "Server", "test");
                case 2 -> send(exchange, "the first part".getBytes(UTF_8), 1000);
                case 3 -> answer(exchange, 503, "Retry-After", "0");
                default -> send(exchange, "whole");
              }
            });
    assertEquals("whole", text(flaky + "/a?token=secret", ANONYMOUS));
    assertFails(
        serve(exchange -> answer(exchange, 500, "Server", "test")) + "/a?token=secret",
        ANONYMOUS,
        "the server answered 500, in the last of 4 attempts");
    assertEquals(8, requests.get());
  }

  @Test
  public void aPrivateFileBehind404IsFoundOrGetsAdvice() throws IOException {
    String server =
        serve(
            exchange -> {
              if (BASIC.equals(header(exchange, "Authorization"))) {
                send(exchange, "private");
              } else {
                answer(exchange, 404, "Server", "test");
              }
            });
    assertFails(server + "/a", ANONYMOUS, "404. If the file is private, give settings.xml a");
    assertEquals(1, requests.get());
    assertEquals("private", text(server + "/a", MEMBER));
    assertFails(
        server + "/a",
        new HttpSettings("files", null, Map.of("Token", "a\nsecret"), url -> Optional.empty()),
        "a header of the <server> files is not valid");
  }

  @Test
  public void aProxyGetsItsOwnPassword() throws IOException {
    String origin = serve(exchange -> send(exchange, "direct"));
    serve(
        exchange -> {
          if (BASIC.equals(header(exchange, "Proxy-Authorization"))) {
            send(exchange, exchange.getRequestURI() + " " + header(exchange, "Authorization"));
          } else {
            answer(exchange, 407, "Proxy-Authenticate", "Basic realm=\"proxy\"");
          }
        });
    InetSocketAddress proxy = servers.get(1).getAddress();
    assertEquals(origin + "/a null", text(origin + "/a", through(proxy, LOGIN)));
    assertFails(origin + "/a", through(proxy, null), "407. Check the user name and password");
  }

  private static HttpSettings through(InetSocketAddress proxy, PasswordAuthentication login) {
    return new HttpSettings(
        "files", null, Map.of(), url -> Optional.of(new HttpSettings.HttpProxy(proxy, login)));
  }

  @Test
  public void aRedirectMustEndAtAnHttpUrl() throws IOException {
    assertFails(
        serve(exchange -> answer(exchange, 302, "Location", "/again")), ANONYMOUS, "more than 20");
    URI from = URI.create("https://example.org/a/b?x");
    assertEquals(Optional.empty(), Urls.redirect(from, "file:///geo.tar.gz"));
    assertEquals(Optional.empty(), Urls.redirect(from, null));
    assertEquals("https://example.org/a/b?y", Urls.redirect(from, "?y").orElseThrow().toString());
    assertEquals(
        "https://example.org/a/c%20d?k=%7C",
        Urls.redirect(from, "c d?k=|").orElseThrow().toString());
    Fuzz.text(
        List.of("//example.org:8443/a b/../c?d=%2F#e", "https://[::1]/x"),
        location -> Urls.redirect(from, location));
  }

  @Test
  public void aPublicUrlHasNoTokenAndNoFolderOfTheMachine() {
    DownloadSpec spec =
        new DownloadSpec(
            "a",
            List.of(),
            null,
            null,
            List.of(),
            null,
            List.of(
                "https://example.org/key/a.tgz?b", "https://example.org/own/", "s3cret", "0a1b2c"));
    Map.of(
            "https://example.org/geo.tgz?token=a/b#c",
            "https://example.org/geo.tgz",
            "https://example.org/t/s3cret/geo.tgz",
            "https://example.org/t/***/geo.tgz",
            "https://example.org/0a1b2c/geo-0a1b2c.tgz",
            "https://example.org/0a1b2c/geo-0a1b2c.tgz",
            "https://example.org/key/a.tgz?b",
            "https://example.org/***/a.tgz",
            "https://example.org/own/geo/a.tgz",
            "https://example.org/***/geo/a.tgz",
            "https://example.org?token=a",
            "https://example.org",
            "file:/home/me/geo.tgz",
            "file:geo.tgz",
            "FILE:C:\\Users\\me\\geo.tgz",
            "file:geo.tgz")
        .forEach((url, shown) -> assertEquals(shown, spec.publicUrl(url)));
    Fuzz.text(
        List.of("https://me:pass@example.org/s3cret/a?b", "file:///a/b"),
        url -> assertEquals(PublicUrls.isFile(url), PublicUrls.isFile(spec.publicUrl(url))));
  }
}
