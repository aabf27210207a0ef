package dev.linkstage.maven.repository;

import dev.linkstage.archive.Provider;
import dev.linkstage.archive.Selection;
import dev.linkstage.link.CompiledVersions;
import dev.linkstage.lock.LockCheck;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Dependencies;
import dev.linkstage.model.Features;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Library;
import dev.linkstage.model.Link;
import dev.linkstage.model.Mode;
import dev.linkstage.model.Scope;
import dev.linkstage.model.Target;
import dev.linkstage.model.Variant;
import dev.linkstage.recipe.FromSource;
import dev.linkstage.recipe.Recipe;
import dev.linkstage.recipe.SourceBuilds;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.maven.artifact.ArtifactUtils;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.graph.Dependency;
import org.jspecify.annotations.Nullable;

/**
 * A module's native dependencies, taken from the reactor if possible and otherwise from
 * repositories. Downloads are lazy, and the transitive jars of a Java dependency are never fetched.
 */
public final class MavenDependencies implements Dependencies {

  private final MavenSession session;
  private final RepositorySystemSession repositories;

  private final MavenProject project;
  private final RepositorySystem system;
  private final @Nullable Grade fallback;
  private final Log log;
  private final Map<Coordinates, Optional<Provider>> published = new ConcurrentHashMap<>();
  private final Set<String> logged = ConcurrentHashMap.newKeySet();
  private final Map<Coordinates, MavenProject> reactor = new HashMap<>();

  /** The dependencies that the module's links call {@code compatible}. */
  private final Set<Target> compatible = ConcurrentHashMap.newKeySet();

  private @Nullable DependencyGraph graph;
  private boolean siblingsAreBuilt = true;
  private FromSource fromSource = FromSource.NEVER;
  private @Nullable Supplier<SourceBuilds> newBuilds;
  private @Nullable SourceBuilds builds;
  private @Nullable LockCheck lock;
  private Features features = Features.NONE;

  /** The chain of modules that leads to the one whose dependencies these are. */
  private String route;

  public MavenDependencies(
      MavenSession session,
      MavenProject project,
      RepositorySystem system,
      @Nullable Grade fallback,
      Log log) {
    this.session = session;
    this.repositories = session.getRepositorySession();
    this.project = project;
    this.system = system;
    this.fallback = fallback;
    this.log = log;
    route = project.getArtifactId();
    for (MavenProject module :
        Objects.requireNonNullElse(session.getProjects(), List.<MavenProject>of())) {
      reactor.put(
          new Coordinates(module.getGroupId(), module.getArtifactId(), module.getVersion()),
          module);
    }
  }

  private MavenDependencies(MavenDependencies consumer, DependencyGraph graph, String route) {
    session = consumer.session;
    repositories = consumer.repositories;
    lock = consumer.lock;
    project = consumer.project;
    system = consumer.system;
    fallback = consumer.fallback;
    log = consumer.log;
    reactor.putAll(consumer.reactor);
    compatible.addAll(consumer.compatible);
    siblingsAreBuilt = consumer.siblingsAreBuilt;
    fromSource = consumer.fromSource;
    builds = consumer.builds();
    this.graph = graph;
    this.route = route;
  }

  /**
   * Lets dependencies be built from their published sources. {@code builds} is called only if one
   * has any.
   */
  public MavenDependencies withSources(FromSource when, Supplier<SourceBuilds> builds) {
    fromSource = when;
    newBuilds = builds;
    return this;
  }

  /** The module's own features, which switch its optional dependencies. */
  public MavenDependencies withFeatures(Features own) {
    features = own;
    return this;
  }

  /** Refuses each file from a repository that differs from this lock. */
  public MavenDependencies withLock(@Nullable LockCheck check) {
    lock = check;
    return this;
  }

  /** Whether a module of the project has these coordinates, even if {@code -pl} leaves it out. */
  public static boolean isOwnModule(MavenSession session, Coordinates library) {
    String version = library.version();
    return Objects.requireNonNullElse(session.getAllProjects(), session.getProjects()).stream()
        .anyMatch(
            module ->
                module.getGroupId().equals(library.groupId())
                    && module.getArtifactId().equals(library.artifactId())
                    && module.getVersion().equals(ArtifactUtils.toSnapshotVersion(version)));
  }

  boolean isOwnModule(Coordinates library) {
    return isOwnModule(session, library);
  }

