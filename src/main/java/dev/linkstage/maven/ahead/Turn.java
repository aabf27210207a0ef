package dev.linkstage.maven.ahead;

import dev.linkstage.archive.Provider;
import dev.linkstage.execute.NativeBuild;
import dev.linkstage.execute.Overlap;
import dev.linkstage.maven.repository.SiblingSource;
import dev.linkstage.maven.repository.Siblings;
import dev.linkstage.model.Built;
import dev.linkstage.model.FeatureManifest;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFeatures;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.resolve.FeatureManifests;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Threads;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/** One module's build, before and during its turn, and what later modules may use of it so far. */
public final class Turn {
  final MavenProject project;
  final int place;
  private final Path buildDirectory;
  private final HeldLog log;
  private volatile CompletableFuture<Boolean> prepared = new CompletableFuture<>();
  private volatile CompletableFuture<FeatureManifest> features = new CompletableFuture<>();
  private volatile CompletableFuture<Supplier<SiblingSource>> headers = new CompletableFuture<>();
  private volatile CompletableFuture<SiblingSource> built = new CompletableFuture<>();
  private volatile CompletableFuture<Boolean> finished = CompletableFuture.completedFuture(true);
  private final Set<Turn> reached = ConcurrentHashMap.newKeySet();
  private volatile List<Turn> unfinished = List.of();
  private volatile @Nullable Thread thread;
  private volatile boolean cleaned;
  private volatile boolean lackedSibling;
  private volatile boolean compiling;
  private volatile boolean compiled;

  Turn(MavenProject project, int place) {
    this.project = project;
    this.place = place;
    buildDirectory = EarlyClean.buildDirectory(project);
    log = new HeldLog(buildDirectory);
  }

  /**
   * Builds the module in the background. A failure is dropped: it may come from starting too early,
   * and otherwise comes again at the module's turn.
   *
   * @param upstream the modules that it depends on, and that have not ended
   */
  void start(
      Function<Log, Optional<Consumer<Turn>>> prepare,
      boolean cleans,
      boolean debug,
      List<Turn> upstream,
      Runnable afterwards) {
    if (wasStarted()) {
      prepared = new CompletableFuture<>();
      features = new CompletableFuture<>();
      headers = new CompletableFuture<>();
      built = new CompletableFuture<>();
      reached.clear();
    }
    lackedSibling = false;
    finished = new CompletableFuture<>();
    unfinished = upstream.stream().filter(turn -> !turn.compiled).toList();
    log.setDebug(debug);
    thread =
        Threads.start(
            "linkstage-ahead",
            () -> {
              try {
                prepare.apply(log).ifPresent(build -> run(build, cleans));
              } catch (RuntimeException e) {
                log.debug("The build before this module's turn stopped: " + e);
              } finally {
                prepared.complete(true);
                lackedSibling =
                    !built.isDone()
                        && unfinished.stream()
                            .anyMatch(turn -> turn.built.isCompletedExceptionally());
                giveUp();
                finished.complete(true);
                afterwards.run();
              }
            });
  }

  private void run(Consumer<Turn> build, boolean cleans) {
    if (cleans && !cleaned) {
      EarlyClean.delete(buildDirectory);
      cleaned = true;
    }
    prepared.complete(true);
    build.accept(this);
  }

  boolean wasStarted() {
    return thread != null;
  }

  /** A build that gave up for want of a sibling may start again once that one has had its turn. */
  boolean canStart() {
    return !wasStarted() || (!isRunning() && lackedSibling);
  }

  boolean isRunning() {
    return !finished.isDone();
  }

  boolean isCompiling() {
    return compiling;
  }

  /** Whether a module that depends on this one can expect its libraries. */
  boolean isUsable() {
    return compiled || ((wasStarted() || compiling) && !built.isCompletedExceptionally());
  }

  /** Maven's model is not thread-safe, so Maven waits until the parameters have been read. */
  void awaitPrepared() {
    if (wasStarted()) {
      prepared.join();
    }
  }

  /** Whether the build folder was deleted ahead of the {@code clean} that now runs. */
  boolean takeCleaned() {
    boolean was = cleaned;
    cleaned = false;
    return was;
  }

  void interrupt() {
    Optional.ofNullable(thread).ifPresent(Thread::interrupt);
  }

  /** Ends the work ahead, with its processes. */
  void stop() {
    interrupt();
    Optional.ofNullable(thread).ifPresent(Threads::join);
    giveUp();
  }

