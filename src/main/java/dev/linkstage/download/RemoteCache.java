package dev.linkstage.download;

import dev.linkstage.model.PublicUrls;
import dev.linkstage.state.RemoteStore;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/**
 * The {@code remoteCache}: a folder, or a server that answers GET and PUT. It never fails a build,
 * and one that is absent or slow is given up for the rest of the Maven run.
 *
 * @param url may end in a query, such as a storage service's token, which no message shows
 * @param folder the start of a relative {@code file} URL
 */
public record RemoteCache(
    String url,
    Path folder,
    boolean writes,
    Function<URI, HttpSettings> settings,
    RemoteCache.Health health,
    Log log)
    implements RemoteStore {
  public static final String PARAMETER = "remoteCache";

  /** The time that all requests of a run together may take beyond their allowance. */
  public static final Duration PATIENCE = Duration.ofSeconds(5);

  /** A request is allowed this long, and a second for each million bytes. */
  private static final long ALLOWED_MILLIS = 300;

  private static final long BYTES_PER_MILLI = 1000;
  private static final long POLL_MILLIS = 50;

  private static final int DOWN = 1;
  private static final int NO_UPLOADS = 2;
  private static final int FORBIDDEN = 4;

  /**
   * What the modules of one Maven run have learnt about the store, in types of the JDK.
   *
   * @param faults a bit for each kind that has been reported
   */
  public record Health(AtomicInteger faults, AtomicLong patienceMillis) {
    private boolean has(int any) {
      return (faults.get() & any) != 0;
    }
  }

  private interface Request {
    boolean send(AtomicLong bytes) throws IOException;
  }

  public RemoteCache {
    Urls.check(PARAMETER, url);
  }

  @Override
  public boolean get(String name, Path file) {
    if (health.has(DOWN)) {
      return false;
    }
    try {
      return inTime(
          bytes ->
              isFolder() ? copyFrom(name, file, bytes) : http(name).find(file, bytes::addAndGet));
    } catch (HttpDownload.Refusal e) {
      // Some stores forbid the names that they lack, so the next one may be there.
      return e.status == 403 ? warn(FORBIDDEN, "refuses an entry", e) : giveUp(e);
    } catch (IOException e) {
      return giveUp(e);
    }
  }

  @Override
  public boolean takesUploads() {
    return writes && !health.has(DOWN | NO_UPLOADS);
  }

  @Override
  public boolean put(String name, Path file) {
    try {
      return takesUploads()
          && inTime(
              bytes -> {
                if (isFolder()) {
                  FileTrees.replaceFile(
                      Urls.file(url, folder).resolve(name), next -> copy(file, next, bytes));
                } else {
                  http(name).put(file, bytes::addAndGet);
                }
                return true;
              });
    } catch (IOException e) {
      return health.patienceMillis().get() < 0
          ? giveUp(e)
          : warn(NO_UPLOADS, "gets no more uploads in this run", e);
    }
  }

  private boolean isFolder() {
    return PublicUrls.isFile(url);
  }

  private HttpDownload http(String name) {
    URI entry = Urls.remote(new DownloadMirror.Server(url).url(name));
    return new HttpDownload(entry, settings.apply(entry), Duration.ZERO, Log.NONE);
  }

  private boolean copyFrom(String name, Path file, AtomicLong bytes) throws IOException {
    Path store = Urls.file(url, folder);
    if (!Files.isDirectory(store) && !writes) {
      throw new IOException("there is no folder " + store);
    }
    try {
      copy(store.resolve(name), file, bytes);
      return true;
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  private static void copy(Path from, Path to, AtomicLong bytes) throws IOException {
    try (InputStream in = Files.newInputStream(from);
        OutputStream out = Files.newOutputStream(to)) {
      HttpDownload.transfer(in, out, bytes::addAndGet);
    }
  }

  /** A thread of its own lets the build leave a name lookup or a file server that hangs. */
  private boolean inTime(Request request) throws IOException {
    AtomicLong bytes = new AtomicLong();
    FutureTask<Boolean> task = new FutureTask<>(() -> request.send(bytes));
    Threads.start("linkstage-remote-cache", task);

    long start = System.nanoTime();
    long charged = 0;
    try {
      while (true) {
        try {
          return task.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
          long spent = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
          long late = Math.max(charged, spent - ALLOWED_MILLIS - bytes.get() / BYTES_PER_MILLI);
          if (health.patienceMillis().addAndGet(charged - late) < 0) {
            throw new IOException("it is too slow", e);
          }
          charged = late;
        }
      }
    } catch (ExecutionException e) {
      // Only these messages are known to hold no URL.
      throw e.getCause() instanceof IOException known
          ? known
          : new IOException(
              e.getCause() instanceof LinkstageException own
                  ? own.getMessage()
                  : "the request failed",
              e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new LinkstageException("Interrupted.", e);
    } finally {
      task.cancel(true);
    }
  }

  private boolean giveUp(IOException failure) {
    return warn(DOWN, "is not used in the rest of this run", failure);
  }

  private boolean warn(int fault, String effect, IOException failure) {
    if ((health.faults().getAndUpdate(known -> known | fault) & fault) == 0) {
      log.warn(
          "%s: %s %s: %s."
              .formatted(
                  PARAMETER,
                  isFolder() ? url : PublicUrls.of(url),
                  effect,
                  HttpDownload.reason(failure)
                      .replaceAll("https?://\\S+", "its URL")
                      .replaceFirst("\\.$", "")));
    }
    return false;
  }
}
