package dev.linkstage.recipe;

import dev.linkstage.archive.ArchiveCache;
import dev.linkstage.archive.MainArtifact;
import dev.linkstage.model.Library;
import dev.linkstage.model.Variant;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.Memo;
import dev.linkstage.state.RecordCodec;
import dev.linkstage.state.RecordingInputs;
import dev.linkstage.state.SharedCache.Bucket;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Log;
import dev.linkstage.support.Sha256;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;

/**
 * The cached results for one recipe, variant and toolchain: a folder for each set of dependencies.
 * A result is a main artifact and a variant's archive, and counts only once its record is written,
 * which is last.
 */
final class BuiltVariants {
  private static final String RECORD = "record";
  private static final String MAIN = "main.jar";
  private static final String VARIANT = "variant.zip";

  record Found(Questions.Answers answers, Library library) {}

  private final SourceConsumer consumer;
  private final PublishedRecipe published;
  private final Variant variant;
  private final Path folder;

  BuiltVariants(
      SourceConsumer consumer, PublishedRecipe published, Variant variant, String toolchain) {
    this.consumer = consumer;
    this.published = published;
    this.variant = variant;
    // The digest stands for this build of the plugin too.
    String key =
        Sha256.of(
            published.digest()
                + " "
                + toolchain
                + " "
                + RecordCodec.digest(variant.toString(), published.chosenFeatures()));
    folder = consumer.cache().folder(Bucket.BUILT).resolve(key.substring(0, 24));
  }

  /**
   * The cached library, or else the one that {@code build} makes in the empty folder that it is
   * given.
   */
  Library get(Function<Path, SourceBuild.Output> build) {
    Found known = consumer.shared().results.get(folder);
    Found found =
        known != null && holds(known.answers())
            ? known
            : find()
                .orElseGet(
                    () ->
                        consumer
                            .cache()
                            .locked(
                                FileTrees.name(folder),
                                consumer.log(),
                                () -> find().orElseGet(() -> add(build))));
    consumer.shared().results.put(folder, found);
    return found.library();
  }

  private Optional<Found> find() {
    for (Path entry : entries()) {
      Optional<Questions.Answers> answers =
          memo(entry).recall(Questions.Answers.class, Optional::of).filter(this::holds);
      if (answers.isPresent()) {
        return Optional.of(open(entry, answers.get()));
      }
    }
    return Optional.empty();
  }

  private Found add(Function<Path, SourceBuild.Output> build) {
    // What a failed or killed build left. A new name keeps its surviving processes out of this
    // build.
    entries().stream()
        .filter(entry -> !Files.exists(entry.resolve(RECORD)))
        .forEach(FileTrees::delete);
    Path entry = folder.resolve(UUID.randomUUID().toString().substring(0, 8));
    Path work = entry.resolve("work");
    SourceBuild.Output output = build.apply(work);
    RecordingInputs inputs = new RecordingInputs(Inputs.MACHINE);
    FileTrees.copy(output.packed().main(), entry.resolve(MAIN));
    inputs.wrote(entry.resolve(MAIN));
    for (Path archive : output.packed().variants().values()) {
      FileTrees.copy(archive, entry.resolve(VARIANT));
      inputs.wrote(entry.resolve(VARIANT));
    }
    output.recordOutside(inputs, consumer.cache());
    // gcov needs the notes and the sources where the compiler saw them.
    if (!variant.grade().has("cov")) {
      FileTrees.delete(work);
    }
    Found found = open(entry, output.answers());
    memo(entry).keep(output.answers(), inputs);
    return found;
  }

  private Found open(Path entry, Questions.Answers answers) {
    consumer.cache().use(Bucket.BUILT, FileTrees.name(folder) + "/" + FileTrees.name(entry));
    MainArtifact main =
        MainArtifact.read(
                entry.resolve(MAIN),
                published.coordinates(),
                new ArchiveCache(consumer.cache(), consumer.log()))
            .orElseThrow();
    return new Found(
        answers,
        main.gradeless(variant).orElseGet(() -> main.with(entry.resolve(VARIANT), variant)));
  }

  private boolean holds(Questions.Answers answers) {
    return Questions.stillHold(answers, consumer, published);
  }

  private List<Path> entries() {
    return Inputs.MACHINE.list(folder).stream().map(folder::resolve).toList();
  }

  private Memo memo(Path entry) {
    return new Memo("build of " + published.coordinates(), entry.resolve(RECORD), Log.NONE, entry);
  }
}
