package dev.linkstage.maven;

import dev.linkstage.maven.ahead.EarlyBuilder;
import dev.linkstage.maven.ahead.Turn;
import dev.linkstage.support.Log;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/** Sets up the goal {@code compile} for other modules, with the components of one that runs. */
record EarlyCompile(CompileMojo running) implements EarlyBuilder {
  @Override
  public Optional<List<MojoExecution>> plan(MavenSession session) {
    String[] tasks = DeferredPublishing.goals(session).toArray(String[]::new);
    try {
      return Optional.of(
          running
              .lifecycleExecutor()
              .calculateExecutionPlan(session, false, tasks)
              .getMojoExecutions());
    } catch (Exception e) {
      // Maven reports this at the module's turn. It declares ten exceptions with no common type.
      return Optional.empty();
    }
  }

  @Override
  public Optional<Consumer<Turn>> prepare(
      MavenSession session,
      MavenProject project,
      String executionId,
      @Nullable String testsId,
      Log log) {
    CompileMojo mojo =
        running.configured(new CompileMojo(), "compile", executionId, session, project);
    mojo.filterLog(own -> log);
    if (mojo.isSkipped() || mojo.isRecipeOnly()) {
      return Optional.empty();
    }
    ModuleRequest request = mojo.request();
    boolean withTests =
        testsId != null
            && running
                .configured(new TestCompileMojo(), "test-compile", testsId, session, project)
                .buildsTests();
    return request.only() == null
        ? Optional.of(turn -> mojo.module().compileAhead(request, withTests, turn))
        : Optional.empty();
  }

  @Override
  public boolean isDebug() {
    return running.getLog().isDebugEnabled();
  }
}
