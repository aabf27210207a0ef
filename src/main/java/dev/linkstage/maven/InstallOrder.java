package dev.linkstage.maven;

import dev.linkstage.support.ThisPlugin;
import java.util.Set;
import org.apache.maven.AbstractMavenLifecycleParticipant;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.project.MavenProject;

/**
 * In {@code pom} and {@code jar} modules, runs Linkstage's install-phase goals before Maven's
 * install, as {@code native} packaging does. Otherwise a stage check could fail after the local
 * repository had been updated.
 */
public final class InstallOrder extends AbstractMavenLifecycleParticipant {
  /** Sorts before the goals that a packaging binds, which have small negative priorities. */
  private static final int FIRST = -1000;

  private static final Set<String> GOALS =
      Set.of("link-plan", "stage", "module-metadata", "install");

  @Override
  public void afterProjectsRead(MavenSession session) {
    for (MavenProject project : session.getProjects()) {
      for (Plugin plugin : project.getBuildPlugins()) {
        if (plugin.getKey().equals(ThisPlugin.KEY) && !project.getPackaging().equals("native")) {
          for (PluginExecution execution : plugin.getExecutions()) {
            if (execution.getPhase() == null
                ? GOALS.containsAll(execution.getGoals())
                : execution.getPhase().equals("install")) {
              execution.setPriority(FIRST);
            }
          }
        }
      }
    }
  }
}
