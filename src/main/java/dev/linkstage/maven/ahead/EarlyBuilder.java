package dev.linkstage.maven.ahead;

import dev.linkstage.support.Log;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/** What the goal {@code compile} lends to the work ahead. */
public interface EarlyBuilder {
  /** The goals that Maven will run in the session's current module; empty if it cannot tell. */
  Optional<List<MojoExecution>> plan(MavenSession session);

  /**
   * Parses the parameters of the session's current module, and returns its build. Empty if the goal
   * would not build the whole module.
   *
   * @param testsId the execution of {@code test-compile}; null to build no tests
   */
  Optional<Consumer<Turn>> prepare(
      MavenSession session,
      MavenProject project,
      String executionId,
      @Nullable String testsId,
      Log log);

  boolean isDebug();
}
