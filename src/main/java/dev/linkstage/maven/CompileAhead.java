package dev.linkstage.maven;

import dev.linkstage.maven.repository.MavenDependencies;
import dev.linkstage.model.Library;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import javax.inject.Inject;
import org.apache.maven.AbstractMavenLifecycleParticipant;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.lifecycle.LifecycleExecutor;
import org.apache.maven.plugin.MavenPluginManager;
import org.apache.maven.plugin.Mojo;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.DefaultRepositoryCache;
import org.eclipse.aether.DefaultRepositorySystemSession;
import org.eclipse.aether.RepositorySystemSession;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Gives a build of one module after another its {@link Lookahead}, and ends that with it. */
public final class CompileAhead extends AbstractMavenLifecycleParticipant {
  private static final String KEY = ReactorData.ownKey("lookahead");

  /** Whatever else came first, such as {@code clean}, would have to run before a compile. */
  private static final Set<String> PHASES =
      Set.of("compile", "test-compile", "test", "package", "verify", "install", "deploy");

  @Inject private LifecycleExecutor lifecycle;
  @Inject private MavenPluginManager plugins;

  /** Null in a build that does not compile ahead. */
  static @Nullable Lookahead of(MavenSession session) {
    return (Lookahead) session.getRepositorySession().getData().get(KEY);
  }

  @Override
  public void afterProjectsRead(MavenSession session) {
    List<String> goals = session.getGoals();
    if (session.getProjects().size() > 1
        && session.getRequest().getDegreeOfConcurrency() == 1
        && !goals.isEmpty()
        && PHASES.contains(goals.get(0))) {
      session.getRepositorySession().getData().set(KEY, new Lookahead(session, new Early(session)));
    }
  }

  @Override
  public void afterSessionEnd(MavenSession session) {
    Lookahead lookahead = of(session);
    if (lookahead != null) {
      lookahead.end(
          (level, message) -> {
            if (level == Log.Level.WARN) {
              LoggerFactory.getLogger(CompileAhead.class).warn(message);
            }
          });
    }
  }

  /** Has Maven configure a module's compile goal, just as it will again in that module's turn. */
  private final class Early implements Lookahead.Work {
    private final MavenSession session;
    private final DefaultRepositoryCache cache = new DefaultRepositoryCache();

    Early(MavenSession session) {
      this.session = session;
    }

    @Override
    public int compile(
        MavenProject project,
        Map<MavenProject, List<Library>> promised,
        Log log,
        Consumer<List<Library>> onSpareJob) {
      if (firstGoal(project) instanceof CompileMojo goal) {
        return goal.compileAhead(new MavenDependencies.Early(offline(), promised), log, onSpareJob);
      }
      onSpareJob.accept(List.of());
      return 0;
    }

    private @Nullable Mojo firstGoal(MavenProject project) {
      MavenSession own = session.clone();
      own.setCurrentProject(project);
      try {
        List<MojoExecution> plan =
            lifecycle.calculateExecutionPlan(own, "compile").getMojoExecutions();
        return !plan.isEmpty()
                && plan.get(0)
                    .getMojoDescriptor()
                    .getImplementation()
                    .equals(CompileMojo.class.getName())
            ? plugins.getConfiguredMojo(Mojo.class, own, plan.get(0))
            : null;
      } catch (Exception e) {
        // Maven declares a dozen kinds here, and will itself report this one in the module's turn.
        throw new LinkstageException(String.valueOf(e.getMessage()), e);
      }
    }

    /**
     * An earlier module may yet install what this one needs, so nothing is downloaded for it, and
     * the build's own cache never learns that something was missing.
     */
    private RepositorySystemSession offline() {
      return new DefaultRepositorySystemSession(session.getRepositorySession())
          .setOffline(true)
          .setCache(cache)
          .setRepositoryListener(null);
    }
  }
}
