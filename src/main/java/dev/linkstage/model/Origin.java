package dev.linkstage.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a library's code comes from. It is published with the library, so that a consumer's SBOM
 * can list it.
 *
 * @param licenses the names in the pom's {@code <licenses>}
 * @param sources the downloads whose code is in the library
 * @param runtimes the compiler's libraries that a link copies into this module's binaries
 */
public record Origin(List<String> licenses, List<Source> sources, List<RuntimeLibrary> runtimes) {
  public static final Origin NONE = new Origin(List.of(), List.of(), List.of());

  /**
   * A download. It has no URL, artifact or checksum if the build took a local folder in its place.
   *
   * @param artifact {@code groupId:artifactId:version[:type[:classifier]]}
   * @param cpe the name in vulnerability databases that the pom gives
   */
  public record Source(
      String anchor,
      List<String> urls,
      @Nullable String artifact,
      @Nullable String sha256,
      List<Patch> patches,
      @Nullable String cpe) {
    /** Also cleans the URLs of a dependency that an earlier release has published. */
    public Source {
      urls = urls.stream().map(PublicUrls::of).distinct().toList();
    }
  }

  /** A patch of a download, by its file name. */
  public record Patch(String name, String sha256) {}

  /**
   * A library that comes with a compiler.
   *
   * @param compiler the compiler and its version, such as {@code zig 0.15.2}
   * @param license an SPDX expression
   */
  public record RuntimeLibrary(String name, String compiler, String license) {}

  /**
   * Whether zig compiled C++ code in the library, and so gave its shared kind a libc++ of its own.
   */
  public boolean hasZigLibcxx() {
    return runtimes.stream()
        .anyMatch(
            runtime -> runtime.name().equals("libc++") && runtime.compiler().startsWith("zig"));
  }

  public boolean isEmpty() {
    return licenses.isEmpty() && sources.isEmpty() && runtimes.isEmpty();
  }
}
