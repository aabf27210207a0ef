package dev.linkstage.maven;

import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.ThisPlugin;
import java.util.stream.Stream;
import org.apache.maven.AbstractMavenLifecycleParticipant;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.execution.ProjectDependencyGraph;
import org.apache.maven.model.Plugin;
import org.apache.maven.plugin.descriptor.PluginDescriptor;
import org.apache.maven.project.MavenProject;

/**
 * Turns Maven's build cache extension off for the modules that use Linkstage, and for those that
 * depend on them. The extension's key covers no native source, header or compiler, so it would
 * restore an old build after an edit.
 */
public final class BuildCacheOptOut extends AbstractMavenLifecycleParticipant {
  private static final String EXTENSION = "maven-build-cache-extension";
  private static final String ENABLED = "maven.build.cache.enabled";

  @Override
  public void afterProjectsRead(MavenSession session) {
    ProjectDependencyGraph graph = session.getProjectDependencyGraph();
    for (MavenProject project : session.getProjects()) {
      if (usesLinkstage(project)
          || (graph != null
              && graph.getUpstreamProjects(project, true).stream()
                  .anyMatch(BuildCacheOptOut::usesLinkstage))) {
        project.getProperties().setProperty(ENABLED, "false");
      }
    }
  }

  /**
   * Fails if the cache would store this module. Maven calls this class only in a reactor that has
   * the plugin with {@code <extensions>true</extensions>}, and a goal runs too late to opt out.
   */
  static void check(MavenSession session, MavenProject project, PluginDescriptor plugin) {
    if (!"false".equalsIgnoreCase(project.getProperties().getProperty(ENABLED))
        && !"false".equalsIgnoreCase(LinkstageMojo.property(session, project, ENABLED))
        && usesLinkstage(project)
        && plugin.getClassRealm() != null
        && plugin.getClassRealm().getWorld().getRealms().stream()
            .flatMap(realm -> Stream.of(realm.getURLs()))
            .anyMatch(jar -> jar.getPath().contains("/" + EXTENSION + "-"))) {
      throw LinkstageException.of(
          "%s would restore old builds of %s, because it does not see native sources. Add <extensions>true</extensions> to linkstage-maven-plugin, which then turns that cache off for this module.",
          EXTENSION, project.getArtifactId());
    }
  }

  static boolean usesLinkstage(MavenProject project) {
    Plugin plugin = project.getPlugin(ThisPlugin.KEY);
    return plugin != null && !plugin.getExecutions().isEmpty();
  }
}
