package dev.linkstage.engine;

import dev.linkstage.state.LockFile;
import dev.linkstage.state.RecordingInputs;
import dev.linkstage.state.ResultCache;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs action graphs in one build folder, to which it needs exclusive access until it is closed. It
 * runs one graph at a time; {@link #hash} and {@link #memo} may be called from any thread, even
 * during a run.
 */
public final class Engine implements AutoCloseable {
  private final Path stateDirectory;
  private final Path workingDirectory;

  private final EngineOptions options;
  private final Disk disk;
  private final ProcessStarter starter;

  /** The hash of each file when {@link #hash} or {@link #memo} first read it. */
  private final Map<TrackedFile, String> consulted = new ConcurrentHashMap<>();

  private @Nullable Loaded loaded;

  private @Nullable Sharing sharing;
  private boolean closed;

  /** The shared cache, and the folder inside which commands use relative paths. */
  record Sharing(ResultCache results, Path checkout) {}

  /** State loaded lazily from the build log, which a build with a cached plan never reads. */
  private record Loaded(
      BuildLog log, FileStates files, Scheduler.Services services, @Nullable ActionCache cache) {}

  private Engine(
      Path stateDirectory,
      Path workingDirectory,
      EngineOptions options,
      Disk disk,
      ProcessStarter starter) {
    this.stateDirectory = stateDirectory;
    this.workingDirectory = workingDirectory;

    this.options = options;
    this.disk = disk;
    this.starter = starter;
  }

  private synchronized Loaded loaded() {
    if (loaded == null) {
      loaded = load();
    }
    return loaded;
  }

  private Loaded load() {
    BuildLog log = new BuildLog(stateDirectory.resolve("log"), workingDirectory, options.log());
    FileStates files = new FileStates(disk, log, workingDirectory);
    Progress progress =
        new Progress(
            options.log(),
            options.terminal() ? Progress.screen() : null,
            System::currentTimeMillis);
    CommandExecutor executor =
        new CommandExecutor(starter, stateDirectory, workingDirectory, options, progress);
    Surveyor surveyor = new Surveyor(files, workingDirectory, FileTrees.parent(stateDirectory));
    SideOutputs side =
        new SideOutputs(disk, log, workingDirectory, FileTrees.parent(stateDirectory));
    ActionCache cache =
        sharing == null ? null : new ActionCache(sharing, files, surveyor, side, progress::write);
    return new Loaded(
        log,
        files,
        new Scheduler.Services(
            files,
            new Staleness(files, log, surveyor, workingDirectory),
            new Execution(files, log, surveyor, executor, cache, workingDirectory),
            progress,
            options),
        cache);
  }

  /**
   * Opens a build folder. The caller must lock out other builds with a {@link LockFile}.
   *
   * @param stateDirectory holds the engine's records. Its parent is the build folder; obsolete
   *     outputs are deleted only inside that folder.
   * @param workingDirectory where programs run
   */
  public static Engine open(Path stateDirectory, Path workingDirectory, EngineOptions options) {
    Disk disk = new LocalDisk(stateDirectory);
    return open(
        stateDirectory, workingDirectory, options, disk, new LocalProcessStarter(stateDirectory));
  }

  static Engine open(
      Path stateDirectory,
      Path workingDirectory,
      EngineOptions options,
      Disk disk,
      ProcessStarter starter) {
    FileTrees.ensureFolder(stateDirectory);
    return new Engine(stateDirectory, workingDirectory, options, disk, starter);
  }

  /**
   * Takes the results of {@link Action#reusable} actions from this cache, and stores them there.
   * Call it before any other method.
   *
   * @param results null for no cache
   */
  public synchronized Engine sharing(@Nullable ResultCache results, Path checkout) {
    sharing = results == null ? null : new Sharing(results, checkout);
    return this;
  }

  /** The SHA-256 of a file in hexadecimal. The file is read only if it may have changed. */
  public String hash(Path file) {
    return existing(file).version().hash;
  }

  /**
   * Applies a function to a file, caching the result across builds until the content changes.
   *
   * @param key names the function. Another build of the plugin computes the value again.
   */
  public String memo(Path file, String key, Function<Path, String> function) {
    return loaded().files().memo(existing(file), key, function);
  }

  /**
   * Brings the targets up to date, or the whole graph if {@code targets} is empty.
   *
   * @throws LinkstageException with the messages of all failed steps
   */
  public Summary run(Graph graph, List<Path> targets) {
    return run(graph, targets, Gate.NONE);
  }

  /** The same, while other modules are being built. */
  public Summary run(Graph graph, List<Path> targets, Gate gate) {

    BuildLog log = loaded().log();
    FileStates files = loaded().files();
    List<Timeline.Entry> timeline = new ArrayList<>();
    try {
      starter.endSurvivors();
      while (true) {
        files.startRun();
        Steps steps = new Steps(workingDirectory, targets.isEmpty());
        Outputs outputs =
            new Outputs(
                log, files, FileTrees.parent(stateDirectory), graph, steps, targets.isEmpty());
        Scheduler scheduler = new Scheduler(loaded().services(), steps, outputs, gate);
        Failures failures = scheduler.run(graph, targets);
        timeline.addAll(scheduler.timeline());
        if (!outputs.deleteObsoleteAfterRun(failures)) {
          failures.throwIfAny();
          ActionCache cache = loaded().cache();
          int restored = cache == null ? 0 : cache.takeCount();
          return new Summary(
              Math.max(0, timeline.size() - restored),
              Math.max(0, steps.wantedActions() - timeline.size()),
              restored);
        }
      }
    } finally {
      starter.endLeftovers();
      log.flush();
      if (!timeline.isEmpty()) {
        Timeline.write(stateDirectory, options.jobs().build(), timeline);
      }
    }
  }

  /**
   * The undeclared files that the action producing {@code output} reported reading in its last
   * successful run. Empty if it has never succeeded.
   */
  public List<Path> reads(Path output) {
    BuildLog log = loaded().log();
    TrackedFile file = log.find(output);
    Result result = file == null ? null : file.result;
    if (result == null) {
      // Results are filed under an action's first output.
      result =
          log.files().stream()
              .map(other -> other.result)
              .filter(
                  other ->
                      other != null
                          && other.outputs().stream()
                              .anyMatch(version -> version.file.equals(file)))
              .findAny()
              .orElse(null);
    }
    return result == null
        ? List.of()
        : result.discovered().stream().map(version -> version.file.path).toList();
  }

  /**
   * Records in {@code inputs} every file that the graph or its planning depends on. Call it after
   * running the whole graph. Marks the inputs uncacheable if any action is still stale.
   */
  public void recordIn(RecordingInputs inputs, Graph graph) {
    FileStates files = loaded().files();
    files.startRun();
    disk.awaitTick();
    for (Action action : graph.actions()) {
      if (loaded().services().staleness().reason(action) != null) {
        inputs.markUncacheable();
        return;
      }
    }
    for (Map.Entry<TrackedFile, String> file : consulted.entrySet()) {
      if (!files.recent(file.getKey()).version().hash.equals(file.getValue())) {
        inputs.markUncacheable();
      }
    }
    files.recordIn(inputs);
    graph.actions().stream()
        .filter(Action::hasLinkableOutputs)
        .forEach(action -> action.outputs().forEach(inputs::wroteLinkable));
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    Loaded used = loaded;
    if (used != null) {
      try {
        used.files().settle();
        if (used.cache() != null) {
          used.cache().close();
        }
      } finally {
        used.log().close();
      }
    }
  }

  private FileState existing(Path file) {
    FileStates files = loaded().files();
    FileState seen = files.fresh(files.track(file));
    if (seen.version().isAbsent()) {
      throw LinkstageException.io("read", file, new NoSuchFileException(file.toString()));
    }
    consulted.putIfAbsent(seen.version().file, seen.version().hash);
    return seen;
  }
}
