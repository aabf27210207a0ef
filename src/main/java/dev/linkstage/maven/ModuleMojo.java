package dev.linkstage.maven;

import dev.linkstage.maven.config.GoalConfiguration;
import dev.linkstage.maven.config.Values;
import dev.linkstage.maven.repository.MavenTransport;
import dev.linkstage.maven.repository.Siblings;
import dev.linkstage.support.LinkstageException;
import javax.inject.Inject;
import javax.inject.Provider;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.lifecycle.LifecycleExecutor;
import org.apache.maven.plugin.BuildPluginManager;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.ProjectBuilder;
import org.eclipse.aether.RepositorySystem;

/**
 * Base class of the goals that work on a module. A goal declares only its own parameters. One that
 * finds the module unbuilt builds it as the goal {@code compile} would with the same configuration.
 */
public abstract class ModuleMojo extends LinkstageMojo {
  private static final String SKIPPED = "linkstage.skipped";

  /** The module. */
  @Parameter(defaultValue = "${project}", readonly = true, required = true)
  private MavenProject project;

  /** Injected lazily: each lookup creates a RepositorySystem, and most goals need none. */
  @Inject private Provider<RepositorySystem> repositorySystem;

  @Inject private Provider<ProjectBuilder> projectBuilder;
  @Inject private Provider<LifecycleExecutor> lifecycleExecutor;
  @Inject private Provider<BuildPluginManager> pluginManager;

  /** The mojo that Maven created, and so gave its components. */
  private ModuleMojo injected = this;

  /** The execution of this goal. */
  @Parameter(defaultValue = "${mojoExecution}", readonly = true, required = true)
  private MojoExecution execution;

  /** Skips the goals that work on a module. Example: {@code -Dlinkstage.skip}. */
  @Parameter(property = "linkstage.skip", defaultValue = "false")
  private String skip;

  /** Logs why each command runs. Example: {@code -Dlinkstage.explain}. */
  @Parameter(property = "linkstage.explain", defaultValue = "false")
  private String explain;

  /**
   * Builds as if the module had no {@code linkstage.lock}, to try another input. Example: {@code
   * -Dlinkstage.ignoreLock}.
   */
  @Parameter(property = "linkstage.ignoreLock", defaultValue = "false")
  private String ignoreLock;

  /**
   * Publishes a native module as its recipe alone. Its lifecycle then downloads and builds nothing,
   * and each consumer builds it from source. Example: {@code <recipeOnly>true</recipeOnly>}.
   */
  @Parameter(property = "linkstage.recipeOnly", defaultValue = "false")
  private String recipeOnly;

  protected abstract void run(ModuleSession module);

  /** What a goal of the lifecycle does in a module that has {@code recipeOnly}. */
  void runForRecipe() {}

  @Override
  protected final void run() {
    if (isSkipped()) {
      skip();
    } else if (execution.getSource() != MojoExecution.Source.CLI && isRecipeOnly()) {
      Siblings.offerNothing(project);
      runForRecipe();
    } else if (EclipseBuild.applies(session(), project, execution)) {
      new EclipseBuild(projectBuilder.get(), lifecycleExecutor.get(), pluginManager.get())
          .run(session(), project, execution);
    } else {
      CacheUpkeep.begin(session());
      ModuleSession module = module();
      run(module);
      if (module.isBuilt()) {
        CacheUpkeep.afterBuilding(session(), project, log());
      }
    }
  }

  @Override
  final boolean explains() {
    return Values.flag("explain", explain);
  }

  final MavenProject project() {
    return project;
  }

  final MojoExecution execution() {
    return execution;
  }

  final ModuleSession module() {
    return module(Values.flag("ignoreLock", ignoreLock));
  }

  /** The module as it is without its lock. */
  final ModuleSession unlockedModule() {
    return module(true);
  }

  private ModuleSession module(boolean ignoresLock) {
    return new ModuleSession(
        this::request, session(), project, this::repositorySystem, ignoresLock);
  }

  /** The parsed parameters of the module's build. */
  ModuleRequest request() {
    return configured(new CompileMojo(), "compile", execution.getExecutionId()).request();
  }

  /** Gives another goal's mojo its parameters from one of the module's executions. */
  final <T extends ModuleMojo> T configured(T mojo, String goal, String executionId) {
    return configured(mojo, goal, executionId, session(), project);
  }

  /** The same for any module, which must be the current one of the session. */
  final <T extends ModuleMojo> T configured(
      T mojo, String goal, String executionId, MavenSession session, MavenProject module) {
    ModuleMojo other = mojo;
    GoalConfiguration.apply(other, goal, executionId, session, module, execution);
    other.injected = injected;
    other.setLog(getLog());
    return mojo;
  }

  final MavenTransport transport() {
    return new MavenTransport(session(), project, this::repositorySystem, log());
  }

  final LifecycleExecutor lifecycleExecutor() {
    return injected.lifecycleExecutor.get();
  }

  private RepositorySystem repositorySystem() {
    return ReactorData.get(
        session(),
        "linkstage.repositorySystem",
        RepositorySystem.class,
        injected.repositorySystem::get);
  }

  final boolean isSkipped() {
    return Values.flag("skip", skip);
  }

  final boolean isRecipeOnly() {
    boolean asked = Values.flag("recipeOnly", recipeOnly);
    if (asked && !project.getPackaging().equals("native")) {
      throw LinkstageException.of(
          "recipeOnly: %s has the packaging %s. Give it the packaging native, or turn recipeOnly off here.",
          project.getArtifactId(), project.getPackaging());
    }
    return asked;
  }

  /** What a goal still does when it is skipped. */
  void whenSkipped() {}

  private void skip() {
    if (project.getContextValue(SKIPPED) == null) {
      project.setContextValue(SKIPPED, true);
      log().info("Skipped");
    }
    if (project.getPackaging().equals("native")) {
      SkippedModules.ofNative(project);
    }
    whenSkipped();
  }
}
