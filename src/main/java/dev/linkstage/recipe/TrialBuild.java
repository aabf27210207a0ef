package dev.linkstage.recipe;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.archive.SourcesArchive;
import dev.linkstage.execute.BuildRequest;
import dev.linkstage.execute.NativeBuild;
import dev.linkstage.model.Built;
import dev.linkstage.model.Language;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Role;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.plan.release.UsedAnchors;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.Memo;
import dev.linkstage.state.SharedCache;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Json;
import dev.linkstage.support.Latin1;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds a module from its own sources jar before that is published, as Cargo does with a crate. A
 * generator or an external tool may read any file, such as {@code ../VERSION} or git's history, and
 * only a build shows whether the jar has all that matters.
 *
 * @param consumer the module itself
 * @param request how the module was built
 */
public record TrialBuild(SourceConsumer consumer, BuildRequest request) {
  private static final String ADVICE =
      "The jar has no hidden, git-ignored or excluded file, and nothing above the project, unless the pom names it. Name what the build reads in a generator's <inputs> or the tool's <args>, or pass its content as an argument. A file's date and the name of the module's folder are not published either.";

  /**
   * Fails if the jar does not build, or gives other files than {@code built} has. An edit of C code
   * does not repeat the trial, because {@link RecipeMaker} knows what a compiler reads.
   */
  public void check(PublishedRecipe published, SourcesArchive.Content content, Built built) {
    ModuleSpec spec = request.spec();
    Recipe recipe =
        RecipeReader.read(Json.parse(content.settings(), "The recipe"), spec.baseDirectory());
    if (recipe.sources().generators().isEmpty() && !externalReadsModule()) {
      return;
    }
    Path record = spec.stateDirectory().resolve("packed/trial");
    new Memo("trial build of the sources jar", record, consumer.log(), content)
        .run(
            inputs -> {
              content.files().stream()
                  .filter(file -> !Language.isCode(file.name()))
                  .forEach(file -> inputs.dependOn(file.source()));
              Path work =
                  consumer.cache().use(SharedCache.Bucket.SCRATCH, UUID.randomUUID().toString());
              try {
                compare(build(published, built.library().variant(), work), built, recipe);
              } finally {
                FileTrees.delete(work);
              }
            });
  }

  /** A downloaded project is whole, unless an argument leads it to the module's files. */
  private boolean externalReadsModule() {
    ModuleSpec spec = request.spec();
    if (spec.external() == null) {
      return false;
    }
    String directory = UsedAnchors.externalDirectory(spec, request.anchors(), Inputs.MACHINE);
    return !request.anchors().isDownload(directory)
        || request.anchors().isBound(Anchors.name(directory))
        || spec.external().words().stream()
            .anyMatch(arg -> arg.contains(spec.baseDirectory().toString()));
  }

  private SourceBuild.Output build(PublishedRecipe published, Variant variant, Path work) {
    try {
      return new SourceBuild(
              consumer, published, variant, ConsumerTools.of(request.spec(), variant))
          .run(work);
    } catch (LinkstageException e) {
      throw LinkstageException.of(
          e,
          "publishSources: %s does not build from its sources jar. %s\n%s",
          request.spec().name(),
          ADVICE,
          e.getMessage());
    }
  }

  private void compare(SourceBuild.Output trial, Built built, Recipe recipe) {
    Path own = request.spec().buildDirectory();
    Path tried = trial.work().resolve(recipe.buildDirectory());
    // An external tool's results are its library. Otherwise the compiler is not in question.
    boolean external = recipe.external() != null;
    Map<String, Path> expected = results(built, external);
    Map<String, Path> got = results(trial.built(), external);
    Path generated = tried.resolve(recipe.systemDirectory()).resolve("gens");
    Map<String, Path> read = new TreeMap<>();
    for (Path file : trial.build().filesRead(step -> !step.compilations().isEmpty())) {
      if (file.startsWith(generated)) {
        read.put(FileTrees.relative(tried, file), file);
      }
    }
    got.putAll(read);
    read.keySet().forEach(name -> expected.put(name, own.resolve(name)));
    expected
        .entrySet()
        .removeIf(
            file ->
                isSame(file.getValue(), got.get(file.getKey()))
                    || differsInFolder(file.getValue(), got.get(file.getKey()), trial.work()));
    if (expected.isEmpty()) {
      return;
    }
    // A file with the time or a folder in it differs too. A new build in the module tells.
    Path again = request.spec().stateDirectory().resolve("packed/again");
    try {
      FileTrees.delete(again);
      ModuleSpec spec =
          request.spec().inVariant(built.library().variant()).withBuildDirectory(again);
      Map<String, Path> repeated =
          results(
              new NativeBuild(request.withSpec(spec), Inputs.MACHINE).compile().get(0), external);
      read.keySet().forEach(name -> repeated.put(name, again.resolve(name)));
      expected.forEach(
          (name, file) -> {
            if (isSame(file, repeated.get(name))) {
              throw LinkstageException.of(
                  "publishSources: a consumer that builds %s from its sources jar would get another %s. %s",
                  request.spec().name(), FileTrees.name(file), ADVICE);
            }
          });
    } finally {
      FileTrees.delete(again);
    }
  }

  /** A generator may write the path of its input into a comment. */
  private boolean differsInFolder(Path file, @Nullable Path tried, Path folder) {
    return tried != null
        && Stream.of(file, tried)
            .allMatch(each -> Files.exists(each) && each.toFile().length() <= Text.MAX_BYTES)
        && Latin1.read(tried)
            .replace(
                Latin1.encode(folder.toString()),
                Latin1.encode(request.spec().baseDirectory().toString()))
            .equals(Latin1.read(file));
  }

  private static Map<String, Path> results(Built built, boolean external) {
    Map<String, Path> files = new TreeMap<>();
    for (LibraryFile file : built.library().files()) {
      if (external ? file.role() != Role.LICENSE : file.role() == Role.GENERATED) {
        files.put(file.role() + " " + file.name(), file.source());
      }
    }
    return files;
  }

  private static boolean isSame(Path file, @Nullable Path other) {
    return other != null
        && Files.exists(file)
        && Files.exists(other)
        && FileTrees.sameContent(file, other);
  }
}
