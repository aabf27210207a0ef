package dev.linkstage.model;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a consumer must know about a module to choose features, before it takes any variant.
 *
 * @param features the module's features, and the set that it was built with
 * @param links its links to dependencies, if any of them has features or a condition
 * @param symbols the values of the symbols that those conditions name
 */
public record FeatureManifest(Features features, List<Use> links, Map<String, String> symbols) {
  public static final FeatureManifest NONE =
      new FeatureManifest(Features.NONE, List.of(), Map.of());

  /**
   * A link to a dependency.
   *
   * @param dependency as the pom names it
   * @param features such as {@code http2} and {@code -tls}
   * @param when null if the link has no condition, or one that only its own build can decide
   */
  public record Use(String dependency, List<String> features, @Nullable String when) {}

  /** Whether a consumer that passed over this would build something else. */
  public boolean hasFeatures() {
    return !features.isEmpty() || links.stream().anyMatch(link -> !link.features().isEmpty());
  }

  public boolean isEmpty() {
    return features.isEmpty() && links.isEmpty();
  }
}
