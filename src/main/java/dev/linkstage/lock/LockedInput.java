package dev.linkstage.lock;

import dev.linkstage.archive.Classifiers;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.DownloadSpec;
import java.util.Optional;

/**
 * One file that a lock has the checksum of.
 *
 * @param name {@code groupId:artifactId}, or {@code $ANCHOR} for one of the module's downloads
 * @param version {@code -} for a download from a URL
 * @param part which of the library's files it is
 */
public record LockedInput(String name, String version, String part)
    implements Comparable<LockedInput> {
  static final String FEATURES = "features";
  private static final String ARCHIVE = "archive:";

  public static LockedInput jar(Coordinates library) {
    return of(library, "jar");
  }

  public static LockedInput archive(Coordinates library, Variant variant) {
    return of(library, ARCHIVE + Classifiers.of(variant));
  }

  public static LockedInput recipe(Coordinates library) {
    return of(library, "recipe");
  }

  /** The library's set of features, whose line has {@link LockedFeatures} for a checksum. */
  public static LockedInput features(Coordinates library) {
    return of(library, FEATURES);
  }

  boolean isFeatures() {
    return part.equals(FEATURES);
  }

  /** A download of a dependency's recipe. */
  public static LockedInput download(Coordinates library, String anchor) {
    return of(library, "download:" + anchor);
  }

  /** A URL is left out, because it may name a mirror or hold a secret. */
  public static LockedInput download(DownloadSpec download) {
    String artifact = download.artifact();
    return new LockedInput(
        "$" + download.anchor(), artifact == null ? "-" : artifact.split(":", -1)[2], "download");
  }

  private static LockedInput of(Coordinates library, String part) {
    return new LockedInput(library.target().toString(), library.version(), part);
  }

  /** The variant, if this is a variant's archive. */
  public Optional<Variant> variant() {
    return part.startsWith(ARCHIVE)
        ? Classifiers.parse(part.substring(ARCHIVE.length()))
        : Optional.empty();
  }

  /** The order of the lines, as {@code sort} has it in the C locale. */
  @Override
  public int compareTo(LockedInput other) {
    return toString().compareTo(other.toString());
  }

  @Override
  public String toString() {
    return name + " " + version + " " + part;
  }
}
