package dev.linkstage.model;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A module's native Maven dependencies, from the reactor or from repositories. */
public interface Dependencies {
  Dependencies NONE =
      new Dependencies() {
        @Override
        public List<Link> declared() {
          return List.of();
        }

        @Override
        public List<Target.Dependency> ignored() {
          return List.of();
        }

        @Override
        public Libraries resolve(List<Link> links, Variant variant) {
          return Libraries.NONE;
        }

        @Override
        public Libraries resolveForTools(List<Link> links, Variant variant) {
          return Libraries.NONE;
        }
      };

  /** A default link for each direct native dependency, with its scope, in the pom's order. */
  List<Link> declared();

  /** The direct dependencies that are not native. */
  List<Target.Dependency> ignored();

  /**
   * Resolves links transitively, in this variant or in the grade allowed by a link or {@code
   * fallbackGrade}. Ignores links that are not Maven dependencies.
   */
  Libraries resolve(List<Link> links, Variant variant);

  /**
   * Like {@link #resolve}, for a generator tool that runs on the build machine. A reactor module
   * that lacks this variant builds it on demand.
   */
  Libraries resolveForTools(List<Link> links, Variant variant);

  /** The features that this variant's build has chosen, for each dependency that offers any. */
  default List<ChosenFeatures> features(Variant variant) {
    return List.of();
  }

  /** Whether a library is a module of the running build. */
  default boolean isInReactor(Coordinates library) {
    return false;
  }

  /**
   * The folders that the names in a library's debug information stand for; empty unless its sources
   * are published.
   */
  default Map<String, Path> debugSources(Library library) {
    return Map.of();
  }
}
