package dev.linkstage.engine;

import dev.linkstage.model.Command;
import dev.linkstage.state.CacheEntry;
import dev.linkstage.state.FileStamp;
import dev.linkstage.state.PortablePaths;
import dev.linkstage.state.RecordCodec;
import dev.linkstage.state.ResultCache;
import dev.linkstage.support.ArgumentEncoding;
import dev.linkstage.support.ByteSearch;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Host;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the results of commands in the shared cache. The key has what a {@link Signature} has, and
 * the declared inputs. An entry has the names that the program reported, and holds if the engine,
 * told the same names now, finds the same files and makes the same {@link Survey}. Thread-safe.
 */
final class ActionCache {
  /** How far a file server's clock is taken to differ from that of the build folder. */
  private static final long SKEW = TimeUnit.HOURS.toNanos(1);

  /** What a run read and could have read, beyond its declared inputs. */
  record Reads(List<FileVersion> discovered, Survey survey) {}

  /** A result whose outputs have been restored. */
  record Hit(Reads reads, long millis, List<String> warnings) {}

  /**
   * @param place a digest of the only working folder and local repository that the result serves;
   *     empty if it serves any
   * @param side the undeclared outputs, relative to the build folder
   */
  private record Stored(
      String place,
      List<String> reported,
      String premises,
      List<String> hashes,
      List<String> side,
      long millis,
      List<String> warnings) {}

  private final ResultCache results;
  private final FileStates files;
  private final Surveyor surveyor;
  private final SideOutputs sideOutputs;
  private final Path workingDirectory;
  private final Path checkout;
  private final PortablePaths paths;
  private final String place;
  private final Log log;
  private final AtomicInteger restored = new AtomicInteger();

  /** The ways in which a program may write a folder of this checkout. */
  private final Set<String> spellings = new LinkedHashSet<>();

  ActionCache(
      Engine.Sharing sharing, FileStates files, Surveyor surveyor, SideOutputs side, Log log) {
    this.results = sharing.results();
    this.files = files;
    this.surveyor = surveyor;
    this.sideOutputs = side;
    this.log = log;
    workingDirectory = side.workingDirectory();
    checkout =
        workingDirectory.startsWith(sharing.checkout()) && sharing.checkout().getParent() != null
            ? sharing.checkout()
            : workingDirectory;
    paths = new PortablePaths().with("cache", results.sharedFolder());
    place = workingDirectory + "\0" + results.sharedFolder();
    for (Path folder : List.of(checkout, real(checkout), real(workingDirectory))) {
      spellings.addAll(List.of(folder.toString(), FileTrees.slashed(folder)));
    }
  }

  private static Path real(Path folder) {
    try {
      return folder.toRealPath();
    } catch (IOException e) {
      return folder;
    }
  }

  /** The number of results restored since the last call. */
  int takeCount() {
    return restored.getAndSet(0);
  }

  void close() {
    results.trim();
  }

  /** Null if the action's result is not to be cached. */
  @Nullable String key(Action action, List<FileState> inputs) {
    Reuse reuse = action.reuse();
    if (reuse == null
        || action.outputs().isEmpty()
        || !(action.body() instanceof Action.Body.Program program)) {
      return null;
    }
    if (!reuse.obstacle().isEmpty()) {
      explain(action, reuse.obstacle());
      return null;
    }

    Command command = program.command();
    String base = workingDirectory.toString();
    List<String> arguments = new ArrayList<>();
    for (String word : command.arguments()) {
      arguments.add(word.replace("-prefix-map=" + base + "=", "-prefix-map=\0="));
    }
    TreeMap<String, String> environment = new TreeMap<>(command.environment());
    environment.remove("PWD", base);
    if (Host.WINDOWS) {
      environment.remove("PATH");
    }
    TreeMap<String, String> support = new TreeMap<>();
    command.supportFiles().forEach((file, text) -> support.put(name(file), text));

    // A view is not used: after clean, an input must be the same whole.
    List<String> declared = new ArrayList<>();
    inputs.forEach(seen -> declared.add(name(seen.version().file.path) + seen.version().hash));
    for (Path file : reuse.alsoReads()) {
      declared.add(name(file) + files.fresh(files.track(file)).version().hash);
    }
    return ResultCache.key(
        RecordCodec.write(
            List.of(
                reuse.portable() ? "" : place,
                arguments,
                ArgumentEncoding.charset().name(),
                environment,
                command.identity(),
                support,
                declared,
                names(action.outputs()),
                names(Objects.requireNonNullElse(action.searchPath(), List.of()))),
            paths::hide));
  }

  /**
   * Writes the action's outputs from the cache, if it has a result that holds.
   *
   * @param replay what the action would have read, had it reported these names
   * @param vacate makes room for a file
   */
  Optional<Hit> restore(
      Action action, String key, Function<List<String>, Reads> replay, Consumer<Path> vacate) {
    Optional<Hit> hit =
        results.find(
            key,
            entry -> {
              Stored stored =
                  (Stored)
                      Objects.requireNonNull(RecordCodec.read(entry.description(), paths::show));
              if (!stored.place().isEmpty() && !stored.place().equals(Sha256.of(place))) {
                return Optional.empty();
              }
              Reads now;
              try {
                now = replay.apply(stored.reported());
              } catch (LinkstageException | InvalidPathException unreadable) {
                return Optional.empty();
              }
              if (!now.survey().complete() || !premises(action, now).equals(stored.premises())) {
                return Optional.empty();
              }
              extract(action, entry, stored, vacate);
              return Optional.of(new Hit(now, stored.millis(), stored.warnings()));
            });
    if (hit.isPresent()) {
      restored.incrementAndGet();
      log.write(Log.Level.EXPLAIN, "from the cache: " + action.label());
    }
    return hit;
  }

