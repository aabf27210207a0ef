package dev.linkstage.maven.loop;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.maven.plugin.Mojo;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;

/**
 * One module's goals. In a native module, Linkstage's are configured once and called directly,
 * which is quick and quiet, and those of other plugins run only until they have succeeded. Any
 * other module, such as a jar, is left to Maven.
 */
public final class ModuleGoals {
  private final Lifecycle lifecycle;
  private final MavenProject project;
  private final List<MojoExecution> goals;
  private final Map<MojoExecution, Mojo> configured = new LinkedHashMap<>();
  private final Set<MojoExecution> done = new HashSet<>();
  private boolean compiled;

  ModuleGoals(Lifecycle lifecycle, MavenProject project, List<MojoExecution> goals) {
    this.lifecycle = lifecycle;
    this.project = project;
    this.goals = goals;
  }

  public MavenProject project() {
    return project;
  }

  /** The goals that the next run has. */
  List<MojoExecution> pending() {
    return goals.stream().filter(goal -> !done.contains(goal)).toList();
  }

  boolean isLeftToMaven() {
    return !List.of("native", "pom").contains(project.getPackaging());
  }

  /** Whether the last run got far enough for other modules to use this one. */
  boolean isCompiled() {
    return compiled;
  }

  /** The goal {@code compile}, once it has run. It may be of another class loader. */
  public Optional<Mojo> compileGoal() {
    return configured.entrySet().stream()
        .filter(goal -> goal.getKey().getGoal().equals("compile"))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  /** Runs the goals, and stops at the first that fails. */
  public void run(org.apache.maven.plugin.logging.Log log) {
    compiled = false;
    if (isLeftToMaven()) {
      lifecycle.fork(project, goals);
    }
    for (MojoExecution goal : isLeftToMaven() ? List.<MojoExecution>of() : goals) {
      compiled |= String.valueOf(goal.getLifecyclePhase()).contains("test");
      if (lifecycle.isLinkstage(goal)) {
        Mojo mojo = configured.computeIfAbsent(goal, unknown -> lifecycle.configure(project, goal));
        mojo.setLog(log);
        lifecycle.in(
            project,
            () -> {
              mojo.execute();
              return mojo;
            });
      } else if (!done.contains(goal)) {
        lifecycle.fork(project, List.of(goal));
        done.add(goal);
      }
    }
    compiled = true;
  }
}
