package dev.linkstage.model.spec;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An anchor whose folder is fetched and unpacked.
 *
 * @param urls the {@code url}, then the {@code mirrors}; empty if there is an {@code artifact}
 * @param artifact {@code groupId:artifactId:version[:type[:classifier]]}
 * @param sha256 in lower case, but not checked: the error for a bad one shows the file's real one
 */
public record DownloadSpec(
    String anchor,
    List<String> urls,
    @Nullable String artifact,
    @Nullable String sha256,
    List<String> patches) {
  /** The anchor of a download that names none. */
  public static final String DEFAULT_ANCHOR = "upstream";

  /** The folder of {@link #DEFAULT_ANCHOR}, as a path in a pom. */
  public static final String UPSTREAM = "$" + DEFAULT_ANCHOR;

  /** The start of an error message about this download. */
  public String where() {
    return "The download $" + anchor;
  }
}
