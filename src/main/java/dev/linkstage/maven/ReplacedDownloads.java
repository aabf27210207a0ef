package dev.linkstage.maven;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.maven.config.DownloadParameters;
import dev.linkstage.model.Built;
import dev.linkstage.model.Library;
import dev.linkstage.model.Origin;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Nearest;
import dev.linkstage.support.ThisPlugin;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.ConfigurationContainer;
import org.apache.maven.model.Plugin;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/**
 * Refuses one binding of an anchor that would replace two different downloads of a reactor. Most
 * downloads have the default anchor, so each module would be built from the sources of one.
 */
final class ReplacedDownloads {
  private static final Pattern SCOPED = Pattern.compile("linkstage\\.anchor\\.([^:]+):([^:]+)");

  private ReplacedDownloads() {}

  /** Reads the other modules' poms, so that the first of the two fails before it is built. */
  static void check(MavenSession session, MavenProject project, ModuleSpec spec, Path prefix) {
    if (session.getProjects().size() < 2) {
      return;
    }
    Anchors anchors = outsideAnchors(session, project, prefix);
    for (DownloadSpec download : spec.downloads()) {
      String name = download.anchor();
      Optional<Path> folder = sharedFolder(anchors, project, name);
      // An install binds each library's name to the prefix, and that replaces no download.
      if (folder.isEmpty() || Inputs.MACHINE.isSameFile(folder.get(), prefix)) {
        continue;
      }
      // A relative folder on the command line is another one in each module.
      boolean onCommandLine = session.getUserProperties().containsKey("linkstage.anchor." + name);
      for (MavenProject other : session.getProjects()) {
        if (!other.equals(project)
            && downloads(other).anyMatch(xml -> DownloadParameters.isAnother(xml, download))
            && sharedFolder(outsideAnchors(session, other, prefix), other, name)
                .filter(theirs -> onCommandLine || theirs.equals(folder.get()))
                .isPresent()) {
          throw LinkstageException.of(
              "The anchor %s is bound to %s for every module, but %s and %s have different downloads of that name. Bind it for one module, with %s or %s. A pathconfig file takes ARTIFACT:NAME too.",
              name,
              folder.get(),
              project.getArtifactId(),
              other.getArtifactId(),
              Anchors.option(project.getArtifactId(), name),
              Anchors.option(other.getArtifactId(), name));
        }
      }
    }
  }

  /** Refuses a binding that had no effect, because the dependency came from a repository. */
  static void checkDependencies(Anchors anchors, List<Built> built) {
    for (Library library :
        built.stream().flatMap(each -> each.libraries().libraries().stream()).toList()) {
      String artifactId = library.coordinates().artifactId();
      for (Origin.Source source : library.origin().sources()) {
        if (source.sha256() != null && anchors.boundFor(artifactId).containsKey(source.anchor())) {
          throw LinkstageException.of(
              "The anchor %s:%s is bound, but %s was built from its download. Build that module in this reactor, or add -Dlinkstage.fromSource=always if it publishes its sources.",
              artifactId, source.anchor(), library.coordinates());
        }
      }
    }
  }

  /**
   * Refuses a mistyped {@code ARTIFACT:NAME} on the command line. A pathconfig file serves many
   * projects, so it may name other artifacts.
   *
   * @param dependencies gives the artifactIds of a module's dependencies
   */
  static void checkSpelling(
      MavenSession session,
      ModuleSpec spec,
      BiFunction<MavenProject, String, List<String>> dependencies) {
    for (String property : session.getUserProperties().stringPropertyNames()) {
      Matcher scoped = SCOPED.matcher(property);
      if (!scoped.matches()) {
        continue;
      }
      String artifactId = scoped.group(1);
      List<String> known = new ArrayList<>();
      session.getAllProjects().forEach(module -> known.add(module.getArtifactId()));
      for (MavenProject module : session.getProjects()) {
        if (!known.contains(artifactId) && module.getPlugin(ThisPlugin.KEY) != null) {
          known.addAll(dependencies.apply(module, artifactId));
        }
      }
      if (!known.contains(artifactId)) {
        throw Nearest.unknown(property, "artifactId", artifactId, new TreeSet<>(known));
      }
      String name = scoped.group(2);
      List<String> names = spec.downloads().stream().map(DownloadSpec::anchor).toList();
      // A path may use an anchor that only the command line binds.
      if (artifactId.equals(spec.coordinates().artifactId())
          && !names.contains(name)
          && Nearest.of(name, names).isPresent()
          && !Pattern.compile("\\$/?" + Pattern.quote(name) + "\\b")
              .matcher(spec.toString())
              .find()) {
        throw Nearest.unknown(property, "anchor", name, names);
      }
    }
  }

  /** What the properties and the pathconfig files bind. */
  private static Anchors outsideAnchors(MavenSession session, MavenProject project, Path prefix) {
    return Anchors.load(
        project.getBasedir().toPath(),
        Map.of(),
        prefix,
        System.getenv(),
        LinkstageMojo.properties(session, project, "anchor"));
  }

  /** The folder that a module gets through a binding which names no module. */
  private static Optional<Path> sharedFolder(Anchors anchors, MavenProject project, String name) {
    return anchors.isBound(name) && !anchors.boundFor(project.getArtifactId()).containsKey(name)
        ? Optional.of(anchors.directory("anchors", Anchors.path(name)))
        : Optional.empty();
  }

  /** Each {@code <download>} of a module that runs a goal of Linkstage. */
  private static Stream<Xpp3Dom> downloads(MavenProject project) {
    Plugin plugin = project.getPlugin(ThisPlugin.KEY);
    List<? extends ConfigurationContainer> executions =
        plugin == null ? List.of() : plugin.getExecutions();
    return executions.stream()
        .map(
            each ->
                each.getConfiguration() instanceof Xpp3Dom xml ? xml.getChild("downloads") : null)
        .filter(Objects::nonNull)
        .flatMap(list -> Stream.of(list.getChildren()));
  }
}
