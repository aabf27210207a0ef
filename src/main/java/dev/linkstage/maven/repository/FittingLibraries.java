package dev.linkstage.maven.repository;

import dev.linkstage.abi.ChosenVersions;
import dev.linkstage.archive.Selection;
import dev.linkstage.link.CompiledFeatures;
import dev.linkstage.link.CompiledVersions;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Library;
import dev.linkstage.model.Link;
import dev.linkstage.model.Scope;
import dev.linkstage.model.Target;
import dev.linkstage.model.Variant;
import dev.linkstage.recipe.FromSource;
import dev.linkstage.support.Log;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Selects each library's variant in one dependency graph, so that the binaries fit each other.
 *
 * @param versions null if version numbers alone decide
 * @param compatible the dependencies that the module's links call {@code compatible}
 * @param once a log that drops repeats
 */
record FittingLibraries(
    MavenDependencies owner,
    @Nullable Grade fallback,
    @Nullable Supplier<ChosenVersions> versions,
    Set<Target> compatible,
    Log once) {
  /**
   * Where {@code fromSource} allows, builds again each library that does not fit the chosen
   * versions or features.
   */
  Libraries select(List<Link> links, Variant variant, boolean building) {
    if (owner.fromSource() == FromSource.NEVER) {
      return judged(selectGrades(links, variant, building));
    }
    links.stream().filter(Link::compatible).forEach(link -> compatible.add(link.target()));
    while (true) {
      Libraries libraries = judged(selectGrades(links, variant, building));
      boolean replaced = false;
      for (CompiledVersions.Mismatch mismatch : CompiledVersions.mismatches(links, libraries)) {
        Library user = mismatch.user();
        DependencyGraph.Node node = owner.graph().nodes().get(user.target());
        if (compatible.contains(mismatch.chosen().target())) {
          libraries = libraries.replace(withoutCompatible(user));
        } else if (node != null
            && owner.provider(node, building).orElse(null) instanceof SourceLibrary source
            && source.rejectPublished(user.variant())) {
          once.info(
              "%s was compiled against %s, so it is taken from source for version %s"
                  .formatted(
                      user.coordinates(),
                      mismatch.used().library(),
                      mismatch.chosen().coordinates().version()));
          replaced = true;
        }
      }
      for (CompiledFeatures.Mismatch mismatch : CompiledFeatures.mismatches(libraries)) {
        DependencyGraph.Node node = owner.graph().nodes().get(mismatch.user().target());
        if ((mismatch.isFatal() || mismatch.changesHeaders())
            && node != null
            && owner.provider(node, building).orElse(null) instanceof SourceLibrary source
            && source.rejectPublished(mismatch.user().variant())) {
          once.info(mismatch.describe() + ", so it is taken from source");
          replaced = true;
        }
      }
      if (!replaced) {
        return libraries;
      }
    }
  }

  private Libraries judged(Libraries libraries) {
    if (versions == null || CompiledVersions.differences(libraries).isEmpty()) {
      return libraries;
    }
    return versions.get().judge(libraries);
  }

  /** A recipe's build does not see its consumer's links, so it is not shown what they accept. */
  private Library withoutCompatible(Library user) {
    return user.withCompiledAgainst(
        user.compiledAgainst().stream()
            .filter(used -> !compatible.contains(used.library().target()))
            .toList());
  }

  private Libraries selectGrades(List<Link> links, Variant variant, boolean building) {
    boolean testing = links.stream().anyMatch(link -> link.scope() == Scope.TEST);
    Map<Target.Dependency, DependencyGraph.Node> nodes = owner.graph().nodes();
    if (owner.isBuilding()) {
      SourceLibrary.buildTogether(recipes(links, variant));
    }
    return Selection.of(
        links,
        variant,
        fallback,
        (from, target) -> {
          DependencyGraph.Node node = nodes.get(target);
          if (node == null) {
            return null;
          }
          // A test-scoped library stays visible to a dependency that uses it.
          DependencyGraph.Node dependent = from == null ? null : nodes.get(from);
          if (node.scope() == Scope.TEST
              && !testing
              && dependent != null
              && !dependent.uses().contains(target)) {
            return null;
          }
          return owner.provider(node, building).orElse(null);
        },
        once);
  }

  /**
   * The libraries with a recipe that these links name, each with the variant that is tried first.
   */
  private Map<SourceLibrary, Variant> recipes(List<Link> links, Variant variant) {
    Map<SourceLibrary, Variant> wanted = new LinkedHashMap<>();
    for (Link link : links) {
      DependencyGraph.Node node = owner.graph().nodes().get(link.target());
      if (node != null
          && !owner.isInReactor(node.coordinates())
          && owner.provider(node, false).orElse(null) instanceof SourceLibrary source) {
        wanted.putIfAbsent(
            source,
            new Variant(Objects.requireNonNullElse(link.grade(), variant.grade()), variant.arch()));
      }
    }
    return wanted;
  }
}
