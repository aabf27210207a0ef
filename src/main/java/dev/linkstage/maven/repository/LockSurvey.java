package dev.linkstage.maven.repository;

import dev.linkstage.lock.LockUpdate;
import dev.linkstage.lock.LockedFeatures;
import dev.linkstage.lock.LockedInput;
import dev.linkstage.model.ChosenFeatures;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Variant;
import dev.linkstage.recipe.FromSource;
import dev.linkstage.recipe.Recipe;
import dev.linkstage.resolve.FeatureChoice;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Sha256;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds the files of a module's native dependencies for its lock. The result must be the same on
 * every machine, so it has every dependency whatever its link's condition, and every variant that a
 * dependency's jar lists. It never asks what the local repository happens to hold.
 *
 * @param wanted the variants to ask for besides, since a repository cannot list those that were
 *     deployed after the jar
 * @param offline whether an archive that is not found may still exist
 */
public record LockSurvey(LockUpdate lock, List<Variant> wanted, boolean offline, Log log) {
  public void add(MavenDependencies dependencies) {
    FeatureGraphs.Chosen most = dependencies.choose(FeatureChoice.Bound.MOST, List.of());
    FeatureGraphs.Chosen least = dependencies.choose(FeatureChoice.Bound.LEAST, List.of());
    for (ChosenFeatures possible : most.features().values()) {
      Coordinates library = possible.library();
      ChosenFeatures always = least.features().get(library.target());
      if (!dependencies.isOwnModule(library)) {
        lock.add(
            library,
            LockedFeatures.of(
                always == null ? List.of() : always.features().on(), possible.features().on()));
      }
    }
    addFiles(dependencies.view(most));
    // Without a feature's dependencies, Maven may choose other versions of the rest.
    addFiles(dependencies.view(least));
  }

  private void addFiles(MavenDependencies dependencies) {
    for (DependencyGraph.Node node : dependencies.nodes()) {
      if (!dependencies.isOwnModule(node.coordinates())) {
        dependencies
            .open(node)
            .filter(library -> !lock.has(LockedInput.jar(library.coordinates())))
            .ifPresent(library -> add(library, dependencies));
      }
    }
  }

  private void add(RepositoryLibrary library, MavenDependencies dependencies) {
    Coordinates coordinates = library.coordinates();
    lock.add(LockedInput.jar(coordinates), Sha256.of(library.jar()));
    Set<Variant> variants = new LinkedHashSet<>(library.main().variants());
    Stream.concat(wanted.stream(), lock.earlierVariants(coordinates).stream())
        .map(library.main()::archivedAs)
        .forEach(variants::add);
    for (Variant variant : variants) {
      LockedInput input = LockedInput.archive(coordinates, variant);
      Path archive = library.currentArchive(variant).orElse(null);
      if (archive != null) {
        lock.add(input, Sha256.of(archive));
      } else if (offline) {
        lock.keep(input, LockedInput.jar(coordinates));
      }
    }
    if (!library.hasRecipe()) {
      return;
    }
    SourceLibrary sources = new SourceLibrary(library, dependencies);
    lock.add(LockedInput.recipe(coordinates), sources.digest());
    try {
      Recipe recipe = dependencies.builds().recipe(sources);
      recipe
          .downloads()
          .forEach(
              download ->
                  Stream.ofNullable(download.sha256())
                      .forEach(
                          sha256 ->
                              lock.add(
                                  LockedInput.download(coordinates, download.anchor()), sha256)));
      add(dependencies.forRecipe(coordinates, recipe.dependencies()));
    } catch (LinkstageException e) {
      if (sources.fromSource() != FromSource.NEVER) {
        throw e;
      }
      log.warn(
          "The lock lacks what a build of %s from source needs, so it will refuse that build. %s"
              .formatted(coordinates, e.getMessage()));
    }
  }
}
