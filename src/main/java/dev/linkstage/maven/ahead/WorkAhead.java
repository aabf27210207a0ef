package dev.linkstage.maven.ahead;

import dev.linkstage.engine.JobLimit;
import dev.linkstage.maven.repository.Siblings;
import dev.linkstage.support.Log;
import dev.linkstage.support.Threads;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.apache.maven.execution.ExecutionEvent;
import org.apache.maven.execution.MavenExecutionRequest;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/**
 * Starts the builds of later modules in the background, from the moment that a module has a command
 * to run. Each module is still checked at its turn, so starting one too early costs only time.
 *
 * <p>Each class loader of the plugin has its own instance, for its own modules.
 */
public final class WorkAhead {
  /** Tests run in a build with no change too, so only slow ones start the work ahead. */
  private static final long SLOW_MILLIS = 500;

  private final MavenSession session;
  private final boolean stopsAtFailure;
  private final Map<MavenProject, List<MojoExecution>> knownGoals;
  private final List<Turn> turns = new ArrayList<>();
  private final Map<Turn, Optional<PlannedGoals>> plans = new HashMap<>();

  /** The modules that Maven has begun, or that must wait until it does. */
  private final Set<Turn> claimed = new HashSet<>();

  private final Set<Turn> ended = new HashSet<>();
  private final Set<Turn> timed = new HashSet<>();
  private @Nullable EarlyBuilder builder;
  private @Nullable Thread starter;
  private boolean changed;
  private boolean closed;

  /** How many modules may be under way; 0 until there is work. */
  private int width;

  private WorkAhead(
      MavenSession session,
      List<MavenProject> projects,
      Map<MavenProject, List<MojoExecution>> knownGoals,
      boolean stopsAtFailure) {
    this.session = session;
    this.knownGoals = knownGoals;
    this.stopsAtFailure = stopsAtFailure;
    projects.forEach(project -> turns.add(new Turn(project, turns.size())));
    session.getRepositorySession().getData().set(WorkAhead.class, this);
  }

  /** For a run of Maven's own lifecycle. */
  static WorkAhead open(MavenSession session) {
    return new WorkAhead(
        session,
        session.getProjects(),
        Map.of(),
        MavenExecutionRequest.REACTOR_FAIL_FAST.equals(session.getReactorFailureBehavior()));
  }

  /** For a caller that runs these goals itself, in this order, and reports each module's turn. */
  static WorkAhead open(MavenSession session, Map<MavenProject, List<MojoExecution>> goals) {
    return new WorkAhead(session, List.copyOf(goals.keySet()), goals, false);
  }

  static Optional<WorkAhead> of(MavenSession session) {
    return Optional.ofNullable(
        (WorkAhead) session.getRepositorySession().getData().get(WorkAhead.class));
  }

  /** A module's view of the reactor's job slots. */
  public static JobLimit slots(MavenSession session, MavenProject project, JobLimit all) {
    return of(session)
        .flatMap(
            work ->
                work.turn(project)
                    .map(turn -> all.forModule(turn.place, () -> work.demand(turn, all.size()))))
        .orElse(all);
  }

  /**
   * Runs a module's goal {@code compile} at its turn.
   *
   * @param build is given the module's turn, if the reactor has any, and what to make of its log
   */
  public static void compile(
      MavenSession session,
      MavenProject project,
      EarlyBuilder builder,
      Log log,
      BiConsumer<Optional<Turn>, UnaryOperator<Log>> build) {
    WorkAhead work = of(session).orElse(null);
    Turn turn = work == null ? null : work.turn(project).filter(work::isClaimed).orElse(null);
    if (work == null || turn == null) {
      HeldLog.showLeftovers(EarlyClean.buildDirectory(project), log);
      build.accept(Optional.empty(), UnaryOperator.identity());
    } else {
      turn.take(log, () -> work.lend(builder), filter -> build.accept(Optional.of(turn), filter));
      work.advance();
    }
  }

  /** Maven runs a forked lifecycle on a copy of the project, which has no turn. */
  @SuppressWarnings("ReferenceEquality")
  private Optional<Turn> turn(MavenProject project) {
    return turns.stream().filter(turn -> turn.project == project).findFirst();
  }

  private synchronized boolean isClaimed(Turn turn) {
    return claimed.contains(turn);
  }

  private synchronized void lend(EarlyBuilder lent) {
    builder = builder == null ? lent : builder;
    advance();
  }

  private synchronized void demand(Turn turn, int jobs) {
    if (width > 0 || jobs == 1) {
      return;
    }
    if (turn.isCompiling()) {
      begin(turn, jobs);
    } else if (timed.add(turn)) {
      CompletableFuture.delayedExecutor(SLOW_MILLIS, TimeUnit.MILLISECONDS)
          .execute(() -> begin(turn, jobs));
    }
  }

  private synchronized void begin(Turn turn, int jobs) {
    if (!ended.contains(turn)) {
      // Some modules only wait for others.
      width = 2 * jobs;
      advance();
    }
  }

  void on(ExecutionEvent.Type event, MavenProject project) {
    switch (event) {
      case ProjectStarted -> started(project);
      case ProjectSucceeded -> ended(project, true);
      case ProjectFailed, ProjectSkipped -> ended(project, false);
      case SessionEnded -> close();
      default -> {}
    }
  }

