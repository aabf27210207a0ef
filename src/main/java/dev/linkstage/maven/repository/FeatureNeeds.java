package dev.linkstage.maven.repository;

import dev.linkstage.model.Features;
import dev.linkstage.model.Target;
import dev.linkstage.recipe.Recipe;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.maven.artifact.ArtifactUtils;
import org.apache.maven.model.Dependency;
import org.apache.maven.project.MavenProject;

/**
 * Adds the dependencies of the features that are off to a recipe, since a consumer may want any.
 */
final class FeatureNeeds {
  private FeatureNeeds() {}

  /**
   * @param whole the graph with every feature on, which only a version range needs
   */
  static List<Recipe.Needed> plus(
      List<Recipe.Needed> used,
      MavenProject project,
      Features features,
      Supplier<DependencyGraph> whole) {
    if (features.isEmpty()) {
      return used;
    }
    List<Recipe.Needed> all = new ArrayList<>(used);
    List<Target.Dependency> order = new ArrayList<>();
    for (Dependency dependency : project.getDependencies()) {
      Target.Dependency target =
          new Target.Dependency(dependency.getGroupId(), dependency.getArtifactId());
      order.add(target);
      if (features.unusedDependencies().contains(target)
          && dependency.getType().equals("jar")
          && Objects.toString(dependency.getClassifier(), "").isEmpty()) {
        String version = dependency.getVersion();
        if (version.startsWith("[") || version.startsWith("(")) {
          version = Objects.requireNonNull(whole.get().nodes().get(target)).coordinates().version();
        }
        all.add(
            new Recipe.Needed(
                target.groupId(),
                target.artifactId(),
                ArtifactUtils.toSnapshotVersion(version),
                DependencyGraph.scope(dependency.getScope(), false)));
      }
    }
    // The pom's order, so that the recipe is the same with any set.
    all.sort(
        Comparator.comparingInt(
            needed ->
                order.contains(needed.target()) ? order.indexOf(needed.target()) : order.size()));
    return all;
  }
}