  /** The lock that a library must match; null if there is none, or for a module of the project. */
  @Nullable LockCheck lockFor(Coordinates library) {
    return lock == null || isOwnModule(library) ? null : lock;
  }

  /** Every dependency that could be native, at any depth and in any scope. */
  Collection<DependencyGraph.Node> nodes() {
    return graph().nodes().values();
  }

  /** A dependency from the repositories; empty if it is not native. */
  Optional<RepositoryLibrary> open(DependencyGraph.Node node) {
    return RepositoryLibrary.open(system, repositories, node, lockFor(node.coordinates()), log);
  }

  /** The direct native dependencies, as a recipe lists them. */
  public List<Recipe.Needed> needed() {
    List<Recipe.Needed> needed = new ArrayList<>();
    for (Link link : declared()) {
      Coordinates found = Objects.requireNonNull(graph().nodes().get(link.target())).coordinates();
      needed.add(
          new Recipe.Needed(
              found.groupId(),
              found.artifactId(),
              ArtifactUtils.toSnapshotVersion(found.version()),
              link.scope()));
    }
    return needed;
  }

  /** Sources are only a help in debugging, so a build goes on without them. */
  @Override
  public Map<String, Path> debugSources(Library library) {
    DependencyGraph.Node node = graph().nodes().get(library.target());
    if (node == null
        || isInReactor(node.coordinates())
        || !(provider(node, false).orElse(null) instanceof SourceLibrary source)) {
      return Map.of();
    }
    try {
      return builds().debugSources(source, fromSource != FromSource.NEVER);
    } catch (LinkstageException e) {
      log.info(
          "A debugger will not find the sources of "
              + library.coordinates()
              + ". "
              + e.getMessage());
      return Map.of();
    }
  }

  FromSource fromSource() {
    return fromSource;
  }

  /** False for the goal fetch. */
  boolean isBuilding() {
    return siblingsAreBuilt;
  }

  synchronized SourceBuilds builds() {
    if (builds == null) {
      builds = Objects.requireNonNull(newBuilds).get();
    }
    return builds;
  }

  String route(Coordinates library) {
    return route
        + graph().route(library).stream().map(step -> " -> " + step).collect(Collectors.joining());
  }

  /**
   * The dependencies of a library that is built from source. Those that are optional, provided or
   * excluded are not in this module's graph, but the build needs them.
   */
  Dependencies ofRecipe(Coordinates library, List<Recipe.Needed> needed) {
    return new RecipeDependencies(
        needed.stream().map(Recipe.Needed::link).toList(), forRecipe(library, needed));
  }

  /** These dependencies, and those that only the recipe has. */
  MavenDependencies forRecipe(Coordinates library, List<Recipe.Needed> needed) {
    List<Link> links = needed.stream().map(Recipe.Needed::link).toList();
    List<Dependency> absent =
        needed.stream()
            .filter(each -> !graph().nodes().containsKey(each.target()))
            .map(
                each ->
                    new Dependency(
                        new DefaultArtifact(
                            each.groupId(), each.artifactId(), "jar", each.version()),
                        "compile"))
            .toList();
    MavenDependencies resolver = this;
    if (!absent.isEmpty()) {
      Map<Target.Dependency, DependencyGraph.Node> nodes =
          new HashMap<>(DependencyGraph.collect(repositories, project, system, absent).nodes());
      nodes.putAll(graph().nodes());
      resolver =
          new MavenDependencies(this, new DependencyGraph(links, List.of(), nodes), route(library));
    }
    return resolver;
  }

  /** Takes outlines in place of the reactor's libraries from now on, for the goal fetch. */
  public MavenDependencies withoutBuilding() {
    siblingsAreBuilt = false;
    return this;
  }

  /** The artifactIds of the dependencies that could be native, at any depth and in any scope. */
  public List<String> artifactIds() {
    return graph().nodes().values().stream().map(node -> node.coordinates().artifactId()).toList();
  }

  @Override
  public List<Link> declared() {
    return graph().direct().stream().filter(link -> isNative(link.target())).toList();
  }

  @Override
  public List<Target.Dependency> ignored() {
    List<Target.Dependency> ignored = new ArrayList<>(graph().others());
    for (Link link : graph().direct()) {
      if (link.target() instanceof Target.Dependency target && !isNative(target)) {
        ignored.add(target);
      }
    }
    return ignored;
  }

  @Override
  public boolean isInReactor(Coordinates library) {
    return reactor.containsKey(library);
  }

