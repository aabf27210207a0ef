package dev.linkstage.maven.repository;

import dev.linkstage.model.Target;
import java.util.List;
import java.util.Map;
import org.eclipse.aether.collection.DependencyCollectionContext;
import org.eclipse.aether.collection.DependencySelector;
import org.eclipse.aether.graph.Dependency;
import org.jspecify.annotations.Nullable;

/**
 * Lets Maven collect the optional dependencies of features that are on. They then get the same
 * version management, exclusions and mediation as any other.
 *
 * @param switchedOn the optional dependencies that count, for each library
 * @param here those of the library whose dependencies are being selected
 */
record FeatureEdges(
    @Nullable DependencySelector usual,
    Map<Target.Dependency, List<Target.Dependency>> switchedOn,
    List<Target.Dependency> here)
    implements DependencySelector {
  @Override
  public boolean selectDependency(Dependency dependency) {
    return usual == null
        || usual.selectDependency(
            here.contains(DependencyGraph.target(dependency.getArtifact()))
                ? dependency.setOptional(false)
                : dependency);
  }

  @Override
  public DependencySelector deriveChildSelector(DependencyCollectionContext context) {
    Dependency parent = context.getDependency();
    return new FeatureEdges(
        usual == null ? null : usual.deriveChildSelector(context),
        switchedOn,
        parent == null
            ? List.of()
            : switchedOn.getOrDefault(DependencyGraph.target(parent.getArtifact()), List.of()));
  }
}
