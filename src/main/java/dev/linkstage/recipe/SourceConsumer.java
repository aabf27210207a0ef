package dev.linkstage.recipe;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.download.Downloads;
import dev.linkstage.download.Transport;
import dev.linkstage.engine.EngineOptions;
import dev.linkstage.model.Library;
import dev.linkstage.model.spec.GradeComponent;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.model.spec.ToolSpec;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.SharedCache;
import dev.linkstage.support.Log;
import dev.linkstage.toolchain.Toolchains;
import java.nio.file.Path;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * The module on whose behalf dependencies are built, and what it lends to those builds.
 *
 * @param shared results that the modules of one Maven run share
 */
public record SourceConsumer(
    ModuleSpec spec,
    Supplier<Anchors> anchors,
    SharedCache cache,
    Transport transport,
    EngineOptions options,
    SourceConsumer.Shared shared) {
  /** Spares each module after the first from reading the cache again. */
  public static final class Shared {
    final Map<String, String> toolchains = new ConcurrentHashMap<>();
    final Map<List<Path>, String> programs = new ConcurrentHashMap<>();
    final Map<Path, BuiltVariants.Found> results = new ConcurrentHashMap<>();
    final Map<Library, String> digests = Collections.synchronizedMap(new IdentityHashMap<>());
  }

  SourceConsumer with(SharedCache other) {
    return new SourceConsumer(spec, anchors, other, transport, options, shared);
  }

  Log log() {
    return options.log();
  }

  Downloads downloads(Recipe recipe, Path base) {
    return new Downloads(recipe.downloads(), base, cache, transport, log());
  }

  Toolchains toolchains(
      ToolSpec tools, List<GradeComponent> components, Path base, Inputs inputs, Log log) {
    Anchors own = anchors.get().using(inputs);
    return new Toolchains(
        tools,
        components,
        text -> own.directory("toolchains", text),
        base,
        base,
        inputs,
        cache,
        log);
  }

  /** Where the consumer finds a path such as {@code $sdk/lib/libx.a}. */
  String locate(PublishedRecipe published, String anchored) {
    return anchors
        .get()
        .fileOf(published.coordinates().artifactId(), "<link><path>", anchored)
        .toString();
  }

  /** The folders that the consumer has bound as {@code ARTIFACT:NAME} for a dependency. */
  Map<String, Path> boundFor(PublishedRecipe published) {
    return anchors.get().boundFor(published.coordinates().artifactId());
  }
}
