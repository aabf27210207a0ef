package dev.linkstage.maven;

import java.io.File;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import org.apache.maven.AbstractMavenLifecycleParticipant;
import org.apache.maven.MavenExecutionException;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a build that would succeed without publishing its native modules. With {@code
 * installAtEnd} or {@code deployAtEnd}, the plugins that {@code native} packaging binds wait until
 * every module has reported to them. Maven 3.8 gives other packagings older ones, which never do.
 */
public final class DeferredPublishing extends AbstractMavenLifecycleParticipant {
  @Override
  public void afterProjectsRead(MavenSession session) throws MavenExecutionException {
    List<String> goals = session.getGoals();
    if (goals.isEmpty()) {
      String usual = Objects.toString(session.getTopLevelProject().getDefaultGoal(), "");
      goals = List.of(usual.split("\\s+", -1));
    }
    if (goals.contains("deploy")) {
      check(session, "deploy");
    }
    if (goals.contains("deploy") || goals.contains("install")) {
      check(session, "install");
    }
  }

  private static void check(MavenSession session, String goal) throws MavenExecutionException {
    String name = "maven-" + goal + "-plugin";
    String waiting = null;
    String silent = null;
    for (MavenProject project : session.getProjects()) {
      Plugin plugin = project.getPlugin("org.apache.maven.plugins:" + name);
      if (plugin == null) {
        continue;
      }
      String version = Objects.toString(plugin.getVersion(), "");
      for (PluginExecution execution : plugin.getExecutions()) {
        if (!execution.getGoals().contains(goal) || "none".equalsIgnoreCase(execution.getPhase())) {
          continue;
        }
        if (version.startsWith("2.") || version.startsWith("3.0.0-M")) {
          silent = project.getArtifactId() + ", which has version " + version;
        } else if (waiting == null
            && project.getPackaging().equals("native")
            && defers(goal, plugin, execution, LinkstageMojo.propertySources(session, project))) {
          waiting = project.getArtifactId();
        }
      }
    }
    if (waiting != null && silent != null) {
      throw new MavenExecutionException(
          "%sAtEnd: %s would never be %sed, because its %s would wait in vain for that of %s. Give every module version 3.1.4 of that plugin (in a parent's <pluginManagement>), or turn %sAtEnd off."
              .formatted(goal, waiting, goal, name, silent, goal),
          (File) null);
    }
  }

  private static boolean defers(
      String goal, Plugin plugin, PluginExecution execution, List<Properties> properties) {
    return isOn(goal + "AtEnd", goal + "AtEnd", plugin, execution, properties)
        && !isOn("skip", "maven." + goal + ".skip", plugin, execution, properties);
  }

  /** As Maven decides it: the execution, then the plugin, then the property. */
  private static boolean isOn(
      String parameter,
      String property,
      Plugin plugin,
      PluginExecution execution,
      List<Properties> properties) {
    String value = null;
    for (Properties source : properties) {
      value = source.getProperty(property, value);
    }
    value = configured(plugin.getConfiguration(), parameter, value);
    return Boolean.parseBoolean(configured(execution.getConfiguration(), parameter, value));
  }

  private static @Nullable String configured(
      @Nullable Object configuration, String parameter, @Nullable String otherwise) {
    Xpp3Dom element = configuration instanceof Xpp3Dom all ? all.getChild(parameter) : null;
    return element == null || element.getValue() == null ? otherwise : element.getValue();
  }
}
