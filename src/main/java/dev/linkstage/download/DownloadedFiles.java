package dev.linkstage.download;

import dev.linkstage.model.PublicUrls;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.Memo;
import dev.linkstage.state.RecordCodec;
import dev.linkstage.state.SharedCache;
import dev.linkstage.state.SharedCache.Bucket;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Sha256;
import dev.linkstage.support.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The downloaded files, as they came. Each is kept under its SHA-256, and checked before each use.
 */
final class DownloadedFiles {
  private final SharedCache cache;
  private final Path baseDirectory;
  private final Transport transport;
  private final Log log;

  DownloadedFiles(SharedCache cache, Path baseDirectory, Transport transport, Log log) {
    this.cache = cache;
    this.baseDirectory = baseDirectory;
    this.transport = transport;
    this.log = log;
  }

  /** The name that the file has where it comes from. */
  static String name(DownloadSpec download) {
    if (download.artifact() == null) {
      return Urls.fileName(download.urls().get(0));
    }
    String[] parts = download.artifact().split(":", -1);
    return parts[1]
        + "-"
        + parts[2]
        + (parts.length > 4 ? "-" + parts[4] : "")
        + "."
        + (parts.length > 3 ? parts[3] : "jar");
  }

  /** The SHA-256 that the file must have. Fetches the file only if the pom does not tell. */
  String checksum(DownloadSpec download, Inputs inputs) {
    String declared = download.sha256();
    if (declared != null && DownloadSpec.isChecksum(declared)) {
      return declared;
    }
    // Fails, showing the real checksum, except for an artifact that declares none.
    Path file = get(download);
    if (transport.changes(Objects.requireNonNull(download.artifact()))) {
      inputs.markUncacheable();
    }
    Path record = cache.use(Bucket.DOWNLOAD_RECORDS, "artifact-" + RecordCodec.digest(file));
    return inputs.remember(
        new Memo("checksum of " + name(download), record, log, file),
        String.class,
        read -> {
          read.dependOn(file);
          return Sha256.of(file);
        });
  }

  /** The file, with the right content. */
  Path get(DownloadSpec download) {
    if (download.artifact() != null && mirrorUrl(download).isEmpty()) {
      return artifact(download, download.artifact());
    }
    String name = Objects.toString(download.sha256(), "");
    Path file =
        cache.use(Bucket.DOWNLOADED_FILES, DownloadSpec.isChecksum(name) ? name : "unchecked");
    return isIntact(file)
        ? file
        : cache.locked(
            FileTrees.name(file), log, () -> isIntact(file) ? file : fetch(download, file));
  }

  /** Gets the file, and gives the mirror a copy if it can ever be asked for one. */
  void addToMirror(DownloadSpec download) {
    Path file = get(download);
    if (mirrorUrl(download).isPresent()) {
      transport.mirror().orElseThrow().add(file, log);
    }
  }

  private Optional<String> mirrorUrl(DownloadSpec download) {
    String sha256 = Objects.toString(download.sha256(), "");
    return transport
        .mirror()
        .filter(mirror -> DownloadSpec.isChecksum(sha256))
        .map(mirror -> mirror.url(sha256));
  }

  /** Deletes a file that has turned out to be unusable, unless it is a Maven artifact. */
  void discard(Path file) {
    if (file.startsWith(cache.root())) {
      FileTrees.delete(file);
    }
  }

  private static boolean isIntact(Path file) {
    return Files.isRegularFile(file) && Sha256.of(file).equals(FileTrees.name(file));
  }

  private Path artifact(DownloadSpec download, String coordinates) {
    Path file;
    try {
      file = transport.artifact(coordinates);
    } catch (IOException e) {
      throw LinkstageException.of(
          e, "%s: cannot get the artifact %s: %s", download.where(), coordinates, e.getMessage());
    }
    String real = download.sha256() == null ? null : Sha256.of(file);
    if (real != null && !real.equals(download.sha256())) {
      throw wrongChecksum(download, coordinates, real, List.of());
    }
    return file;
  }

