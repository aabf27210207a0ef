package dev.linkstage.external;

import dev.linkstage.external.ProjectBuild.Outcome;
import dev.linkstage.external.tool.BuildTool;
import dev.linkstage.external.tool.Setup;
import dev.linkstage.external.tool.ToolSteps;
import dev.linkstage.external.tool.WorkFolder;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.state.CacheEntry;
import dev.linkstage.state.FileStamp;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.PortablePaths;
import dev.linkstage.state.Premises;
import dev.linkstage.state.RecordCodec;
import dev.linkstage.state.ResultCache;
import dev.linkstage.state.SharedCache;
import dev.linkstage.support.ByteSearch;
import dev.linkstage.support.Checksum;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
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
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one variant of an external project in the shared cache. The key has the sources, the
 * settings and the dependencies. An entry has all else that the steps took from the machine, which
 * are its {@link ProjectPremises}, and holds where that is the same.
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
  private @Nullable ProjectPremises collected;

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
            ? stored.state().change(setup.environment().keySet(), entry.isRemote())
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

  /** Call this before the first step of a clean build. */
  void startClean(BuildTool tool) {
    collected = new ProjectPremises(reader, setup, tool);
  }

  /**
   * Stores the result of a clean build, if all its inputs are known. An incremental one may rest on
   * what earlier builds read.
   *
   * @param withTests adds what the project says of its tests
   */
  void store(Outcome built, UnaryOperator<Outcome> withTests, SystemView system) {
    try {
      if (collected != null) {
        store(collected, built, withTests, system);
      }
    } catch (LinkstageException e) {
      refuse(steps, String.valueOf(e.getMessage()));
    }
  }

  static void refuse(ToolSteps steps, String reason) {
    steps.log().info(steps.subject() + " is not cached, because " + reason);
  }

  private void store(
      ProjectPremises known, Outcome built, UnaryOperator<Outcome> withTests, SystemView system) {
    Set<String> names =
        known.collect(
            built,
            system,
            checksums.keySet().stream()
                .filter(file -> file.startsWith(reader.project().root()))
                .toList());
    checksums.forEach(
        (file, checksum) -> {
          if (!checksum(file).equals(checksum) || isSourceEditedSinceStart(file)) {
            throw LinkstageException.of("%s changed during the build", file);
          }
        });
    String commands = new String(Inputs.MACHINE.readAll(compileCommands), StandardCharsets.UTF_8);

    Outcome outcome = withTests.apply(built);
    StoredLibrary library = new StoredLibrary(outcome.library(), work);
    Map<String, String> places = placesIn(library.files());
    if (places.containsKey("work") || places.containsKey("real work") || !library.isInPlace()) {
      throw new LinkstageException("its files need its build folder");
    }
    MachineState state =
        MachineState.of(names, commands.contains("=native"), setup.environment().keySet());
    List<Path> named = namedFolders();
    Premises premises =
        Premises.of(known.inputs(), pathsAndHome, path -> named.stream().anyMatch(path::startsWith))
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
