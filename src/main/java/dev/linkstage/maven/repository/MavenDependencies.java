package dev.linkstage.maven.repository;

import dev.linkstage.abi.ChosenVersions;
import dev.linkstage.archive.Provider;
import dev.linkstage.archive.PublishedFeatures;
import dev.linkstage.link.CompiledFeatures;
import dev.linkstage.lock.LockCheck;
import dev.linkstage.lock.LockedInput;
import dev.linkstage.model.ChosenFeatures;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Dependencies;
import dev.linkstage.model.FeatureManifest;
import dev.linkstage.model.Features;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Library;
import dev.linkstage.model.Link;
import dev.linkstage.model.Linkable;
import dev.linkstage.model.Mode;
import dev.linkstage.model.Target;
import dev.linkstage.model.Variant;
import dev.linkstage.recipe.FromSource;
import dev.linkstage.recipe.Recipe;
import dev.linkstage.recipe.SourceBuilds;
import dev.linkstage.resolve.FeatureChoice;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
  private RepositorySystemSession repositories;

  private final MavenProject project;
  private final RepositorySystem system;
  private final @Nullable Grade fallback;
  private final Log log;
  private final Map<Coordinates, Optional<Provider>> published = new ConcurrentHashMap<>();
  private final Set<String> logged;
  private final Map<Coordinates, MavenProject> reactor = new HashMap<>();

  /** The dependencies that the module's links call {@code compatible}. */
  private final Set<Target> compatible = ConcurrentHashMap.newKeySet();

  private @Nullable DependencyGraph graph;
  private boolean siblingsAreBuilt = true;
  private SiblingSource siblings = SiblingSource.BUILT;
  private FromSource fromSource = FromSource.NEVER;
  private @Nullable Supplier<SourceBuilds> newBuilds;
  private @Nullable SourceBuilds builds;
  private @Nullable LockCheck lock;
  private @Nullable Supplier<ChosenVersions> versions;
  private FeatureManifest own = FeatureManifest.NONE;
  private Map<Target.Dependency, List<String>> imposed = Map.of();
  private @Nullable FeatureGraphs featureGraphs;

  /** The copies of this object that each have one choice of features, and its graph. */
  private Map<FeatureGraphs.Purpose, MavenDependencies> views = new ConcurrentHashMap<>();

  /** Null in the module's own object, which serves where no library has features. */
  private FeatureGraphs.@Nullable Chosen chosen;

  private final Map<List<?>, Provider> siblingsWithFeatures = new ConcurrentHashMap<>();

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
    logged = ConcurrentHashMap.newKeySet();
    for (MavenProject module :
        Objects.requireNonNullElse(session.getProjects(), List.<MavenProject>of())) {
      reactor.put(
          new Coordinates(module.getGroupId(), module.getArtifactId(), module.getVersion()),
          module);
    }
  }

  private MavenDependencies(MavenDependencies consumer, DependencyGraph graph) {
    session = consumer.session;
    repositories = consumer.repositories;
    lock = consumer.lock;
    versions = consumer.versions;
    project = consumer.project;
    system = consumer.system;
    fallback = consumer.fallback;
    log = consumer.log;
    reactor.putAll(consumer.reactor);
    compatible.addAll(consumer.compatible);
    siblingsAreBuilt = consumer.siblingsAreBuilt;
    siblings = consumer.siblings;
    fromSource = consumer.fromSource;
    newBuilds = consumer::builds;
    logged = consumer.logged;
    own = consumer.own;
    imposed = consumer.imposed;
    featureGraphs = consumer.featureGraphs();
    views = consumer.views;
    chosen = consumer.chosen;
    this.graph = graph;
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

  /** The module's own features, and those that its links ask for. */
  public MavenDependencies withFeatures(FeatureManifest manifest) {
    own = manifest;
    return this;
  }

  /** Takes the sets that a consumer of the module has chosen, by {@code groupId:artifactId}. */
  public MavenDependencies imposing(Map<String, List<String>> sets) {
    Map<Target.Dependency, List<String>> all = new HashMap<>();
    sets.forEach(
        (name, set) -> {
          String[] parts = name.split(":", -1);
          all.put(new Target.Dependency(parts[0], parts[1]), set);
        });
    imposed = all;
    return this;
  }

  /** The set of each dependency that offers features, by {@code groupId:artifactId}. */
  public Map<String, List<String>> featureSets(Variant variant) {
    return choose(new FeatureChoice.In(variant), List.of()).sets();
  }

  @Override
  public List<ChosenFeatures> features(Variant variant) {
    return graph().nodes().isEmpty()
        ? List.of()
        : List.copyOf(choose(new FeatureChoice.In(variant), List.of()).features().values());
  }

  /** The features of the module or of a dependency, with the chosen set. */
  Features featuresOf(Coordinates library) {
    if (library.target().equals(module().target())) {
      return own.features();
    }
    ChosenFeatures found = chosen == null ? null : chosen.features().get(library.target());
    if (found != null) {
      return found.features();
    }
    return Optional.ofNullable(graph().nodes().get(library.target()))
        .flatMap(this::offer)
        .map(offer -> offer.manifest().features().with(offer.start()))
        .orElse(Features.NONE);
  }

  private Coordinates module() {
    return new Coordinates(project.getGroupId(), project.getArtifactId(), project.getVersion());
  }

  /** Lets interfaces decide on Maven's versions. {@code judge} is called only if headers differ. */
  public MavenDependencies withVersions(Supplier<ChosenVersions> judge) {
    versions =
        () -> {
          // The judge reads the symbols of both versions.
          siblings.awaitFiles();
          return judge.get();
        };
    return this;
  }

  /** The dependencies of another pom, which come from repositories alone and are not locked. */
  MavenDependencies outsideReactor(MavenProject other, RepositorySystemSession from) {
    MavenDependencies alone =
        new MavenDependencies(session, other, system, fallback, log)
            .withSources(fromSource, this::builds);
    alone.repositories = from;
    alone.reactor.clear();
    return alone;
  }

  public MavenDependencies withSiblings(SiblingSource source) {
    siblings = source;
    return this;
  }

  /**
   * Waits until the siblings among these libraries have all their files, and returns the libraries.
   */
  Libraries withFiles(Libraries libraries) {
    if (libraries.libraries().stream().anyMatch(library -> isInReactor(library.coordinates()))) {
      siblings.awaitFiles();
    }
    return libraries;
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
    // What only a consumer's features bring is in the consumer's lock.
    return lock == null
            || isOwnModule(library)
            || (!imposed.isEmpty() && !lock.knows(LockedInput.jar(library)))
        ? null
        : lock;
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
    Features features = own.features();
    return FeatureNeeds.plus(
        needed,
        project,
        features,
        () ->
            DependencyGraph.collect(
                repositories, project, system, features.with(features.names()), Map.of()));
  }

  /** Sources are only a help in debugging, so a build goes on without them. */
  @Override
  public Map<String, Path> debugSources(Library library) {
    DependencyGraph.Node node =
        Stream.concat(Stream.of(this), views.values().stream())
            .map(view -> view.graph().nodes().get(library.target()))
            .filter(
                found ->
                    found != null
                        && ArtifactUtils.toSnapshotVersion(found.coordinates().version())
                            .equals(library.coordinates().version()))
            .findFirst()
            .orElse(null);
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
    return project.getArtifactId()
        + graph().route(library).stream().map(step -> " -> " + step).collect(Collectors.joining());
  }

  /**
   * The dependencies of a library that is built from source. Those that are optional, provided or
   * excluded are not in this module's graph, but the build needs them.
   */
  Dependencies ofRecipe(Coordinates library, List<Recipe.Needed> needed) {
    return new RecipeDependencies(
        used(library, needed).stream().map(Recipe.Needed::link).toList(),
        forRecipe(library, needed));
  }

  private List<Recipe.Needed> used(Coordinates library, List<Recipe.Needed> needed) {
    List<Target.Dependency> unused = featuresOf(library).unusedDependencies();
    return needed.stream().filter(each -> !unused.contains(each.target())).toList();
  }

  /** These dependencies, and those that only the recipe has. */
  MavenDependencies forRecipe(Coordinates library, List<Recipe.Needed> needed) {
    List<Link> links = used(library, needed).stream().map(Recipe.Needed::link).toList();
    List<Dependency> absent =
        used(library, needed).stream()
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
      FeatureGraphs.Collector more =
          switchedOn -> DependencyGraph.collect(repositories, project, system, absent, switchedOn);
      resolver = new MavenDependencies(this, graph().plus(library, links, more.collect(Map.of())));
      resolver.featureGraphs = featureGraphs().plus(library, links, more);
      resolver.views = new ConcurrentHashMap<>();
    }
    return resolver;
  }

  /** Takes outlines in place of the reactor's libraries from now on, for the goal fetch. */
  public MavenDependencies withoutBuilding() {
    siblingsAreBuilt = false;
    return this;
  }

  /**
   * The artifactIds of the dependencies that could be native, at any depth, in any scope and, until
   * {@code sought} is found, with any features.
   */
  public List<String> artifactIds(String sought) {
    return featureGraphs().artifactIds(sought);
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
   * Chooses the features, and then the libraries. A build from source keeps its consumer's choice.
   */
  private Libraries select(List<Link> links, Variant variant, boolean building) {
    if (graph().nodes().isEmpty()) {
      return Libraries.NONE;
    }
    FeatureGraphs.Purpose inherited = chosen == null ? null : chosen.purpose();
    FeatureChoice.Links where =
        inherited != null
                && inherited.links() instanceof FeatureChoice.In in
                && in.variant().arch().equals(variant.arch())
            ? in
            : new FeatureChoice.In(variant);
    Set<Target.Dependency> forced =
        new LinkedHashSet<>(inherited == null ? List.of() : inherited.forced());
    List<Target> wanted = links.stream().map(Link::target).toList();
    while (true) {
      FeatureGraphs.Chosen choice = choose(where, List.copyOf(forced));
      // A tool, or a library in another grade, may have a link that the choice has passed over.
      if (forced.addAll(choice.unreached(wanted))) {
        continue;
      }
      requireLocked(choice);
      MavenDependencies view = view(choice);
      Libraries libraries = view.fitting().select(links, variant, building);
      if (!forced.addAll(
          choice.unreached(libraries.all().stream().map(Linkable::target).toList()))) {
        view.requirePublishedFeatures(libraries, choice);
        if (building) {
          CompiledFeatures.require(project.getArtifactId(), libraries, Log.NONE);
        }
        return libraries;
      }
    }
  }

  FeatureGraphs.Chosen choose(FeatureChoice.Links links, List<Target.Dependency> forced) {
    return featureGraphs().choose(new FeatureGraphs.Purpose(links, forced));
  }

  MavenDependencies view(FeatureGraphs.Chosen choice) {
    if (chosen == null && choice.features().isEmpty()) {
      return this;
    }
    return views.computeIfAbsent(
        choice.purpose(),
        purpose -> {
          MavenDependencies view = new MavenDependencies(this, choice.graph());
          view.chosen = choice;
          return view;
        });
  }

  private void requireLocked(FeatureGraphs.Chosen choice) {
    for (ChosenFeatures set : choice.features().values()) {
      LockCheck check = imposed.isEmpty() ? lockFor(set.library()) : null;
      if (check != null) {
        check.require(set.library(), set.features());
      }
    }
  }

  private void requirePublishedFeatures(Libraries libraries, FeatureGraphs.Chosen choice) {
    for (ChosenFeatures set : choice.features().values()) {
      DependencyGraph.Node node = graph().nodes().get(set.library().target());
      if (node != null
          && !isInReactor(node.coordinates())
          && libraries.find(set.library().target()) instanceof Library library) {
        PublishedFeatures.require(
            set, library, provider(node, false).filter(Provider::hasRecipe).isPresent());
      }
    }
  }

  private synchronized FeatureGraphs featureGraphs() {
    if (featureGraphs == null) {
      DependencyGraph plain = graph();
      featureGraphs =
          new FeatureGraphs(
              module(),
              own,
              imposed,
              switchedOn ->
                  switchedOn.isEmpty()
                      ? plain
                      : DependencyGraph.collect(
                          repositories, project, system, own.features(), switchedOn),
              this::offer);
    }
    return featureGraphs;
  }

  /** A module of the reactor starts with its own set, and a published one with its defaults. */
  private Optional<FeatureGraphs.Offer> offer(DependencyGraph.Node node) {
    MavenProject sibling = reactor.get(node.coordinates());
    if (sibling != null) {
      return siblings
          .manifest(sibling)
          .map(manifest -> new FeatureGraphs.Offer(manifest, manifest.features().on()));
    }
    try {
      return provider(node, false)
          .map(Provider::features)
          .map(manifest -> new FeatureGraphs.Offer(manifest, manifest.features().defaults()));
    } catch (LinkstageException e) {
      // The selection fails in the same way if the build needs this library.
      log.debug(String.valueOf(e.getMessage()));
      return Optional.empty();
    }
  }

  private FittingLibraries fitting() {
    Log once =
        (level, note) -> {
          if (logged.add(note)) {
            log.write(level, note);
          }
        };
    return new FittingLibraries(this, fallback, versions, compatible, once);
  }

  private boolean isNative(Target target) {
    DependencyGraph.Node node = Objects.requireNonNull(graph().nodes().get(target));
    MavenProject sibling = reactor.get(node.coordinates());
    return sibling != null ? Siblings.isNative(sibling) : provider(node, false).isPresent();
  }

  Optional<Provider> provider(DependencyGraph.Node node, boolean building) {
    MavenProject sibling = reactor.get(node.coordinates());
    if (sibling != null) {
      FeatureGraphs.Chosen choice = chosen;
      return provider(sibling, building)
          .map(
              usual ->
                  choice == null
                      ? usual
                      : siblingsWithFeatures.computeIfAbsent(
                          List.of(node.coordinates(), building),
                          key ->
                              siblings.provider(
                                  sibling,
                                  building,
                                  choice.sets(),
                                  usual,
                                  provider(sibling, false).orElseThrow())));
    }
    return published.computeIfAbsent(
        node.coordinates(),
        key ->
            open(node)
                .map(library -> library.hasRecipe() ? new SourceLibrary(library, this) : library));
  }

  private Optional<Provider> provider(MavenProject sibling, boolean building) {
    if (!siblingsAreBuilt) {
      return Siblings.outline(sibling, building);
    }
    return Siblings.isNative(sibling)
        ? Optional.of(siblings.provider(sibling, building))
        : Optional.empty();
  }

  synchronized DependencyGraph graph() {
    if (graph == null) {
      graph =
          project.getDependencies().isEmpty()
              ? new DependencyGraph(List.of(), List.of(), Map.of())
              : DependencyGraph.collect(repositories, project, system, own.features(), Map.of());
    }
    return graph;
  }
}
