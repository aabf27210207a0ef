package dev.linkstage.download;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;

/** Gets files from servers and repositories. */
public interface Transport {
  /** The largest file that is downloaded. */
  long MAX_BYTES = 4L << 30;

  String TOO_LARGE = "it is larger than the limit of " + (MAX_BYTES >> 30) + " GiB";

  /** Writes the content of an http or https URL to a file; a failure's message is for the user. */
  void get(URI url, Path file) throws IOException;

  /** The file of {@code groupId:artifactId:version[:type[:classifier]]} in the local repository. */
  Path artifact(String coordinates) throws IOException;

  /** Whether an artifact may differ in the next build: a SNAPSHOT, or a module of the reactor. */
  boolean changes(String coordinates);

  /** Where to look first for a file whose checksum is known. */
  Optional<DownloadMirror> mirror();
}
