package dev.linkstage.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A library whose headers were visible when another library was compiled.
 *
 * @param headers its {@link Library#headerDigest} at that time
 * @param verdict on the version that this build has in its place; null if they were not compared.
 *     It is never stored.
 */
public record CompiledAgainst(Coordinates library, String headers, @Nullable Verdict verdict) {
  /**
   * What a comparison of two versions' interfaces found, in words.
   *
   * @param doubts the changes whose effect is not known
   */
  public record Verdict(List<String> breaks, List<String> doubts) {}

  public CompiledAgainst(Coordinates library, String headers) {
    this(library, headers, null);
  }

  public CompiledAgainst with(Verdict found) {
    return new CompiledAgainst(library, headers, found);
  }
}