  /**
   * Tries the {@code downloadMirror}, and then the download's own source. The caller holds the
   * file's lock.
   */
  private Path fetch(DownloadSpec download, Path file) {
    Map<String, String> failures = new LinkedHashMap<>();
    String mirror = mirrorUrl(download).orElse(null);
    if (mirror != null) {
      String problem;
      try {
        String real = take(mirror, file);
        if (real.equals(download.sha256())) {
          log.info("Took " + name(download) + " from the " + DownloadMirror.PARAMETER);
          return file;
        }
        problem = "it is damaged, since its SHA-256 is " + real + ".";
      } catch (IOException e) {
        problem = reason(e);
      }
      failures.put(download.sha256() + " in the " + DownloadMirror.PARAMETER, problem);
      log.info(name(download) + " did not come from " + lines(failures).get(0));
    }
    return download.artifact() != null
        ? artifact(download, download.artifact())
        : fetchFromUrls(download, file, lines(failures));
  }

  /**
   * Copies a URL to the file, unless its content is not the one that the file's name promises.
   * Returns the real checksum.
   */
  private String take(String url, Path file) throws IOException {
    Path partial = file.resolveSibling(FileTrees.name(file) + ".partial");
    try {
      FileTrees.delete(partial);
      FileTrees.createFolder(FileTrees.parent(partial));
      copy(url, partial);
      String real = Sha256.of(partial);
      if (real.equals(FileTrees.name(file))) {
        FileTrees.delete(file);
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      }
      return real;
    } finally {
      FileTrees.delete(partial);
    }
  }

  private static String reason(IOException failure) {
    return LinkstageException.reason(failure).replaceFirst("\\.\\.$", ".");
  }

  /** Tries each URL in order. An error also lists what was {@code tried} before. */
  private Path fetchFromUrls(DownloadSpec download, Path file, List<String> tried) {
    Map<String, String> failures = new LinkedHashMap<>();
    Map<String, String> mismatches = new LinkedHashMap<>();
    for (String written : download.urls()) {
      String url = shown(download, written);
      try {
        if (!PublicUrls.isFile(written)) {
          log.info("Downloading " + url);
        }
        String real = take(written, file);
        if (real.equals(download.sha256())) {
          lines(failures)
              .forEach(
                  line -> log.warn(download.where() + " came from a mirror, because of " + line));
          return file;
        }
        if (!DownloadSpec.isChecksum(FileTrees.name(file))) {
          throw wrongChecksum(download, url, real, List.of());
        }
        mismatches.put(url, real);
        failures.put(url, "its SHA-256 is " + real + ".");
      } catch (IOException e) {
        failures.put(url, reason(e));
      }
    }
    if (!mismatches.isEmpty()) {
      Map.Entry<String, String> first = mismatches.entrySet().iterator().next();
      failures.remove(first.getKey());
      throw wrongChecksum(download, first.getKey(), first.getValue(), lines(failures));
    }
    throw LinkstageException.of(
        "%s cannot be fetched:\n  %s\nCheck the <url> and the network, add <mirrors>, set a downloadMirror, or name a copy of the unpacked folder with -Dlinkstage.anchor.%s=FOLDER.",
        download.where(),
        String.join("\n  ", Stream.concat(tried.stream(), lines(failures).stream()).toList()),
        download.anchor());
  }

  /** A URL for the log. A file is named from the module's folder, so that the user can find it. */
  private String shown(DownloadSpec download, String url) {
    return PublicUrls.isFile(url)
        ? "file:" + FileTrees.show(baseDirectory, Urls.file(url, baseDirectory).normalize())
        : download.publicUrl(url);
  }

  private static List<String> lines(Map<String, String> failures) {
    return failures.entrySet().stream()
        .map(failure -> failure.getKey() + ": " + failure.getValue())
        .toList();
  }

  void copy(String url, Path to) throws IOException {
    if (!PublicUrls.isFile(url)) {
      transport.get(Urls.remote(url), to);
      return;
    }
    Path from = Urls.file(url, baseDirectory);
    if (Files.size(from) > Transport.MAX_BYTES) {
      throw new IOException(Transport.TOO_LARGE);
    }
    if (!Files.isRegularFile(from)) {
      throw new IOException("it is not a file; bind a folder in <anchors> instead");
    }
    try (InputStream in = Files.newInputStream(from)) {
      Files.copy(in, to);
    }
  }

  private static LinkstageException wrongChecksum(
      DownloadSpec download, String source, String real, List<String> others) {
    String problem =
        download.sha256() == null
            ? "has no <sha256>"
            : "has the wrong checksum: the pom says " + Text.quote(download.sha256());
    return LinkstageException.of(
        "%s %s. Nothing was unpacked. The file %s has\n  <sha256>%s</sha256>\nIf you trust that file, put this line into the <download>.%s",
        download.where(),
        problem,
        source,
        real,
        others.isEmpty() ? "" : " Also tried:\n  " + String.join("\n  ", others));
  }
}