  /** A module's turn begins. If its work has not started by now, it never does. */
  private void started(MavenProject project) {
    turn(project)
        .ifPresent(
            turn -> {
              // The monitor is held while the module's plan is read.
              synchronized (turn) {
                synchronized (this) {
                  claimed.add(turn);
                }
              }
              turn.awaitPrepared();
            });
  }

  void aboutToRun(MavenProject project, MojoExecution goal) {
    if (EarlyClean.isClean(goal) && turn(project).filter(Turn::takeCleaned).isPresent()) {
      EarlyClean.keepBuildFolder(goal);
    }
  }

  /** A module's turn is over. A failure stops the work on the modules that will not be built. */
  private void ended(MavenProject project, boolean succeeded) {
    List<Turn> stopped = new ArrayList<>();
    synchronized (this) {
      Turn own = turn(project).orElse(null);
      if (own == null) {
        return;
      }
      stopped.add(own);
      claimed.add(own);
      ended.add(own);
      if (!succeeded) {
        List<MavenProject> downstream =
            session.getProjectDependencyGraph().getDownstreamProjects(project, true);
        for (Turn turn : turns) {
          if ((stopsAtFailure || downstream.contains(turn.project)) && claimed.add(turn)) {
            stopped.add(turn);
          }
        }
      }
      advance();
    }
    stop(stopped);
  }

  private void close() {
    Thread running;
    synchronized (this) {
      closed = true;
      running = starter;
    }
    Optional.ofNullable(running).ifPresent(Threads::join);
    stop(turns);
    session.getRepositorySession().getData().set(WorkAhead.class, this, null);
  }

  private static void stop(List<Turn> some) {
    some.forEach(Turn::interrupt);
    some.forEach(Turn::stop);
  }

  /** Reading a plan may take a while, so one thread looks for the modules that can start. */
  private synchronized void advance() {
    changed = true;
    if (starter == null && width > 0 && builder != null && !closed) {
      starter = Threads.start("linkstage-ahead", this::startAll);
    }
  }

  private void startAll() {
    Thread.currentThread().setContextClassLoader(WorkAhead.class.getClassLoader());
    for (EarlyBuilder lent = nextPass(); lent != null; lent = nextPass()) {
      for (Turn turn : turns) {
        if (!isOver(turn) && !visit(turn, lent)) {
          break;
        }
      }
    }
  }

  private synchronized @Nullable EarlyBuilder nextPass() {
    boolean again = changed && !closed;
    changed = false;
    starter = again ? starter : null;
    return again ? builder : null;
  }

  private synchronized boolean isOver(Turn turn) {
    return closed || ended.contains(turn);
  }

  /** Starts a module if it can, and returns whether later ones may start before it has ended. */
  private boolean visit(Turn turn, EarlyBuilder lent) {
    synchronized (turn) {
      PlannedGoals goals = plans.computeIfAbsent(turn, unused -> plan(turn, lent)).orElse(null);
      if (goals == null) {
        return false;
      }
      if (turn.canStart() && !isClaimed(turn) && hasThisLoader(turn.project)) {
        goals.firstCompile().ifPresent(id -> start(turn, id, goals, lent));
      }
      return goals.leaveOthersAlone();
    }
  }

  private Optional<PlannedGoals> plan(Turn turn, EarlyBuilder lent) {
    return Optional.ofNullable(knownGoals.get(turn.project))
        .or(() -> lent.plan(sessionOf(turn.project)))
        .map(goals -> new PlannedGoals(turn.project, goals));
  }

  private synchronized void start(
      Turn turn, String executionId, PlannedGoals goals, EarlyBuilder lent) {
    boolean cleans = goals.cleansFirst();
    if (closed
        || claimed.contains(turn)
        || turns.stream().filter(Turn::isRunning).count() >= width) {
      return;
    }
    List<Turn> upstream =
        session.getProjectDependencyGraph().getUpstreamProjects(turn.project, true).stream()
            .filter(other -> !other.getPackaging().equals("pom") || Siblings.isNative(other))
            .flatMap(other -> turn(other).stream())
            .filter(other -> !ended.contains(other))
            .toList();
    if (upstream.stream().allMatch(other -> other.isUsable() && Siblings.isNative(other.project))
        && (!cleans || (EarlyClean.isPossible(session, turn.project) && !isInsideAnother(turn)))) {
      turn.start(
          log ->
              lent.prepare(
                  sessionOf(turn.project),
                  turn.project,
                  executionId,
                  goals.testCompile().orElse(null),
                  log),
          cleans,
          lent.isDebug(),
          upstream,
          this::advance);
    }
  }

  /** Whether the {@code clean} of a module that is still to come would delete this one's files. */
  private boolean isInsideAnother(Turn turn) {
    return turns.stream()
        .filter(other -> other.place < turn.place && !ended.contains(other))
        .anyMatch(
            other ->
                EarlyClean.buildDirectory(turn.project)
                    .startsWith(EarlyClean.buildDirectory(other.project)));
  }

  private static boolean hasThisLoader(MavenProject project) {
    return project.getClassRealm() != null
        && project.getClassRealm().getImportRealms().stream()
            .anyMatch(realm -> Objects.equals(realm, WorkAhead.class.getClassLoader()));
  }

  /** Maven 4 keeps the current module for each thread, so the copy is only for the caller. */
  private MavenSession sessionOf(MavenProject project) {
    MavenSession copy = session.clone();
    copy.setCurrentProject(project);
    return copy;
  }
}
