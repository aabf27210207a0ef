package dev.linkstage.model.spec;

import dev.linkstage.model.PublicUrls;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An anchor whose folder is fetched and unpacked.
 *
 * @param urls the {@code url}, then the {@code mirrors}; empty if there is an {@code artifact}
 * @param artifact {@code groupId:artifactId:version[:type[:classifier]]}
 * @param sha256 in lower case, but not checked: the error for a bad one shows the file's real one
 * @param cpe the whole name in vulnerability databases
 * @param secrets the texts in the URLs that no pom holds: values from the environment, the command
 *     line or {@code settings.xml}
 */
public record DownloadSpec(
    String anchor,
    List<String> urls,
    @Nullable String artifact,
    @Nullable String sha256,
    List<String> patches,
    @Nullable String cpe,
    List<String> secrets) {
  /** The anchor of a download that names none. */
  public static final String DEFAULT_ANCHOR = "upstream";

  /** The folder of {@link #DEFAULT_ANCHOR}, as a path in a pom. */
  public static final String UPSTREAM = "$" + DEFAULT_ANCHOR;

  public DownloadSpec(
      String anchor,
      List<String> urls,
      @Nullable String artifact,
      @Nullable String sha256,
      List<String> patches) {
    this(anchor, urls, artifact, sha256, patches, null, List.of());
  }

  public static boolean isAnchorName(String text) {
    return text.matches("\\w[\\w.+-]{0,99}");
  }

  public static boolean isArtifact(String text) {
    return text.matches("(\\w[\\w.+~-]*+:){2,4}\\w[\\w.+~-]*+") && !text.contains("..");
  }

  public static boolean isChecksum(String text) {
    return text.matches("[0-9a-f]{64}");
  }

  /** One of the URLs as {@link PublicUrls} has it, with {@code ***} for a secret in its folders. */
  public String publicUrl(String url) {
    String shown = PublicUrls.of(url);
    int start = shown.indexOf('/', shown.indexOf("://") + "://".length());
    if (start < 0) {
      return shown;
    }
    String name = shown.substring(shown.lastIndexOf('/'));
    String folders = shown.substring(start, shown.length() - name.length());
    for (String secret : secrets) {
      if (secret.length() > start + 1 && url.startsWith(secret)) {
        // The value is the whole URL, or its start.
        int end = Math.min(secret.replaceFirst("/$", "").length() - start, folders.length());
        folders = end == 0 ? folders : "/***" + folders.substring(end);
      } else if (!name.contains(secret)) {
        // What the file's name repeats is its version or commit.
        folders = folders.replace(secret, "***");
      }
    }
    return shown.substring(0, start) + folders + name;
  }

  /** The start of an error message about this download. */
  public String where() {
    return "The download $" + anchor;
  }
}
