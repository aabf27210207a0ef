package dev.linkstage.maven.ahead;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.maven.execution.ExecutionEvent;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.SessionData;

/**
 * The work ahead in a round of {@code watch}, which runs the modules' goals itself. A goal from the
 * command line has another class loader than those, so only the types of the JDK and Maven pass.
 */
public final class AheadOfRound implements AutoCloseable {
  private static final String KEY = "dev.linkstage.workAhead.1";

  private final MavenSession session;
  private final List<BiConsumer<ExecutionEvent.Type, MavenProject>> listeners;

  /** {@code goals} are those that the round will run, in the order of the modules. */
  public AheadOfRound(MavenSession session, Map<MavenProject, List<MojoExecution>> goals) {
    this.session = session;
    listeners = loaders(session).stream().map(loader -> loader.apply(goals)).toList();
  }

  /** Lets rounds start the modules of this class loader. */
  static void register(MavenSession session) {
    loaders(session).add(goals -> WorkAhead.open(session, goals)::on);
  }

  @SuppressWarnings("unchecked") // The key includes the protocol version.
  private static List<
          Function<
              Map<MavenProject, List<MojoExecution>>,
              BiConsumer<ExecutionEvent.Type, MavenProject>>>
      loaders(MavenSession session) {
    SessionData data = session.getRepositorySession().getData();
    data.set(KEY, null, new CopyOnWriteArrayList<>());
    return (List<
            Function<
                Map<MavenProject, List<MojoExecution>>,
                BiConsumer<ExecutionEvent.Type, MavenProject>>>)
        data.get(KEY);
  }

  public void started(MavenProject project) {
    tell(ExecutionEvent.Type.ProjectStarted, project);
  }

  /** With {@code usable}, later modules can be built against this one. */
  public void ended(MavenProject project, boolean usable) {
    tell(
        usable ? ExecutionEvent.Type.ProjectSucceeded : ExecutionEvent.Type.ProjectFailed, project);
  }

  @Override
  public void close() {
    tell(ExecutionEvent.Type.SessionEnded, session.getCurrentProject());
  }

  private void tell(ExecutionEvent.Type event, MavenProject project) {
    listeners.forEach(listener -> listener.accept(event, project));
  }
}
