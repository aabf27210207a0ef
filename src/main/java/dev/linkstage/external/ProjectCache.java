package dev.linkstage.external;

import dev.linkstage.external.ProjectBuild.Outcome;
import dev.linkstage.external.tool.ReadTrace;
import dev.linkstage.external.tool.Setup;
import dev.linkstage.external.tool.StepSandbox;
import dev.linkstage.external.tool.ToolSteps;
import dev.linkstage.external.tool.WorkFolder;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.state.CacheEntry;
import dev.linkstage.state.FileStamp;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.PortablePaths;
import dev.linkstage.state.Premises;
import dev.linkstage.state.RecordCodec;
import dev.linkstage.state.RecordingInputs;
import dev.linkstage.state.ResultCache;
import dev.linkstage.state.SharedCache;
import dev.linkstage.support.ByteSearch;
import dev.linkstage.support.Checksum;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one variant of an external project in the shared cache. The key has the sources, the
 * settings and the dependencies. An entry has all else that the steps took from the machine, which
 * a {@link ReadTrace} shows, and holds where that is the same.
 */
final class ProjectCache {
  /**
   * @param places the folders that the library's files name, which must then be the same
   * @param outcome an {@link Outcome} with portable paths
   * @param tree the build folder, in an entry for the project's tests
   */
  private record Stored(
      Map<String, String> places,
      MachineState state,
      Premises premises,
      String outcome,
      String compileCommands,
      StoredTree tree) {}

  private final SharedCache cache;
  private final ResultCache results;
  private final SetupReader reader;
  private final ToolSteps steps;
  private final Setup setup;
  private final WorkFolder work;
  private final Path compileCommands;
  private final PortablePaths paths;
  private final PortablePaths pathsAndHome;
  private final Map<Path, String> checksums = new TreeMap<>();
  private final String key;
  private final long start = FileStamp.now();
  private boolean isClean;
  private @Nullable ReadTrace trace;

  /**
   * @param settings all that the tool is told, apart from the content of files
   * @param files the sources and the dependencies' files
   */
  ProjectCache(SetupReader reader, ToolSteps steps, List<?> settings, List<Path> files) {
    cache = reader.request().toolchains().cache();
    this.reader = reader;
    this.steps = steps;
    results = Objects.requireNonNull(cache.results());
    setup = steps.setup();
    work = setup.work();
    compileCommands = new ProjectCompiles(work, reader.project().root()).file();
    ModuleSpec spec = reader.request().spec();
    paths =
        new PortablePaths()
            .with("work", work.root())
            .with("real work", work.real())
            .with("module", spec.baseDirectory())
            .with("checkout", reader.request().toolchains().checkout())
            .with("cache", cache.root());
    pathsAndHome =
        Optional.ofNullable(Inputs.MACHINE.variable("HOME"))
            .flatMap(FileTrees::parse)
            .map(home -> paths.with("home", home))
            .orElse(paths);

    Map<String, String> contents = new TreeMap<>();
    for (Path file : files) {
      checksums.put(file, checksum(file));
      contents.put(paths.hide(file.toString()), Objects.requireNonNull(checksums.get(file)));
    }
    key = ResultCache.key(RecordCodec.write(List.of(settings, contents), paths::hide));
  }

  private static String checksum(Path file) {
    return Checksum.of(file) + Files.isExecutable(file);
  }

  /** Writes the library's files and compile commands, if the cache has a result that holds. */
  Optional<Outcome> restore() {
    return results.findShared(key, steps.subject(), entry -> restore(entry, false));
  }

  /** The same with the build folder, which serves only the place where it was made. */
  Optional<Outcome> restoreForTests() {
    Optional<Outcome> found = results.find(keyForTests(), entry -> restore(entry, true));
    if (found.isPresent()) {
      steps.log().info("Took the build folder of " + steps.subject() + " from the cache");
    }
    return found;
  }

  private String keyForTests() {
    return ResultCache.key(key + new TreeMap<>(pathsAndHome.folders()));
  }

  private Optional<Outcome> restore(CacheEntry entry, boolean withTree) throws IOException {
    Stored stored = (Stored) Objects.requireNonNull(RecordCodec.read(entry.description()));
    String change =
        pathsAndHome.folders().entrySet().containsAll(stored.places().entrySet())
            ? stored.state().change(setup.environment().keySet(), pathsAndHome)
            : "it names the folder that it was built in";
    if (change == null) {
      change = stored.premises().change(pathsAndHome);
    }
    if (change != null) {
      steps
          .log()
          .write(Log.Level.EXPLAIN, "not from the cache: " + steps.subject() + ": " + change);
      return Optional.empty();
    }

    Outcome outcome =
        (Outcome) Objects.requireNonNull(RecordCodec.read(stored.outcome(), paths::show));
    StoredTree tree = withTree ? stored.tree() : StoredTree.NONE;
    tree.requireInside(work.scratch());
    if (withTree) {
      work.clean();
    }
    try {
      new StoredLibrary(outcome.library(), work).extract(entry, tree.files(work.scratch()));
      tree.complete(work.scratch());
    } catch (IOException e) {
      if (withTree) {
        work.clean();
      }
      throw e;
    }
    FileTrees.write(compileCommands, paths.show(stored.compileCommands()));
    return Optional.of(outcome);
  }

