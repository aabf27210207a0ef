package dev.linkstage.recipe;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.archive.ArchiveCache;
import dev.linkstage.archive.SourcesArchive;
import dev.linkstage.download.Downloads;
import dev.linkstage.model.Arch;
import dev.linkstage.model.Dependencies;
import dev.linkstage.model.Library;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.model.spec.ExternalSpec;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.plan.Supported;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.Memo;
import dev.linkstage.state.RecordCodec;
import dev.linkstage.state.ResultBundle;
import dev.linkstage.state.ResultCache;
import dev.linkstage.state.SharedCache.Bucket;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Log;
import dev.linkstage.toolchain.Toolchains;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Gives one module the variants of its dependencies that it builds from their published sources.
 */
public final class SourceBuilds {

  /** A recipe whose files have been fetched, and not built. */
  public record Fetched(ModuleSpec spec, Dependencies dependencies, Supplier<Arch> host) {}

  private final SourceConsumer consumer;
  private final BuildStack stack = new BuildStack();

  public SourceBuilds(SourceConsumer consumer) {
    this.consumer = consumer;
  }

  /** The library from the cache, where it is built first if needed. */
  public Library get(PublishedRecipe published, Variant variant) {
    return stack.run(
        published,
        variant,
        "build",
        () -> {
          ConsumerTools tools = ConsumerTools.of(consumer.spec(), variant);
          String toolchain = fingerprint(tools, variant);
          return new BuiltVariants(consumer, published, variant, toolchain)
              .get(
                  base -> {
                    supported(published, recipe(published), base, variant);
                    return build(
                        new SourceBuild(consumer, published, variant, tools), toolchain, base);
                  });
        });
  }

  /** The recipe's module in a variant. Throws, before any download, if it does not support that. */
  private ModuleSpec supported(
      PublishedRecipe published, Recipe recipe, Path base, Variant variant) {
    ModuleSpec spec =
        recipe
            .toSpec(
                published.coordinates(), base, variant, ConsumerTools.of(consumer.spec(), variant))
            .withFeatures(recipe.features().with(published.chosenFeatures()));
    Supported.require(
        spec,
        variant,
        () ->
            consumer.toolchains(
                spec.tools(),
                spec.gradeComponents(),
                consumer.cache().root(),
                Inputs.MACHINE,
                Log.NONE),
        Log.NONE);
    return spec;
  }

  /**
   * Builds with the compiled files that the team has. An external project shares its own result.
   */
  private SourceBuild.Output build(SourceBuild build, String toolchain, Path base) {
    PublishedRecipe published = build.published();
    if (consumer.cache().results() == null || recipe(published).external() != null) {
      return build.run(base);
    }
    return ResultBundle.around(
        consumer.cache(),
        ResultCache.key(
            RecordCodec.write(
                Arrays.asList(
                    published.digest(), toolchain, build.variant(), published.chosenFeatures()))),
        published.coordinates() + " (" + build.variant() + ")",
        cache ->
            new SourceBuild(consumer.with(cache), published, build.variant(), build.tools())
                .run(base));
  }

  /** Gets the sources jar, and reads its recipe. */
  public Recipe recipe(PublishedRecipe published) {
    SourcesArchive sources = SourcesArchive.read(published.jar(), published.coordinates());
    return SourceBuild.read(
        sources, published, sources.unpack(new ArchiveCache(consumer.cache(), consumer.log())));
  }

  /**
   * Gets the sources jar and the downloads of a recipe, and lets {@code next} fetch its
   * dependencies.
   */
  public <T> T fetch(PublishedRecipe published, Variant variant, Function<Fetched, T> next) {
    return stack.run(
        published,
        variant,
        "fetch what is needed to build",
        () -> {
          SourcesArchive sources = SourcesArchive.read(published.jar(), published.coordinates());
          Path base = sources.unpack(new ArchiveCache(consumer.cache(), consumer.log()));
          Recipe recipe = SourceBuild.read(sources, published, base);
          ModuleSpec own = consumer.spec();
          ModuleSpec spec = supported(published, recipe, base, variant);
          recipe.downloads().forEach(consumer.downloads(recipe, base)::fetch);
          return next.apply(
              new Fetched(
                  spec,
                  published.dependencies(recipe.dependencies()),
                  () ->
                      consumer
                          .toolchains(
                              own.tools(),
                              List.of(),
                              own.baseDirectory(),
                              Inputs.MACHINE,
                              consumer.log())
                          .hostArch()));
        });
  }

  /**
   * Unpacks a library's sources, and returns the folders that the names in its debug information
   * stand for.
   *
   * @param withDownloads whether the recipe's URLs may be fetched
   */
  public Map<String, Path> debugSources(PublishedRecipe published, boolean withDownloads) {
    SourcesArchive sources = SourcesArchive.read(published.jar(), published.coordinates());
    sources.checkDigest(published.digest());
    Path base = sources.unpack(new ArchiveCache(consumer.cache(), consumer.log()));
    Recipe recipe = SourceBuild.read(sources, published, base);
    Map<String, Path> folders = new LinkedHashMap<>(Map.of(recipe.name(), base));
    if (withDownloads && !recipe.downloads().isEmpty()) {
      Downloads downloads = consumer.downloads(recipe, base);
      Anchors anchors =
          Anchors.ofDependency(
              base, recipe.anchors(), downloads, path -> consumer.locate(published, path));
      for (DownloadSpec download : recipe.downloads()) {
        Path tree = anchors.directory("downloads", Anchors.path(download.anchor()));
        folders.put("downloads/" + FileTrees.name(tree), tree);
        folders.put(recipe.name() + "/downloads/" + FileTrees.name(tree), tree);
        ExternalSpec external = recipe.external();
        if (external != null
            && Anchors.name(Objects.requireNonNullElse(external.directory(), DownloadSpec.UPSTREAM))
                .equals(download.anchor())) {
          folders.put("external/" + recipe.name(), tree);
        }
      }
    }
    return folders;
  }

  /** Probes in the cache's own folder, so that the result is the same for every project. */
  private String fingerprint(ConsumerTools tools, Variant variant) {
    String key =
        RecordCodec.digest(
            tools, variant, tools.dependOnModule() ? consumer.anchors().get().sources() : null);
    return consumer
        .shared()
        .toolchains
        .computeIfAbsent(
            key,
            unused -> {
              Path record = consumer.cache().use(Bucket.TOOLCHAINS, key);
              return new Memo(
                      "fingerprint of the toolchain for " + variant, record, consumer.log(), key)
                  .get(
                      String.class,
                      inputs -> {
                        Toolchains toolchains =
                            consumer.toolchains(
                                tools.tools(),
                                tools.components(),
                                consumer.cache().root(),
                                inputs,
                                Log.NONE);
                        return tools.fingerprint(
                            toolchains.forVariant(
                                new Variant(tools.known(variant.grade()), variant.arch())),
                            variant,
                            inputs);
                      });
            });
  }
}