  private void giveUp() {
    LinkstageException failure =
        LinkstageException.of("%s has not been built.", project.getArtifactId());
    built.completeExceptionally(failure);
    features.completeExceptionally(failure);
    headers.completeExceptionally(failure);
  }

  /**
   * The module's turn: shows and awaits the work ahead, and then runs the ordinary build, whose
   * staleness checks decide how much of that work counts.
   *
   * @param build is given what to make of its log
   */
  void take(Log own, Runnable announce, Consumer<UnaryOperator<Log>> build) {
    compiling = true;
    try {
      log.release(buildDirectory, own);
      announce.run();
      if (wasStarted()) {
        Threads.await(finished);
        unfinished = List.of();
        reached.clear();
      }
      build.accept(log::withoutRepeats);
      compiled = true;
    } finally {
      compiling = false;
      stop();
      log.forgetShown();
    }
  }

  /**
   * Runs a build of the module, and lets later ones use its libraries as they come.
   *
   * @param complete adds to the libraries what the module's turn would before offering them
   */
  public List<Built> share(
      NativeBuild build, ModuleSpec spec, Function<List<Built>, List<Built>> complete) {
    features.complete(FeatureManifests.of(spec));
    Function<List<Built>, SiblingSource> offer =
        results ->
            Siblings.preview(
                spec,
                complete.apply(results).stream().map(Built::library).toList(),
                variant -> forTools(build, variant));
    List<Built> results =
        build.compile(
            new Overlap(
                planned -> headers.complete(once(() -> offer.apply(planned.get()))),
                () ->
                    reached.stream()
                        .map(turn -> new Overlap.Sibling(turn.buildDirectory, turn.built))
                        .toList()));
    Supplier<SiblingSource> whole = once(() -> offer.apply(results));
    if (isRunning()) {
      log.noteSuccess();
    }
    headers.complete(whole);
    built.complete((sibling, building) -> whole.get().provider(sibling, building));
    return results;
  }

  private Library forTools(NativeBuild build, Variant variant) {
    Threads.await(built);
    return build.compileForTools(variant);
  }

  private static <T> Supplier<T> once(Supplier<T> compute) {
    ConcurrentHashMap<Boolean, T> value = new ConcurrentHashMap<>();
    return () -> value.computeIfAbsent(true, unused -> compute.get());
  }

  /**
   * The siblings, for the build ahead.
   *
   * @param whole whether that build uses their binaries outside its graph, so headers are not
   *     enough
   */
  public SiblingSource siblings(boolean whole) {
    return new SiblingSource() {
      @Override
      public Provider provider(MavenProject sibling, boolean building) {
        Optional<Turn> turn = unfinished(sibling);
        turn.ifPresent(reached::add);
        return turn.map(other -> other.libraries(whole || built.isDone()))
            .orElse(BUILT)
            .provider(sibling, building);
      }

      @Override
      public Optional<FeatureManifest> manifest(MavenProject sibling) {
        return unfinished(sibling)
            .map(turn -> Threads.await(turn.features))
            .or(() -> BUILT.manifest(sibling));
      }

      /** A module is built with other features only once it has had its turn. */
      @Override
      public Provider provider(
          MavenProject sibling,
          boolean building,
          Map<String, List<String>> sets,
          Provider usual,
          Provider own) {
        if (unfinished(sibling).isEmpty()) {
          return BUILT.provider(sibling, building, sets, usual, own);
        }
        if (!own.variants().stream()
            .flatMap(variant -> own.find(variant).stream())
            .allMatch(library -> has(library, sets))) {
          throw LinkstageException.of("%s is needed with other features.", sibling.getArtifactId());
        }
        return usual;
      }

      @Override
      public void awaitFiles() {
        reached.forEach(turn -> Threads.await(turn.built));
      }
    };
  }

  private Optional<Turn> unfinished(MavenProject sibling) {
    return unfinished.stream().filter(turn -> turn.project.equals(sibling)).findFirst();
  }

  private static boolean has(Library library, Map<String, List<String>> sets) {
    LibraryFeatures has = library.features();
    return Stream.concat(
            Stream.of(new LibraryFeatures.Used(library.target(), has.own().on())),
            has.used().stream())
        .allMatch(
            used -> sets.getOrDefault(used.library().toString(), used.on()).equals(used.on()));
  }

  private SiblingSource libraries(boolean whole) {
    return whole || built.isDone() ? Threads.await(built) : Threads.await(headers).get();
  }
}
