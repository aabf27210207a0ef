package dev.linkstage.recipe;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.archive.Packer;
import dev.linkstage.archive.SourcesArchive;
import dev.linkstage.engine.EngineOptions;
import dev.linkstage.execute.BuildRequest;
import dev.linkstage.execute.NativeBuild;
import dev.linkstage.model.Built;
import dev.linkstage.model.Features;
import dev.linkstage.model.Language;
import dev.linkstage.model.Library;
import dev.linkstage.model.Linkable;
import dev.linkstage.model.Target;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.RecordingInputs;
import dev.linkstage.state.SharedCache;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Log;
import dev.linkstage.toolchain.CompileRequest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Builds one variant of a dependency from its sources jar, as its own module would be built, but
 * without tests.
 */
record SourceBuild(
    SourceConsumer consumer, PublishedRecipe published, Variant variant, ConsumerTools tools) {
  record Output(
      Packer.Packed packed, Questions.Answers answers, Built built, NativeBuild build, Path work) {
    /**
     * Records what the build took from this machine: the system's headers and libraries, and the
     * generators' programs. {@link Questions} has what it took from Maven's libraries.
     */
    void recordOutside(RecordingInputs inputs, SharedCache cache) {
      Set<Path> files = new TreeSet<>(build.filesRead(step -> true));
      Stream.ofNullable(build.external()).forEach(project -> files.addAll(project.filesRead()));
      answers.paths().values().forEach(path -> files.add(Path.of(path)));
      List<Path> covered = new ArrayList<>(List.of(work, cache.root()));
      for (Library library : built.libraries().libraries()) {
        covered.addAll(library.includeDirs());
        library.files().forEach(file -> covered.add(file.source()));
      }
      files.removeIf(file -> covered.stream().anyMatch(file::startsWith));
      for (Linkable linked : built.libraries().all()) {
        if (linked instanceof Linkable.LibraryPath path
            && path.target() instanceof Target.External
            && !path.file().startsWith(work)) {
          files.add(path.file());
        }
      }
      // By content too, so that the result holds on another machine with the same files.
      files.forEach(inputs::wroteLinkable);
      // A new header may hide another, or change the answer of a check.
      CompileRequest plain =
          new CompileRequest(
              work, Language.C, work, List.of(), List.of(), List.of(), null, Map.of());
      Stream.concat(
              build.toolchain(built.library().variant()).includeFolders(plain, List.of()).stream(),
              files.stream()
                  .filter(file -> Language.isHeader(FileTrees.name(file)))
                  .map(FileTrees::parent))
          .distinct()
          .forEach(inputs::list);
      if (build.external() != null
          || built.libraries().all().stream().anyMatch(Linkable.PkgConfig.class::isInstance)) {
        inputs.variables("PKG_CONFIG.*|CMAKE_PREFIX_PATH|CONFIG_SITE");
      }
    }
  }

  /**
   * Reads a recipe for the module at {@code base}. A recipe's own fault is named before a wrong
   * digest.
   */
  static Recipe read(SourcesArchive sources, PublishedRecipe published, Path base) {
    Recipe recipe = RecipeReader.read(sources.settings(), base);
    sources.checkDigest(published.digest());
    return recipe;
  }

  Output run(Path base) {
    SourcesArchive sources = SourcesArchive.read(published.jar(), published.coordinates());
    Recipe recipe = read(sources, published, base);
    Questions questions = new Questions(consumer, published, recipe.dependencies());
    ModuleSpec spec =
        recipe
            .toSpec(published.coordinates(), base, variant, tools)
            .withFeatures(recipe.features().with(published.chosenFeatures()));
    // Planning would build the dependencies too, but under this library's name in the log.
    questions.resolve(
        questions.declared().stream()
            .filter(
                link -> spec.linking().links().stream().noneMatch(own -> own.isFor(link.target())))
            .toList(),
        variant);
    consumer
        .log()
        .info(
            "Building "
                + published.coordinates()
                + " ("
                + variant
                + ") from source"
                + (spec.features().isEmpty()
                    ? ""
                    : ", with " + Features.describe(spec.features().on())));
    sources.unpackInto(base);
    for (String folder : recipe.folders()) {
      FileTrees.ensureFolder(base.resolve(folder));
    }

    // The consumer cannot mend a dependency's warnings.
    Log log =
        (level, message) ->
            consumer.log().write(level == Log.Level.WARN ? Log.Level.DEBUG : level, message);
    EngineOptions lent = consumer.options();
    EngineOptions options =
        new EngineOptions(
            lent.jobs(),
            lent.explain(),
            lent.keepGoing(),
            lent.terminal() && !lent.log().isHeld(),
            log);
    Map<String, String> bindings = new TreeMap<>(recipe.anchors());
    Map<String, Path> replaced = consumer.boundFor(published);
    recipe.downloads().stream()
        .map(DownloadSpec::anchor)
        .filter(replaced::containsKey)
        .forEach(name -> bindings.put(name, String.valueOf(replaced.get(name))));
    Anchors anchors =
        Anchors.ofDependency(
            base,
            bindings,
            recipe.downloads().isEmpty() ? null : consumer.downloads(recipe, base),
            questions::locate);
    NativeBuild build =
        new NativeBuild(
            new BuildRequest(
                spec,
                anchors,
                consumer.anchors().get(),
                questions,
                List.of(),
                base,
                consumer.cache(),
                options),
            Inputs.MACHINE);
    Built built = build.compile().get(0);
    Packer.Packed packed =
        new Packer(spec, "built", null, null, lent.jobs(), Log.NONE)
            .pack(List.of(built.library()), "", build::sourceFiles);
    return new Output(packed, questions.answers(recipe), built, build, base);
  }
}
