package dev.linkstage.archive;

import dev.linkstage.model.Coordinates;
import dev.linkstage.model.FeatureManifest;
import dev.linkstage.model.Library;
import dev.linkstage.model.Variant;
import java.util.Collection;
import java.util.Optional;

/** Supplies the variants of one native dependency, from the reactor or a repository. */
public interface Provider {
  Coordinates coordinates();

  /** The library in exactly this variant; empty if there is none. */
  Optional<Library> find(Variant variant);

  /** The variants known to exist. Called only for error messages, and may be slow. */
  Collection<Variant> variants();

  /** A sentence that tells the user how to obtain a missing variant. */
  String remedy(Variant variant);

  /** What a published library says about features. */
  default FeatureManifest features() {
    return FeatureManifest.NONE;
  }

  /** Whether the library's sources are published, so that {@code fromSource} can build it. */
  default boolean hasRecipe() {
    return false;
  }
}
