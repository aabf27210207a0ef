package dev.linkstage.maven.loop;

import dev.linkstage.maven.ahead.AheadOfRound;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;

/**
 * Builds and tests a reactor again and again. A round visits the modules that a change is known to
 * concern. A file of any folder may be a module's input, so {@link #checkNext} looks at the others
 * afterwards, and at all of them again after each {@link #pause}.
 */
public final class Rounds {
  private static final Duration MIN_PAUSE = Duration.ofSeconds(1);
  private static final Duration MAX_PAUSE = Duration.ofMinutes(5);

  /** Checks that find nothing take at most this fraction of the time. */
  private static final int IDLE_FACTOR = 10;

  private final MavenSession session;
  private final List<ModuleGoals> modules;
  private final IdentityHashMap<MavenProject, List<MavenProject>> upstream =
      new IdentityHashMap<>();
  private final org.apache.maven.plugin.logging.Log maven;
  private final Map<ModuleGoals, String> failures = new LinkedHashMap<>();
  private final Set<ModuleGoals> upToDate = new HashSet<>();
  private final Deque<ModuleGoals> unchecked = new ArrayDeque<>();
  private final Set<String> warnings = new HashSet<>();
  private Duration inVain = Duration.ZERO;

  public Rounds(Lifecycle lifecycle, org.apache.maven.plugin.logging.Log maven) {
    this.maven = maven;
    session = lifecycle.session();
    modules = lifecycle.modules("test");
    modules.forEach(
        module ->
            upstream.put(
                module.project(),
                lifecycle
                    .session()
                    .getProjectDependencyGraph()
                    .getUpstreamProjects(module.project(), true)));
  }

  /**
   * Runs one round, and returns what came of it. Empty if nothing is worth a word, as when a test
   * or the log itself has written a file into a module.
   *
   * @param concerned whether a change concerns a module
   * @param announced whether the round is reported even if it does nothing
   */
  public Optional<String> run(Predicate<MavenProject> concerned, boolean announced) {
    uncheckAll();
    try (AheadOfRound ahead = new AheadOfRound(session, toRun(concerned))) {
      return visit(concerned, true, announced, ahead);
    }
  }

  /** The goals of the modules that a round will build, unless one of them fails. */
  private Map<MavenProject, List<MojoExecution>> toRun(Predicate<MavenProject> concerned) {
    Map<MavenProject, List<MojoExecution>> goals = new LinkedHashMap<>();
    Set<MavenProject> broken = new HashSet<>();
    for (ModuleGoals module : modules) {
      MavenProject project = module.project();
      List<MavenProject> needed = Objects.requireNonNull(upstream.get(project));
      if (needed.stream().anyMatch(broken::contains)) {
        continue;
      }
      if (concerned.test(project)
          || !upToDate.contains(module)
          || needed.stream().anyMatch(goals::containsKey)) {
        goals.put(project, module.pending());
      } else if (!module.isCompiled()) {
        broken.add(project);
      }
    }
    return goals;
  }

  /** Has every native module checked again, for changes in folders that nothing watches. */
  public void uncheckAll() {
    inVain = Duration.ZERO;
    unchecked.clear();
    modules.stream().filter(module -> !module.isLeftToMaven()).forEach(unchecked::add);
  }

  /** How long to wait for a save before {@link #uncheckAll}. */
  public Duration pause() {
    return Collections.min(
        List.of(MAX_PAUSE, Collections.max(List.of(MIN_PAUSE, inVain.multipliedBy(IDLE_FACTOR)))));
  }

  /** Whether the last round left out a native module that has not been checked since. */
  public boolean hasUnchecked() {
    return !unchecked.isEmpty();
  }

  /** Checks one such module, and if it is stale runs a round for it. */
  public Optional<String> checkNext() {
    MavenProject next = unchecked.remove().project();
    long start = System.nanoTime();
    Optional<String> outcome;
    try (AheadOfRound none = new AheadOfRound(session, Map.of())) {
      outcome = visit(project -> project.equals(next), false, false, none);
    }
    inVain = inVain.plusNanos(outcome.isEmpty() ? System.nanoTime() - start : 0);
    return outcome;
  }

  /** {@code spreads} says that the modules which need a concerned one are concerned too. */
  private Optional<String> visit(
      Predicate<MavenProject> concerned, boolean spreads, boolean announced, AheadOfRound ahead) {
    RoundLog log = new RoundLog(maven, warnings, !announced);
    Map<ModuleGoals, String> before = new LinkedHashMap<>(failures);
    Set<MavenProject> broken = Collections.newSetFromMap(new IdentityHashMap<>());
    Set<MavenProject> changed = Collections.newSetFromMap(new IdentityHashMap<>());
    List<MavenProject> rebuilt = new ArrayList<>();
    List<MavenProject> tested = new ArrayList<>();
    for (ModuleGoals module : modules) {
      MavenProject project = module.project();
      List<MavenProject> needed = Objects.requireNonNull(upstream.get(project));

      if (concerned.test(project) || needed.stream().anyMatch(changed::contains)) {
        upToDate.remove(module);
      }
      if (needed.stream().anyMatch(broken::contains)) {
        unchecked.remove(module);
        ahead.ended(project, false);
        continue;
      }
      if (upToDate.add(module)) {
        int steps = log.steps();
        int testRuns = log.testRuns();
        unchecked.remove(module);
        failures.remove(module);
        ahead.started(project);
        attempt(module, log).ifPresent(failure -> failures.put(module, failure));
        if (module.isLeftToMaven() || log.steps() > steps) {
          rebuilt.add(project);
        } else if (log.testRuns() > testRuns) {
          tested.add(project);
        }
        if (spreads
            || log.steps() > steps
            || (before.containsKey(module) && !failures.containsKey(module))) {
          changed.add(project);
        }
      } else if (announced && failures.containsKey(module)) {
        log.error(project.getArtifactId() + ": " + failures.get(module));
      }
      ahead.ended(project, module.isCompiled());
      if (!module.isCompiled()) {
        broken.add(project);
      }
    }
    // A failure's text may differ from run to run, so only a save shows it again.
    boolean same = spreads ? failures.equals(before) : failures.keySet().equals(before.keySet());
    if (!announced && rebuilt.isEmpty() && tested.isEmpty() && same) {
      return Optional.empty();
    }
    log.release();
    return Optional.of(summary(rebuilt, tested));
  }

  private static Optional<String> attempt(ModuleGoals module, RoundLog log) {
    String failure;
    try {
      module.run(log);
      return Optional.empty();
    } catch (LinkstageException e) {
      failure = String.valueOf(e.getMessage());
    } catch (RuntimeException e) {
      // Files may vanish in the middle of a round. The next round must still come.
      failure = "The build stopped unexpectedly: " + e;
    }
    log.error(module.project().getArtifactId() + ": " + failure);
    return Optional.of(failure);
  }

  private String summary(List<MavenProject> rebuilt, List<MavenProject> tested) {
    if (!failures.isEmpty()) {
      return "FAILED: " + names(failures.keySet().stream().map(ModuleGoals::project).toList());
    }
    if (!rebuilt.isEmpty()) {
      return "Built " + names(rebuilt);
    }
    return tested.isEmpty() ? "Up to date" : "Tested " + names(tested);
  }

  private static String names(List<MavenProject> projects) {
    return Text.list(projects.stream().limit(5).map(MavenProject::getArtifactId).toList())
        + (projects.size() > 5 ? " and " + (projects.size() - 5) + " more" : "");
  }
}
