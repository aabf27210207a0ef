package dev.linkstage.maven;

import dev.linkstage.maven.repository.Siblings;
import dev.linkstage.model.Library;
import dev.linkstage.support.HeldLog;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;

/**
 * Gives jobs that would idle to modules that Maven has not reached, by compiling their sources.
 *
 * <p>That work only leaves objects and the engine's records of them, as an interrupted build would.
 * When a module's turn comes its goal plans and checks all as usual, so a wrong guess costs time
 * and nothing else, and a failure is left for that goal to meet and report.
 */
final class Lookahead {
  /** Compiles the sources of a module before its turn. */
  interface Work {
    /**
     * Returns how many steps ran.
     *
     * @param promised what the modules that are not built yet will offer to compiles
     * @param onSpareJob to be told what this module will offer, once it has a job to spare
     */
    int compile(
        MavenProject project,
        Map<MavenProject, List<Library>> promised,
        Log log,
        Consumer<List<Library>> onSpareJob);
  }

  private record Started(Thread thread, FutureTask<Integer> steps, HeldLog log) {}

  private final MavenSession session;
  private final Work work;
  private final Set<MavenProject> reached = new HashSet<>();
  private final Map<MavenProject, Started> started = new HashMap<>();
  private final Map<MavenProject, List<Library>> promised = new HashMap<>();
  private int current;
  private boolean debug;
  private boolean ended;

  Lookahead(MavenSession session, Work work) {
    this.session = session;
    this.work = work;
  }

  /**
   * A module's turn has come. Waits for what was started for it, and returns how many steps ran.
   */
  int reach(MavenProject project, Log log) {
    Started early;
    synchronized (this) {
      debug = log.isDebug();
      current = Math.max(current, session.getProjects().indexOf(project));
      early = reached.add(project) ? started.get(project) : null;
    }
    if (early == null) {
      return 0;
    }
    early.log().release(log);
    try {
      int steps = early.steps().get();
      if (steps > 0) {
        log.debug(Text.count(steps, "step") + " ran before this module's turn");
      }
      return steps;
    } catch (ExecutionException e) {
      log.debug("Compiling ahead stopped: " + e.getCause());
      return 0;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new LinkstageException("Interrupted.", e);
    }
  }

  /**
   * Starts on one more module.
   *
   * @param libraries what {@code from}, which has the job to spare, will offer; none if not known
   */
  synchronized void spareJob(MavenProject from, List<Library> libraries) {
    if (!libraries.isEmpty()) {
      promised.put(from, libraries);
    }
    List<MavenProject> projects = session.getProjects();
    for (int i = current + 1; i < projects.size() && !ended; i++) {
      MavenProject next = projects.get(i);
      if (next.getPackaging().equals("native") && !started.containsKey(next) && isReady(next)) {
        start(next);
        return;
      }
    }
  }

  /** Stops all, and shows the warnings of modules whose turn never came: no later build would. */
  void end(Log log) {
    List<Map.Entry<MavenProject, Started>> all;
    synchronized (this) {
      ended = true;
      all = new ArrayList<>(started.entrySet());
    }
    for (Map.Entry<MavenProject, Started> each : all) {
      each.getValue().thread().interrupt();
    }
    for (Map.Entry<MavenProject, Started> each : all) {
      try {
        each.getValue().thread().join();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      String name = each.getKey().getArtifactId();
      each.getValue().log().release((level, text) -> log.write(level, name + ": " + text));
    }
  }

  private boolean isReady(MavenProject project) {
    for (MavenProject below :
        session.getProjectDependencyGraph().getUpstreamProjects(project, false)) {
      boolean known =
          promised.containsKey(below)
              || session.getProjects().indexOf(below) < current
              || (below.getPackaging().equals("pom") && !Siblings.isNative(below));
      if (!known) {
        return false;
      }
    }
    return true;
  }

  private void start(MavenProject project) {
    HeldLog log = new HeldLog(debug);
    Map<MavenProject, List<Library>> known = Map.copyOf(promised);
    FutureTask<Integer> steps =
        new FutureTask<>(
            () -> work.compile(project, known, log, libraries -> spareJob(project, libraries)));
    Thread thread = new Thread(steps, "linkstage-ahead");
    thread.setDaemon(true);
    started.put(project, new Started(thread, steps, log));
    thread.start();
  }
}
