package dev.linkstage.maven;

import dev.linkstage.execute.BuildRequest;
import dev.linkstage.execute.NativeBuild;
import dev.linkstage.external.ToolDependencies;
import dev.linkstage.maven.repository.MavenDependencies;
import dev.linkstage.maven.repository.SiblingFeatures;
import dev.linkstage.model.Features;
import dev.linkstage.model.Library;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.release.PublicFiles;
import dev.linkstage.resolve.FeatureManifests;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Sha256;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Builds a module again for a later module of the reactor that has chosen other features, of this
 * module or of a library below it. Each choice has its own build folder.
 */
final class FeatureBuilds implements SiblingFeatures.Builds {
  /** Makes the library of a spec that has one variant. */
  interface Maker {
    Library make(
        ModuleSpec spec, MavenDependencies dependencies, Variant variant, boolean forTools);
  }

  private final ModuleSession module;
  private final Maker maker;
  private final boolean builds;
  private final Map<List<?>, Optional<Library>> answers = new HashMap<>();
  private final Map<List<?>, Library> made = new HashMap<>();

  private FeatureBuilds(ModuleSession module, Maker maker, boolean builds) {
    this.builds = builds;
    this.module = module;
    this.maker = maker;
  }

  static void offerBuilds(ModuleSession module) {
    offer(
        module,
        (spec, dependencies, variant, forTools) -> {
          module
              .log()
              .info(
                  "Building %s (%s) again, for a module that has chosen other features"
                      .formatted(spec.name(), variant));
          BuildRequest request =
              module
                  .buildRequest(spec)
                  .withDependencies(forTools ? new ToolDependencies(dependencies) : dependencies);
          return new PublicFiles(module.spec(), module.anchors(), Log.NONE)
              .licenses(new NativeBuild(request, Inputs.MACHINE).compile())
              .get(0)
              .library();
        },
        true);
  }

  /** Without {@code builds}, the modules below this one give outlines. */
  static void offer(ModuleSession module, Maker maker, boolean builds) {
    SiblingFeatures.offer(module.project(), FeatureManifests.of(module.spec()));
    SiblingFeatures.offer(module.project(), new FeatureBuilds(module, maker, builds));
  }

  @Override
  public synchronized Optional<Library> with(
      Map<String, List<String>> sets, Variant variant, boolean forTools) {
    return answers.computeIfAbsent(
        List.of(sets, variant), unused -> answer(sets, variant, forTools));
  }

  private Optional<Library> answer(
      Map<String, List<String>> sets, Variant variant, boolean forTools) {
    ModuleSpec spec = module.spec();
    Features own =
        spec.features()
            .with(sets.getOrDefault(spec.coordinates().target().toString(), spec.features().on()));
    boolean isSame = own.equals(spec.features());
    if (!spec.prebuilt().isEmpty()) {
      if (isSame) {
        return Optional.empty();
      }
      throw LinkstageException.of(
          "%s is <prebuilt> with %s, but this build needs it with %s. Ask for the set that it has, or change its <withFeatures>.",
          spec.coordinates(), Features.describe(spec.features().on()), Features.describe(own.on()));
    }
    ModuleSpec other = spec.withFeatures(own);
    MavenDependencies dependencies = module.dependencies(other).imposing(sets);
    if (!builds) {
      dependencies.withoutBuilding();
    }
    Map<String, List<String>> below = dependencies.featureSets(variant);
    if (isSame && below.equals(module.dependencies().featureSets(variant))) {
      return Optional.empty();
    }
    String folder = "features/" + Sha256.of(own.on() + " " + below).substring(0, 8);
    return Optional.of(
        made.computeIfAbsent(
            List.of(folder, variant),
            unused ->
                maker.make(
                    other
                        .inVariant(variant)
                        .withBuildDirectory(spec.stateDirectory().resolve(folder)),
                    dependencies,
                    variant,
                    forTools)));
  }
}