  @Override
  public Libraries resolve(List<Link> links, Variant variant) {
    return select(links, variant, false);
  }

  @Override
  public Libraries resolveForTools(List<Link> links, Variant variant) {
    boolean isTool = links.size() == 1 && links.get(0).mode() == Mode.TOOL;
    return select(links, isTool ? ofTool(links.get(0), variant) : variant, true);
  }

  /**
   * A tool's output does not depend on its grade, so one release build serves all. A module of the
   * reactor, and one that is published in this grade, has a build at hand.
   */
  private Variant ofTool(Link link, Variant variant) {
    DependencyGraph.Node node = graph().nodes().get(link.target());
    return node == null
            || isInReactor(node.coordinates())
            || provider(node, true).filter(found -> found.variants().contains(variant)).isPresent()
        ? variant
        : new Variant(Grade.RELEASE, variant.arch());
  }

  /**
   * Where {@code fromSource} allows, builds again each library that does not fit the chosen
   * versions.
   */
  private Libraries select(List<Link> links, Variant variant, boolean building) {
    if (fromSource == FromSource.NEVER) {
      return selectGrades(links, variant, building);
    }
    links.stream().filter(Link::compatible).forEach(link -> compatible.add(link.target()));
    while (true) {
      Libraries libraries = selectGrades(links, variant, building);
      boolean replaced = false;
      for (CompiledVersions.Mismatch mismatch : CompiledVersions.mismatches(links, libraries)) {
        Library user = mismatch.user();
        DependencyGraph.Node node = graph().nodes().get(user.target());
        if (compatible.contains(mismatch.chosen().target())) {
          libraries = libraries.replace(withoutCompatible(user));
        } else if (node != null
            && provider(node, building).orElse(null) instanceof SourceLibrary source
            && source.rejectPublished(user.variant())) {
          log.info(
              "%s was compiled against %s, so it is taken from source for version %s"
                  .formatted(
                      user.coordinates(),
                      mismatch.used(),
                      mismatch.chosen().coordinates().version()));
          replaced = true;
        }
      }
      if (!replaced) {
        return libraries;
      }
    }
  }

  /** A recipe's build does not see its consumer's links, so it is not shown what they accept. */
  private Library withoutCompatible(Library user) {
    return user.withCompiledAgainst(
        user.compiledAgainst().stream()
            .filter(used -> !compatible.contains(used.library().target()))
            .toList());
  }

  private Libraries selectGrades(List<Link> links, Variant variant, boolean building) {
    boolean testing = links.stream().anyMatch(link -> link.scope() == Scope.TEST);
    Map<Target.Dependency, DependencyGraph.Node> nodes = graph().nodes();
    return Selection.of(
        links,
        variant,
        fallback,
        (from, target) -> {
          DependencyGraph.Node node = nodes.get(target);
          if (node == null) {
            return null;
          }
          // A test-scoped library stays visible to a dependency that uses it.
          DependencyGraph.Node dependent = from == null ? null : nodes.get(from);
          if (node.scope() == Scope.TEST
              && !testing
              && dependent != null
              && !dependent.uses().contains(target)) {
            return null;
          }
          return provider(node, building).orElse(null);
        },
        (level, note) -> {
          if (logged.add(note)) {
            log.write(level, note);
          }
        });
  }

  private boolean isNative(Target target) {
    DependencyGraph.Node node = Objects.requireNonNull(graph().nodes().get(target));
    MavenProject sibling = reactor.get(node.coordinates());
    return sibling != null ? Siblings.isNative(sibling) : provider(node, false).isPresent();
  }

  private Optional<Provider> provider(DependencyGraph.Node node, boolean building) {
    MavenProject sibling = reactor.get(node.coordinates());
    if (sibling != null && !siblingsAreBuilt) {
      return Siblings.outline(sibling, building);
    }
    if (sibling != null) {
      return Siblings.isNative(sibling)
          ? Optional.of(Siblings.provider(sibling, building))
          : Optional.empty();
    }
    return published.computeIfAbsent(
        node.coordinates(),
        key ->
            open(node)
                .map(library -> library.hasRecipe() ? new SourceLibrary(library, this) : library));
  }

  private synchronized DependencyGraph graph() {
    if (graph == null) {
      graph =
          project.getDependencies().isEmpty()
              ? new DependencyGraph(List.of(), List.of(), Map.of())
              : DependencyGraph.collect(repositories, project, system, features);
    }
    return graph;
  }
}
