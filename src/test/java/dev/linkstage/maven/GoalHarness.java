package dev.linkstage.maven;

import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;

import dev.linkstage.support.Text;
import dev.linkstage.testing.Output;
import dev.linkstage.testing.Project;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.PrintStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.maven.artifact.DefaultArtifact;
import org.apache.maven.artifact.handler.DefaultArtifactHandler;
import org.apache.maven.execution.DefaultMavenExecutionRequest;
import org.apache.maven.execution.DefaultMavenExecutionResult;
import org.apache.maven.execution.MavenExecutionRequest;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.graph.DefaultProjectDependencyGraph;
import org.apache.maven.model.Model;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.io.xpp3.MavenXpp3Reader;
import org.apache.maven.plugin.Mojo;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugin.logging.SystemStreamLog;
import org.apache.maven.plugin.testing.MojoRule;
import org.apache.maven.plugin.testing.SilentLog;
import org.apache.maven.project.MavenProject;
import org.apache.maven.repository.internal.MavenRepositorySystemUtils;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.eclipse.aether.DefaultRepositorySystemSession;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.repository.LocalRepository;
import org.eclipse.aether.repository.WorkspaceReader;
import org.eclipse.aether.repository.WorkspaceRepository;

/** Configures goals from a pom and properties, as Maven does, and runs them in this JVM. */
public final class GoalHarness extends MojoRule {
  /** Shared, so that the compiler is probed only once. */
  private static final Path REPOSITORY = Path.of("target/harness-repository").toAbsolutePath();

  /** The configured goal, which has not run yet. Each property is {@code NAME=VALUE}. */
  Mojo configure(Project project, String goal, String... properties) throws Exception {
    return configure(session(List.of(read(project.directory())), properties), goal);
  }

  /** A module from its pom alone, which may have no parent and no profile. */
  static MavenProject read(Path folder) throws Exception {
    Model model =
        new MavenXpp3Reader().read(new StringReader(Text.read(folder.resolve("pom.xml"))));
    model.getBuild().setDirectory(folder.resolve("target").toString());
    model.getBuild().setOutputDirectory(folder.resolve("target/classes").toString());
    model.getBuild().setTestOutputDirectory(folder.resolve("target/test-classes").toString());
    model.getBuild().setFinalName(model.getArtifactId());
    MavenProject module = new MavenProject(model);
    module.setFile(folder.resolve("pom.xml").toFile());
    module.setArtifact(
        new DefaultArtifact(
            model.getGroupId(),
            model.getArtifactId(),
            model.getVersion(),
            null,
            model.getPackaging(),
            null,
            new DefaultArtifactHandler("jar")));

    return module;
  }

  /** A goal of the session's current module; {@code linkstage:GOAL} is from the command line. */
  Mojo configure(MavenSession session, String goal) throws Exception {
    // Unlike Maven, the harness hands a goal all of the pom's parameters, and merges defaults into
    // them.
    Plugin plugin = session.getCurrentProject().getBuildPlugins().get(0);
    Xpp3Dom written = (Xpp3Dom) plugin.getConfiguration();
    MojoExecution bound = newMojoExecution(goal.replace("linkstage:", ""));
    MojoExecution execution =
        goal.startsWith("linkstage:")
            ? new MojoExecution(bound.getMojoDescriptor(), "default-cli", MojoExecution.Source.CLI)
            : bound;
    execution.setConfiguration(bound.getConfiguration());
    Xpp3Dom declared = new Xpp3Dom("configuration");
    Stream.of(written.getChildren())
        .filter(
            child -> execution.getMojoDescriptor().getParameterMap().containsKey(child.getName()))
        .forEach(child -> declared.addChild(new Xpp3Dom(child)));
    plugin.setConfiguration(declared);
    Mojo mojo = lookupConfiguredMojo(session, execution);
    plugin.setConfiguration(written);
    mojo.setLog(new SilentLog());
    return mojo;
  }

  /** The parsed parameters of a goal that works on a module. */
  ModuleSession module(Project project, String goal, String... properties) throws Exception {
    return ((ModuleMojo) configure(project, goal, properties)).module();
  }

  /** Runs a goal, which must succeed, and returns what it logged and printed. */
  Output run(Project project, String goal, String... properties) throws Exception {
    Mojo mojo = configure(project, goal, properties);
    mojo.setLog(new PrintingLog());
    PrintStream original = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
    try {
      mojo.execute();
    } finally {
      System.setOut(original);
    }
    return new Output(goal, 0, printed.toString(StandardCharsets.UTF_8));
  }

  /** Runs a goal, which must fail with no cause for Maven to print, and returns its error. */
  Output fail(Project project, String goal, String... properties) {
    MojoFailureException failure =
        assertThrows(MojoFailureException.class, () -> run(project, goal, properties));
    assertNull(failure.getCause());
    return new Output(goal, 1, failure.getMessage());
  }

  @SuppressWarnings("deprecation") // The only constructor that takes a repository session.
  MavenSession session(List<MavenProject> modules, String... properties) throws Exception {
    DefaultRepositorySystemSession repositories = MavenRepositorySystemUtils.newSession();
    repositories.setLocalRepositoryManager(
        lookup(RepositorySystem.class)
            .newLocalRepositoryManager(repositories, new LocalRepository(REPOSITORY.toFile())));
    repositories.setWorkspaceReader(new PomReader(modules));
    repositories.setOffline(true);
    MavenExecutionRequest request = new DefaultMavenExecutionRequest();
    // As src/it/settings.xml does: the tests share one repository, and count commands.
    request
        .getUserProperties()
        .setProperty("linkstage.cache", System.getProperty("linkstage.cache", "false"));
    for (String property : properties) {
      String[] parts = property.split("=", 2);
      request.getUserProperties().setProperty(parts[0], parts[1]);
    }
    request.getSystemProperties().putAll(request.getUserProperties());
    MavenSession session =
        new MavenSession(getContainer(), repositories, request, new DefaultMavenExecutionResult());
    session.setProjects(modules);
    session.setAllProjects(modules);
    session.setProjectDependencyGraph(new DefaultProjectDependencyGraph(modules));
    return session;
  }

  /** Lets Maven's resolver read the poms of the modules. */
  private record PomReader(List<MavenProject> modules) implements WorkspaceReader {
    @Override
    public WorkspaceRepository getRepository() {
      return new WorkspaceRepository("reactor");
    }

    @Override
    public File findArtifact(Artifact artifact) {
      return modules.stream()
          .filter(
              module ->
                  module.getArtifactId().equals(artifact.getArtifactId())
                      && artifact.getExtension().equals("pom"))
          .map(MavenProject::getFile)
          .findFirst()
          .orElse(null);
    }

    @Override
    public List<String> findVersions(Artifact artifact) {
      return List.of();
    }
  }

  /** Prints lines such as {@code [warn] text}, without the debug messages. */
  private static final class PrintingLog extends SystemStreamLog {
    @Override
    public void debug(CharSequence content) {}

    @Override
    public void error(CharSequence content) {
      System.out.println("[error] " + content);
    }
  }
}
