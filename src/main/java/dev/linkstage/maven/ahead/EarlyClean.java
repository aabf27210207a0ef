package dev.linkstage.maven.ahead;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Host;
import dev.linkstage.support.LinkstageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Build;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/**
 * In {@code mvn clean install}, Maven cleans each module at its turn, which would delete the work
 * ahead. So that work starts by deleting the build folder, and Maven's goal then leaves it alone.
 */
final class EarlyClean {
  private static final String KEEP = "excludeDefaultDirectories";

  /** The parameters that do not change what is deleted. */
  private static final Set<String> NEUTRAL = Set.of("verbose", "failOnError", "retryOnError");

  private EarlyClean() {}

  static boolean isClean(MojoExecution goal) {
    return PlannedGoals.ofMaven(goal).equals("maven-clean-plugin:clean");
  }

  /** Whether this is the goal {@code clean}, and the pom leaves it as it is. */
  static boolean isPlain(MavenProject project, MojoExecution goal) {
    if (!isClean(goal) || goal.getSource() != MojoExecution.Source.LIFECYCLE) {
      return false;
    }
    Plugin plugin = goal.getPlugin();
    return Stream.concat(
                Stream.ofNullable(plugin.getConfiguration()),
                plugin.getExecutions().stream().map(PluginExecution::getConfiguration))
            .filter(Objects::nonNull)
            .flatMap(xml -> Stream.of(((Xpp3Dom) xml).getChildren()))
            .allMatch(parameter -> NEUTRAL.contains(parameter.getName()))
        && project.getProperties().stringPropertyNames().stream().noneMatch(EarlyClean::isSetting);
  }

  /** Whether deleting the build folder is all that a plain {@code clean} would do. */
  static boolean isPossible(MavenSession session, MavenProject project) {
    Path folder = buildDirectory(project);
    Build build = project.getBuild();
    return Stream.of(session.getUserProperties(), session.getSystemProperties())
            .flatMap(properties -> properties.stringPropertyNames().stream())
            .noneMatch(EarlyClean::isSetting)
        && !Files.isSymbolicLink(folder)
        && !Files.isRegularFile(folder)
        && Stream.of(build.getOutputDirectory(), build.getTestOutputDirectory())
            .allMatch(output -> Path.of(output).toAbsolutePath().normalize().startsWith(folder))
        && session.getProjects().stream()
                .filter(
                    other ->
                        buildDirectory(other).startsWith(folder)
                            || other.getBasedir().toPath().startsWith(folder))
                .count()
            == 1
        && !project.getBasedir().toPath().startsWith(folder);
  }

  private static boolean isSetting(String property) {
    return property.startsWith("maven.clean.") || property.startsWith("clean.");
  }

  /** Refuses a folder with one of Windows' junctions, through which it would delete other files. */
  static void delete(Path folder) {
    if (Host.WINDOWS && Files.isDirectory(folder)) {
      try (Stream<Path> junctions =
          Files.find(folder, Integer.MAX_VALUE, (path, attributes) -> attributes.isOther())) {
        if (junctions.findAny().isPresent()) {
          throw LinkstageException.of("%s has a junction, so only Maven cleans it.", folder);
        }
      } catch (IOException e) {
        throw LinkstageException.io("list", folder, e);
      }
    }
    FileTrees.delete(folder);
  }

  /** Keeps the goal, which is about to run, from deleting the build folder again. */
  static void keepBuildFolder(MojoExecution goal) {
    Xpp3Dom configuration = new Xpp3Dom("configuration");
    for (Xpp3Dom parameter : goal.getConfiguration().getChildren()) {
      if (!parameter.getName().equals(KEEP)) {
        configuration.addChild(new Xpp3Dom(parameter));
      }
    }
    Xpp3Dom keep = new Xpp3Dom(KEEP);
    keep.setValue("true");
    configuration.addChild(keep);
    goal.setConfiguration(configuration);
  }

  static Path buildDirectory(MavenProject project) {
    return Path.of(project.getBuild().getDirectory()).toAbsolutePath().normalize();
  }
}
