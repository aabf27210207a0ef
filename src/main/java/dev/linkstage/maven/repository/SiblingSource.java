package dev.linkstage.maven.repository;

import dev.linkstage.archive.Provider;
import dev.linkstage.model.FeatureManifest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.maven.project.MavenProject;

/** Where a module gets the libraries of the reactor's other modules. */
public interface SiblingSource {
  /** The modules that have had their turn. */
  SiblingSource BUILT = Siblings::provider;

  /** With {@code building}, missing variants are built on demand. */
  Provider provider(MavenProject sibling, boolean building);

  /** Empty if the module has not told its features. */
  default Optional<FeatureManifest> manifest(MavenProject sibling) {
    return SiblingFeatures.manifest(sibling);
  }

  /** The module's libraries where each {@code groupId:artifactId} has the given set. */
  default Provider provider(
      MavenProject sibling,
      boolean building,
      Map<String, List<String>> sets,
      Provider usual,
      Provider built) {
    return SiblingFeatures.provider(sibling, sets, built, usual, building);
  }

  /** Waits until all files of the libraries that were provided so far exist. */
  default void awaitFiles() {}
}