  private void extract(Action action, CacheEntry entry, Stored stored, Consumer<Path> vacate)
      throws IOException {
    List<Path> targets = new ArrayList<>(action.outputs());
    for (String name : stored.side()) {
      Path file = sideOutputs.buildDirectory().resolve(name).normalize();
      if (!file.startsWith(sideOutputs.buildDirectory())) {
        throw new CacheEntry.Damaged("it names a file outside the build folder");
      }
      targets.add(file);
    }
    targets.forEach(vacate);
    entry.extract(targets);

    List<String> hashes = new ArrayList<>();
    action.outputs().forEach(file -> hashes.add(files.fresh(files.track(file)).version().hash));
    if (!hashes.equals(stored.hashes())) {
      targets.forEach(FileTrees::delete);
      throw new CacheEntry.Damaged("its files are not those that the command wrote");
    }
  }

  /** Stores the result of a run that began at {@code start}, unless something is in doubt. */
  void store(
      Action action,
      String key,
      Result result,
      List<String> reported,
      List<String> warnings,
      FileStates.Moment start) {
    String obstacle = result.doubt().isEmpty() ? obstacle(action, result, start) : result.doubt();
    if (!obstacle.isEmpty()) {
      explain(action, obstacle);
      return;
    }
    Command command = ((Action.Body.Program) action.body()).command();
    List<Path> side = sideOutputs.of(action, command, start.time()).orElse(null);
    if (side == null) {
      explain(action, "it wrote files that it does not declare");
      return;
    }

    List<Path> written = Stream.concat(action.outputs().stream(), side.stream()).toList();
    List<String> folders =
        Stream.concat(spellings.stream(), paths.folders().values().stream()).toList();
    boolean namesCheckout =
        Stream.concat(reported.stream(), warnings.stream())
                .anyMatch(text -> spellings.stream().anyMatch(text::contains))
            || (command.reads() instanceof Command.Reads.Computed
                && reported.stream().anyMatch(this::isNear))
            || written.stream().anyMatch(file -> !ByteSearch.find(file, folders).isEmpty());
    Stored stored =
        new Stored(
            namesCheckout ? Sha256.of(place) : "",
            List.copyOf(reported),
            premises(action, new Reads(result.discovered(), result.survey())),
            result.outputs().stream().map(version -> version.hash).toList(),
            side.stream()
                .map(file -> FileTrees.relative(sideOutputs.buildDirectory(), file))
                .toList(),
            result.millis(),
            warnings);
    results.store(
        key, stored.place() + stored.premises(), RecordCodec.write(stored, paths::hide), written);
  }

  /** Whether a computed name may stand for a relative one that leads out of the checkout. */
  private boolean isNear(String name) {
    Path file = workingDirectory.resolve(name);
    return !file.startsWith(results.sharedFolder())
        && file.getNameCount() > 0
        && checkout.getNameCount() > 0
        && file.getName(0).equals(checkout.getName(0));
  }

  /**
   * The engine accepts a few races because {@code mvn clean} cures them. A stored result would
   * outlive that cure.
   */
  private String obstacle(Action action, Result result, FileStates.Moment start) {
    if (action.isOptional() && files.size(action.outputs().get(0)) == 0) {
      return "it failed";
    }
    for (FileVersion watched : result.survey().watched()) {
      if (!surveyor.isBuilt(watched.file.path)) {
        FileState now = files.fresh(watched.file);
        if (!now.version().hash.equals(watched.hash)
            || (now.stamp() != null && !files.steadySince(now, start))) {
          return files.show(watched.file.path) + " changed during the build";
        }
      }
    }
    for (FileVersion read : result.discovered()) {
      FileState seen = files.recent(read.file);
      FileStamp stamp = seen.stamp();
      if (stamp != null
          && seen.since() > start.observations()
          && !stamp.changedBefore(start.time() - SKEW)
          && isOnOtherDevice(read.file.path)) {
        return files.show(read.file.path) + " is new, and its file system may have another clock";
      }
    }
    return action.lookups().readsClock(surveyor.read(action, result.discovered()), surveyor)
        ? "it may use __DATE__, __TIME__ or __TIMESTAMP__"
        : "";
  }

  private boolean isOnOtherDevice(Path file) {
    try {
      return FileTrees.hasModes(file)
          ? !Files.getAttribute(file, "unix:dev")
              .equals(Files.getAttribute(sideOutputs.buildDirectory(), "unix:dev"))
          : !Objects.equals(file.getRoot(), sideOutputs.buildDirectory().getRoot());
    } catch (IOException e) {
      return true;
    }
  }

  /** A digest of the files that were read, and of those that a search could have found. */
  private String premises(Action action, Reads reads) {
    StringBuilder text = new StringBuilder();
    for (FileVersion read : reads.discovered()) {
      text.append(name(read.file.path)).append('\0').append(read.hash).append('\0');
    }
    Set<String> found = new TreeSet<>();
    for (FileVersion version : reads.survey().found()) {
      // A link may search the folder that it writes to.
      if (!action.outputs().contains(version.file.path)) {
        found.add(name(version.file.path) + '\0' + version.hash);
      }
    }
    return Sha256.of(text + String.join("\0", found));
  }

  private List<String> names(List<Path> paths) {
    return paths.stream().map(this::name).toList();
  }

  /** A path's name in any checkout. */
  private String name(Path path) {
    return path.startsWith(checkout)
        ? FileTrees.relative(workingDirectory, path)
        : paths.hide(path.toString());
  }

  private void explain(Action action, String reason) {
    log.write(Log.Level.EXPLAIN, "not cached: " + action.label() + ": " + reason);
  }
}
