package dev.linkstage.download;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linkstage.support.Log;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Authenticator;
import java.net.HttpRetryException;
import java.net.HttpURLConnection;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.Base64;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * Gets one file over HTTP, with the bytes that the server sent. Maven's transports are not used,
 * because some send credentials on to the host of a redirect, and some inflate a {@code .tar.gz}
 * that has a {@code Content-Encoding}.
 *
 * <p>No message holds a URL, because its query or that of a redirect may hold a token.
 */
public final class HttpDownload {
  private static final int ATTEMPTS = 4;
  private static final int MAX_REDIRECTS = 20;
  private static final Duration CONNECT_LIMIT = Duration.ofSeconds(30);
  private static final Duration SILENCE_LIMIT = Duration.ofMinutes(5);
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);
  private static final Duration PROGRESS_INTERVAL = Duration.ofSeconds(5);
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
  private static final Set<Integer> TEMPORARY = Set.of(408, 429, 500, 502, 503, 504);

  /** Many servers hide a private file behind 404. */
  private static final Set<Integer> DENIED = Set.of(401, 403, 404);

  static {
    // By default the JDK gives a proxy no Basic password for an HTTPS tunnel, though Maven does.
    System.getProperties().putIfAbsent("jdk.http.auth.tunneling.disabledSchemes", "");
  }

  /** A failure that another attempt would repeat. */
  static final class Refusal extends IOException {
    private static final long serialVersionUID = 1L;

    /** The server's answer; 0 if the cause is another. */
    final int status;

    Refusal(String message, int status) {
      super(message);
      this.status = status;
    }

    Refusal(String message) {
      this(message, 0);
    }
  }

  /** Takes the body of a response. */
  private interface Body {
    void take(HttpURLConnection connection) throws IOException;
  }

  /** Sends a request, and returns the status. */
  private interface Method {
    int send(HttpURLConnection connection) throws IOException;
  }

  private final URI url;
  private final HttpSettings settings;
  private final Log log;
  private Duration pause;

  /**
   * @param pause the wait before the second attempt, which doubles for each further one
   */
  public HttpDownload(URI url, HttpSettings settings, Duration pause, Log log) {
    this.url = url;
    this.settings = settings;
    this.pause = pause;
    this.log = log;
  }

  /** Writes the file. A broken connection or a busy server is tried again. */
  public void to(Path file) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        follow(
            HttpURLConnection::getResponseCode, connection -> save(connection, file, count -> {}));
        return;
      } catch (Refusal e) {
        throw e;
      } catch (IOException e) {
        if (e instanceof SSLException && e.getCause() instanceof CertificateException) {
          throw new Refusal(
              e.getMessage()
                  + ". If you trust the server, add its certificate to the JDK's trust store, or name another store with -Djavax.net.ssl.trustStore in .mvn/jvm.config");
        }
        if (attempt == ATTEMPTS) {
          throw new IOException(reason(e) + ", in the last of " + ATTEMPTS + " attempts", e);
        }
        log.info("Trying " + Urls.fileName(url.toString()) + " again: " + reason(e));
        sleep();
      }
    }
  }

  /**
   * Writes the file in one attempt, and returns false if the server has none.
   *
   * @param progress is told each number of bytes that arrive
   */
  boolean find(Path file, LongConsumer progress) throws IOException {
    try {
      follow(HttpURLConnection::getResponseCode, connection -> save(connection, file, progress));
      return true;
    } catch (Refusal e) {
      if (e.status == HttpURLConnection.HTTP_NOT_FOUND) {
        return false;
      }
      throw e;
    }
  }

  /** Uploads the file with PUT, in one attempt. */
  void put(Path file, LongConsumer progress) throws IOException {
    follow(
        connection -> {
          connection.setRequestMethod("PUT");
          connection.setRequestProperty("Content-Type", "application/zip");
          connection.setDoOutput(true);
          connection.setFixedLengthStreamingMode(Files.size(file));
          try {
            try (InputStream in = Files.newInputStream(file);
                OutputStream out = connection.getOutputStream()) {
              transfer(in, out, progress);
            }
            int status = connection.getResponseCode();
            return status / 100 == 2 ? HttpURLConnection.HTTP_OK : status;
          } catch (HttpRetryException e) {
            return e.responseCode();
          }
        },
        connection -> {});
  }

  /** Copies a stream, up to the limit of a download or until the thread is interrupted. */
  static void transfer(InputStream in, OutputStream out, LongConsumer progress) throws IOException {
    byte[] buffer = new byte[1 << 16];
    long bytes = 0;
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      bytes += count;
      checkSize(bytes);
      if (Thread.currentThread().isInterrupted()) {
        throw new Refusal("interrupted");
      }
      out.write(buffer, 0, count);
      progress.accept(count);
    }
  }

  private void follow(Method method, Body body) throws IOException {
    URI at = url;
    boolean denied = false;
    for (int hop = 0; hop <= MAX_REDIRECTS; hop++) {
      // Plain HTTP shows a password to the network, so there the server must first refuse.
      boolean withPassword = isOwnServer(at) && (denied || isSecure(at));
      HttpURLConnection connection = open(at, withPassword);
      try {
        int status = method.send(connection);
        if (status == HttpURLConnection.HTTP_OK) {
          body.take(connection);
          return;
        } else if (REDIRECTS.contains(status)) {
          at =
              Urls.redirect(at, connection.getHeaderField("Location"))
                  .orElseThrow(() -> new Refusal("it redirects to no valid http or https URL"));
        } else if (TEMPORARY.contains(status)) {
          Duration asked = Duration.ofSeconds(connection.getHeaderFieldInt("Retry-After", 0));
          pause = asked.compareTo(pause) > 0 ? asked : pause;
          throw new IOException("the server answered " + status);
        } else if (DENIED.contains(status)
            && settings.login() != null
            && isOwnServer(at)
            && !withPassword) {
          denied = true;
        } else {
          throw new Refusal("the server answered " + status + advice(status, at), status);
        }
      } finally {
        connection.disconnect();
      }
    }
    throw new Refusal("it redirects more than " + MAX_REDIRECTS + " times");
  }

  /** Whether a URL has the download's scheme, host and port, or only changes to HTTPS. */
  private boolean isOwnServer(URI other) {
    return other.getHost().equalsIgnoreCase(url.getHost())
        && (isSecure(other) == isSecure(url)
            ? port(other) == port(url)
            : port(url) == 80 && isSecure(other) && port(other) == 443);
  }

  private static boolean isSecure(URI address) {
    return address.getScheme().equalsIgnoreCase("https");
  }

  private static int port(URI address) {
    return address.getPort() >= 0 ? address.getPort() : isSecure(address) ? 443 : 80;
  }

  private HttpURLConnection open(URI at, boolean withPassword) throws IOException {
    Optional<HttpSettings.HttpProxy> proxy = settings.proxies().apply(at);
    HttpURLConnection connection =
        (HttpURLConnection)
            (proxy.isPresent()
                ? at.toURL().openConnection(new Proxy(Proxy.Type.HTTP, proxy.get().address()))
                : at.toURL().openConnection());
    connection.setInstanceFollowRedirects(false);
    connection.setUseCaches(false);
    connection.setConnectTimeout((int) CONNECT_LIMIT.toMillis());
    connection.setReadTimeout((int) SILENCE_LIMIT.toMillis());
    connection.setRequestProperty("User-Agent", "Linkstage (Apache Maven)");
    connection.setRequestProperty("Accept", "*/*");
    connection.setRequestProperty("Accept-Encoding", "identity");
    PasswordAuthentication login = isOwnServer(at) ? settings.login() : null;
    connection.setAuthenticator(
        answeringOnce(login, proxy.map(HttpSettings.HttpProxy::login).orElse(null)));
    if (login != null && withPassword) {
      String pair = login.getUserName() + ":" + new String(login.getPassword());
      connection.setRequestProperty(
          "Authorization", "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
    }
    if (isOwnServer(at)) {
      try {
        settings.headers().forEach(connection::setRequestProperty);
      } catch (IllegalArgumentException quotesTheValue) {
        throw new Refusal(
            "a header of the <server> "
                + settings.serverId()
                + " is not valid. Write its name and its value on one line each");
      }
    }
    return connection;
  }

  /** Answers a challenge of any scheme, such as Digest, but never repeats a wrong password. */
  private static Authenticator answeringOnce(
      @Nullable PasswordAuthentication server, @Nullable PasswordAuthentication proxy) {
    Map<Authenticator.RequestorType, @Nullable PasswordAuthentication> unused =
        new EnumMap<>(Authenticator.RequestorType.class);
    unused.put(Authenticator.RequestorType.SERVER, server);
    unused.put(Authenticator.RequestorType.PROXY, proxy);
    return new Authenticator() {
      @Override
      protected @Nullable PasswordAuthentication getPasswordAuthentication() {
        return unused.remove(getRequestorType());
      }
    };
  }

  private String advice(int status, URI at) {
    if (status == HttpURLConnection.HTTP_PROXY_AUTH) {
      return ". Check the user name and password of the <proxy> in settings.xml";
    } else if (!DENIED.contains(status)) {
      return "";
    } else if (!isOwnServer(at)) {
      return " after a redirect to " + at.getHost() + ", which gets no credentials";
    }
    return (settings.login() == null && settings.headers().isEmpty()
            ? ". If the file is private, give settings.xml a <server> with the <id> "
            : ". Check the credentials in settings.xml of the <server> ")
        + settings.serverId();
  }

  private void save(HttpURLConnection connection, Path file, LongConsumer progress)
      throws IOException {
    long length = connection.getContentLengthLong();
    checkSize(length);

    AtomicLong bytes = new AtomicLong();
    AtomicLong nextLine = new AtomicLong(System.nanoTime() + PROGRESS_INTERVAL.toNanos());
    try (InputStream in = connection.getInputStream();
        OutputStream out = Files.newOutputStream(file)) {
      transfer(
          in,
          out,
          count -> {
            progress.accept(count);
            bytes.addAndGet(count);
            if (System.nanoTime() - nextLine.get() > 0) {
              nextLine.set(System.nanoTime() + PROGRESS_INTERVAL.toNanos());
              log.info(
                  "Downloading %s: %s%s kB"
                      .formatted(
                          Urls.fileName(url.toString()),
                          bytes.get() / 1000,
                          length > 0 ? " of " + length / 1000 : ""));
            }
          });
    }
    if (bytes.get() < length) {
      throw new IOException("the transfer of " + length + " bytes broke off");
    }
  }

  private static void checkSize(long bytes) throws Refusal {
    if (bytes > Transport.MAX_BYTES) {
      throw new Refusal(Transport.TOO_LARGE);
    }
  }

  static String reason(IOException failure) {
    return failure instanceof UnknownHostException
        ? "the host " + failure.getMessage() + " is not known"
        : Objects.toString(failure.getMessage(), failure.getClass().getSimpleName());
  }

  private void sleep() throws Refusal {
    try {
      Thread.sleep(Math.min(pause.toMillis(), LONGEST_PAUSE.toMillis()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Refusal("interrupted");
    }
    pause = pause.multipliedBy(2);
  }
}
