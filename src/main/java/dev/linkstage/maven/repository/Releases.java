package dev.linkstage.maven.repository;

import dev.linkstage.archive.Selection;
import dev.linkstage.link.VersionOrder;
import dev.linkstage.model.Built;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Features;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Library;
import dev.linkstage.model.Link;
import dev.linkstage.model.Variant;
import dev.linkstage.recipe.FromSource;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Dependency;
import org.apache.maven.model.DistributionManagement;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.DefaultRepositorySystemSession;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.resolution.VersionRangeRequest;
import org.eclipse.aether.resolution.VersionRangeResolutionException;
import org.eclipse.aether.resolution.VersionRangeResult;
import org.eclipse.aether.transfer.MetadataNotFoundException;
import org.eclipse.aether.version.Version;

/**
 * Versions of a library that are outside the module's dependencies. Each comes from a repository,
 * never from the reactor, and has the dependencies of its own pom.
 */
public final class Releases {
  private final DefaultRepositorySystemSession session;
  private final RepositorySystem system;
  private final MavenProject project;
  private final List<RemoteRepository> repositories;

  public Releases(MavenSession maven, MavenProject project, RepositorySystem system) {
    session = new DefaultRepositorySystemSession(maven.getRepositorySession());
    session.setWorkspaceReader(null);
    this.system = system;
    this.project = project;
    repositories = new ArrayList<>(project.getRemoteProjectRepositories());
  }

  /** Also looks where the module's releases are deployed, which a build need not read. */
  public Releases withOwnRepository() {
    DistributionManagement own = project.getDistributionManagement();
    if (own != null && own.getRepository() != null) {
      RemoteRepository deployed =
          new RemoteRepository.Builder(
                  own.getRepository().getId(), "default", own.getRepository().getUrl())
              .build();
      system.newResolutionRepositories(session, List.of(deployed)).stream()
          .filter(
              one -> repositories.stream().noneMatch(known -> known.getUrl().equals(one.getUrl())))
          .forEach(repositories::add);
    }
    return this;
  }

  /**
   * The highest release below this version; empty if it is the first. The version itself counts if
   * it is the only one or has been deployed, but not if an earlier build only installed it.
   */
  public Optional<Coordinates> last(Coordinates own) {
    String version = own.version().replaceFirst("-SNAPSHOT$", "");
    VersionRangeResult result;
    try {
      result =
          system.resolveVersionRange(
              session,
              new VersionRangeRequest(
                  new DefaultArtifact(own.groupId(), own.artifactId(), "jar", "(," + version + "]"),
                  repositories,
                  "project"));
    } catch (VersionRangeResolutionException e) {
      throw cannotList(own, RepositoryLibrary.explain(e));
    }
    for (Exception failure : result.getExceptions()) {
      if (!(failure instanceof MetadataNotFoundException)) {
        throw cannotList(own, RepositoryLibrary.explain(failure));
      }
    }
    String last = null;
    for (Version each : result.getVersions()) {
      if (VersionOrder.isRelease(each.toString())
          && (last == null
              || !each.toString().equals(version)
              || result.getRepository(each) instanceof RemoteRepository)) {
        last = each.toString();
      }
    }
    if (last == null && session.isOffline()) {
      throw cannotList(own, "Maven is offline, and the local repository has none");
    }
    return Optional.ofNullable(last)
        .map(found -> new Coordinates(own.groupId(), own.artifactId(), found));
  }

  private static LinkstageException cannotList(Coordinates own, String cause) {
    return LinkstageException.of(
        "abi-check: cannot list the releases of %s: %s. Reach the repository, or name a release with -Dlinkstage.baseline=VERSION.",
        own.target(), cause);
  }

  /**
   * A version as a dependency of {@code consumer} would be, and so perhaps built from source. It
   * has the features that it was published with.
   */
  public Optional<Built> resolve(Coordinates library, Variant variant, MavenDependencies consumer) {
    RepositoryLibrary published =
        open(node(graph(library), library)).orElseThrow(() -> notNative(library));
    if (published.find(variant).isEmpty()
        && (!published.hasRecipe() || consumer.fromSource() == FromSource.NEVER)) {
      return Optional.empty();
    }
    Libraries libraries =
        consumer
            .outsideReactor(dependingOn(library), session)
            .imposing(Map.of(library.target().toString(), published.features().features().on()))
            .resolve(List.of(Link.to(library.target())), variant);
    return Optional.of(
        new Built((Library) Objects.requireNonNull(libraries.find(library.target())), libraries));
  }

  /** A version as it is published; nothing is built. */
  public Optional<Built> download(Coordinates library, Variant variant) {
    DependencyGraph graph = graph(library);
    return open(node(graph, library))
        .flatMap(published -> published.find(variant))
        .map(found -> new Built(found, select(graph, Link.to(found.target()), variant)));
  }

  private Libraries select(DependencyGraph graph, Link link, Variant variant) {
    // A dependency with no archive is left out, and the consumer's own copy then has the headers.
    return Selection.of(
        List.of(link),
        variant,
        null,
        (from, target) ->
            Optional.ofNullable(graph.nodes().get(target))
                .flatMap(this::open)
                .filter(published -> published.find(variant).isPresent())
                .orElse(null),
        Log.NONE);
  }

  private Optional<RepositoryLibrary> open(DependencyGraph.Node node) {
    return RepositoryLibrary.open(system, session, node, null, Log.NONE);
  }

  private DependencyGraph graph(Coordinates library) {
    return DependencyGraph.collect(session, dependingOn(library), system, Features.NONE, Map.of());
  }

  /** A project with this one dependency, and with none of the module's managed versions. */
  private MavenProject dependingOn(Coordinates library) {
    MavenProject alone =
        new MavenProject() {
          @Override
          public List<RemoteRepository> getRemoteProjectRepositories() {
            return repositories;
          }
        };
    alone.setGroupId(project.getGroupId());
    alone.setArtifactId("the comparison with " + library.artifactId() + " " + library.version());
    alone.setVersion(project.getVersion());
    Dependency only = new Dependency();
    only.setGroupId(library.groupId());
    only.setArtifactId(library.artifactId());
    only.setVersion(library.version());
    only.setScope("compile");
    alone.getModel().addDependency(only);
    return alone;
  }

  private static DependencyGraph.Node node(DependencyGraph graph, Coordinates library) {
    return Objects.requireNonNull(graph.nodes().get(library.target()));
  }

  private static LinkstageException notNative(Coordinates library) {
    return LinkstageException.of(
        "baseline: %s is not a library that Linkstage published. Name another release with -Dlinkstage.baseline=VERSION.",
        library);
  }
}
