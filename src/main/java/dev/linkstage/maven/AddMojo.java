package dev.linkstage.maven;

import dev.linkstage.maven.config.PomFirstConfigurator;
import dev.linkstage.maven.config.Values;
import dev.linkstage.maven.repository.MavenTransport;
import dev.linkstage.scaffold.NewDependency;
import dev.linkstage.scaffold.PomEditor;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Nearest;
import java.nio.file.Path;
import java.util.List;
import javax.inject.Inject;
import javax.inject.Provider;
import org.apache.maven.plugin.descriptor.PluginDescriptor;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositorySystem;

/** Adds libraries to the pom's dependencies, and changes nothing else in that file. */
@Mojo(name = "add", aggregator = true, configurator = PomFirstConfigurator.HINT, threadSafe = true)
public final class AddMojo extends LinkstageMojo {
  private static final List<String> SCOPES = List.of("compile", "runtime", "provided", "test");

  @Inject private Provider<RepositorySystem> repositorySystem;

  /** This plugin, whose version the catalogue's BOM has too. */
  @Parameter(defaultValue = "${plugin}", readonly = true, required = true)
  private PluginDescriptor plugin;

  /**
   * The libraries to add: names in the catalogue, or {@code GROUP:ARTIFACT:VERSION}. Example:
   * {@code -Dlinkstage.library=zlib,org.example:geo:1.0}.
   */
  @Parameter(property = "linkstage.library")
  private String library;

  /** Their Maven scope. Example: {@code -Dlinkstage.scope=test}. */
  @Parameter(property = "linkstage.scope")
  private String scope;

  @Override
  protected void run() {
    MavenProject project = session().getCurrentProject();
    Path pom = project.getFile().toPath();
    if (session().getProjects().size() > 1) {
      throw new LinkstageException(
          "The goal add changes one pom, and this build has several modules. Choose one with -pl FOLDER, or their parent with -N.");
    }
    if (Values.text(library) == null) {
      throw new LinkstageException(
          "library: the goal add needs a library. Name one of the catalogue, as in -Dlinkstage.library=zlib, or write GROUP:ARTIFACT:VERSION.");
    }
    String chosenScope = Values.text(scope);
    if (chosenScope != null && !SCOPES.contains(chosenScope)) {
      throw Nearest.unknown("scope", "scope", chosenScope, SCOPES);
    }

    List<NewDependency> added =
        new AskedLibraries(
                session(),
                project,
                new MavenTransport(session(), project, () -> repositorySystem.get(), log()),
                plugin.getVersion(),
                log())
            .missing(library, chosenScope);
    if (!added.isEmpty()) {
      PomEditor.add(pom, added);
      added.forEach(each -> log().info("Added " + each.library() + " to " + pom));
    }
  }
}