  /** Notes what the next steps read, which must be all those of a clean build. */
  void startTrace() {
    isClean = true;
    StepSandbox sandbox = steps.sandbox();
    // Outside a sandbox, a server that a step starts would end with the tracer.
    boolean mayStartServer =
        !sandbox.isEnforced()
            && (!Objects.requireNonNullElse(setup.machine().runner(), List.of()).isEmpty()
                || setup.launcher().stream()
                    .limit(1)
                    .anyMatch(word -> !Path.of(word).endsWith("ccache")));
    if (!mayStartServer && !setup.variant().grade().has("cov")) {
      trace = ReadTrace.start(cache, work, steps.log()).orElse(null);
    }
    sandbox.follow(trace);
  }

  /**
   * Stores the result of a clean build, if all its inputs are known. The trace of an incremental
   * one would lack what the earlier builds read.
   */
  void store(Supplier<Outcome> result, SystemView system) {
    if (!isClean) {
      return;
    }
    try {
      if (trace == null) {
        throw new LinkstageException(
            setup.variant().grade().has("cov")
                ? "gcov needs its build folder"
                : "what its steps read cannot be traced here");
      }
      store(
          trace
              .accesses()
              .orElseThrow(() -> new LinkstageException("one of its steps could not be traced")),
          result,
          system);
    } catch (LinkstageException e) {
      steps.log().info(steps.subject() + " is not cached, because " + e.getMessage());
    } finally {
      if (trace != null) {
        trace.delete();
      }
    }
  }

  private void store(Set<ReadTrace.Access> accesses, Supplier<Outcome> result, SystemView system) {
    if (!steps.sandbox().isEnforced()
        && accesses.stream().anyMatch(access -> access.kind() == ReadTrace.Kind.NETWORK)) {
      throw new LinkstageException("it used the network");
    }
    checksums.forEach(
        (file, checksum) -> {
          if (!checksum(file).equals(checksum) || isSourceEditedSinceStart(file)) {
            throw LinkstageException.of("%s changed during the build", file);
          }
        });
    RecordingInputs inputs = new RecordingInputs(Inputs.MACHINE);
    TracedFiles files = new TracedFiles(work, steps.sandbox().cacheFolders(), start, inputs);
    files.record(accesses);
    system.recordOrigins(inputs);
    Mentions mentions =
        Mentions.in(files.read(), Inputs.MACHINE.variable("SOURCE_DATE_EPOCH") != null);
    String commands = Text.ofTool(compileCommands);
    if (mentions.datedFile() != null || commands.matches("(?s).*__(DATE|TIME|TIMESTAMP)__.*")) {
      throw LinkstageException.of(
          "%s may use the date or the time. Set SOURCE_DATE_EPOCH to fix them",
          mentions.datedFile() == null
              ? "a define"
              : FileTrees.show(work.source(), mentions.datedFile()));
    }

    Outcome outcome = result.get();
    StoredLibrary library = new StoredLibrary(outcome.library(), work);
    Map<String, String> places = placesIn(library.files());
    if (places.containsKey("work") || places.containsKey("real work") || !library.isInPlace()) {
      throw new LinkstageException("its files need its build folder");
    }
    boolean asksProcessor =
        commands.contains("=native")
            || accesses.stream().anyMatch(access -> access.path().equals("/proc/cpuinfo"));
    MachineState state =
        MachineState.of(
            mentions.names(),
            files.programs(),
            asksProcessor,
            setup.environment().keySet(),
            pathsAndHome);
    List<Path> named = namedFolders();
    Premises premises =
        Premises.of(inputs, pathsAndHome, path -> named.stream().anyMatch(path::startsWith))
            .orElseThrow(() -> new LinkstageException("a file changed during the build"));
    Function<StoredTree, String> describe =
        tree ->
            RecordCodec.write(
                new Stored(
                    places,
                    state,
                    premises,
                    RecordCodec.write(outcome, paths::hide),
                    paths.hide(commands),
                    tree));
    String basis = RecordCodec.write(List.of(places, state, premises));
    if (!Objects.requireNonNull(outcome.stored()).none()) {
      StoredTree.of(work.scratch())
          .ifPresent(
              tree ->
                  results.store(
                      keyForTests(),
                      basis,
                      describe.apply(tree),
                      Stream.concat(library.files().stream(), tree.files(work.scratch()).stream())
                          .toList()));
    }
    results.storeShared(
        key, steps.subject(), basis, describe.apply(StoredTree.NONE), library.files());
  }

  /** An edit that was undone leaves the checksum as it was, and may have been copied. */
  private boolean isSourceEditedSinceStart(Path file) {
    FileStamp stamp = file.startsWith(reader.project().root()) ? FileStamp.find(file) : null;
    return stamp != null && stamp.modified() >= start && stamp.modified() <= FileStamp.now();
  }

  private Map<String, String> placesIn(List<Path> files) {
    Map<String, String> places = new TreeMap<>(pathsAndHome.folders());
    Set<String> found = new HashSet<>();
    files.forEach(file -> found.addAll(ByteSearch.find(file, places.values())));
    places.values().retainAll(found);
    return places;
  }

  /** The folders that the steps know only from their settings, and so follow to another place. */
  private List<Path> namedFolders() {
    List<String> words = new ArrayList<>(setup.control().words());
    Stream.concat(Stream.of(setup.c()), Stream.ofNullable(setup.cxx()))
        .flatMap(language -> language.flags().stream())
        .filter(flag -> !flag.matches("-f\\w+-prefix-map=.*"))
        .forEach(words::add);
    words.addAll(setup.linkFlags());
    words.addAll(setup.libraries());
    // The programs of tool dependencies are installed there.
    words.add(reader.request().spec().stateDirectory().toString());
    return Stream.concat(Stream.of(cache.root()), NamedPaths.in(words).stream()).toList();
  }
}
