package dev.linkstage.maven.repository;

import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Features;
import dev.linkstage.model.Link;
import dev.linkstage.model.Scope;
import dev.linkstage.model.Target;
import dev.linkstage.support.LinkstageException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.maven.RepositoryUtils;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.DefaultRepositorySystemSession;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.ArtifactTypeRegistry;
import org.eclipse.aether.collection.CollectRequest;
import org.eclipse.aether.collection.DependencyCollectionException;
import org.eclipse.aether.graph.Dependency;
import org.eclipse.aether.graph.DependencyNode;
import org.eclipse.aether.repository.RemoteRepository;
import org.jspecify.annotations.Nullable;

/**
 * A module's dependencies after Maven's mediation, exclusions and scopes, computed from poms only.
 * Holds the dependencies that could be native: jars without a classifier.
 *
 * @param direct the direct dependencies in pom order, with those of type {@code pom} expanded
 * @param others the direct dependencies that cannot be native
 */
record DependencyGraph(
    List<Link> direct, List<Target.Dependency> others, Map<Target.Dependency, Node> nodes) {
  /** Set by Maven on a node that lost mediation to another version or to a duplicate. */
  private static final String WINNER = "conflict.winner";

  /**
   * A dependency in its mediated version.
   *
   * @param uses the node's direct dependencies, after exclusions
   */
  record Node(
      Coordinates coordinates,
      Scope scope,
      List<RemoteRepository> repositories,
      Set<Target.Dependency> uses) {}

  static DependencyGraph collect(
      RepositorySystemSession session,
      MavenProject project,
      RepositorySystem system,
      Features features,
      Map<Target.Dependency, List<Target.Dependency>> switchedOn) {
    List<Target.Dependency> used = features.usedDependencies();
    List<Target.Dependency> unused = features.unusedDependencies();
    return collect(
        session,
        project,
        system,
        project.getDependencies().stream()
            .map(
                dependency ->
                    RepositoryUtils.toDependency(dependency, session.getArtifactTypeRegistry()))
            .filter(each -> !each.isOptional() || !unused.contains(target(each.getArtifact())))
            .map(each -> used.contains(target(each.getArtifact())) ? each.setOptional(false) : each)
            .toList(),
        switchedOn);
  }

  /**
   * The graph that the project would have with these direct dependencies.
   *
   * @param switchedOn the optional dependencies of each library that count, because of a feature
   */
  static DependencyGraph collect(
      RepositorySystemSession session,
      MavenProject project,
      RepositorySystem system,
      List<Dependency> direct,
      Map<Target.Dependency, List<Target.Dependency>> switchedOn) {
    ArtifactTypeRegistry types = session.getArtifactTypeRegistry();
    CollectRequest request = new CollectRequest();
    request.setRootArtifact(RepositoryUtils.toArtifact(project.getArtifact()));
    request.setRequestContext("project");
    request.setRepositories(project.getRemoteProjectRepositories());
    direct.forEach(request::addDependency);
    if (project.getDependencyManagement() != null) {
      project
          .getDependencyManagement()
          .getDependencies()
          .forEach(
              managed ->
                  request.addManagedDependency(RepositoryUtils.toDependency(managed, types)));
    }
    DefaultRepositorySystemSession verbose = new DefaultRepositorySystemSession(session);
    verbose.setConfigProperty("aether.conflictResolver.verbose", true);
    if (!switchedOn.isEmpty()) {
      verbose.setDependencySelector(
          new FeatureEdges(session.getDependencySelector(), switchedOn, List.of()));
    }
    try {
      return of(system.collectDependencies(verbose, request).getRoot());
    } catch (DependencyCollectionException e) {
      throw LinkstageException.of(
          e,
          "Cannot read the dependencies of %s: %s",
          project.getArtifactId(),
          RepositoryLibrary.explain(e));
    }
  }

  /**
   * This graph, where {@code library} also has these links, whose targets may be in {@code more}.
   */
  DependencyGraph plus(Coordinates library, List<Link> links, DependencyGraph more) {
    Map<Target.Dependency, Node> all = new HashMap<>(more.nodes);
    all.putAll(nodes);
    all.computeIfPresent(
        library.target(),
        (target, node) -> {
          Set<Target.Dependency> uses = new HashSet<>(node.uses());
          links.forEach(link -> uses.add((Target.Dependency) link.target()));
          return new Node(node.coordinates(), node.scope(), node.repositories(), uses);
        });
    return new DependencyGraph(direct, others, all);
  }

  /** The shortest chain of dependencies from a direct one to this library. */
  List<Coordinates> route(Coordinates library) {
    Deque<List<Node>> queue = new ArrayDeque<>();
    Set<Target> seen = new HashSet<>();
    direct.stream()
        .map(link -> nodes.get(link.target()))
        .filter(Objects::nonNull)
        .forEach(node -> queue.add(List.of(node)));
    while (!queue.isEmpty()) {
      List<Node> chain = queue.remove();
      Node last = chain.get(chain.size() - 1);
      if (last.coordinates().target().equals(library.target())) {
        return chain.stream().map(Node::coordinates).toList();
      }
      last.uses().stream()
          .sorted(Comparator.comparing(Target.Dependency::toString))
          .filter(seen::add)
          .map(nodes::get)
          .filter(Objects::nonNull)
          .forEach(next -> queue.add(Stream.concat(chain.stream(), Stream.of(next)).toList()));
    }
    return List.of(library);
  }

  static DependencyGraph of(DependencyNode root) {
    Map<Target.Dependency, Node> nodes = new HashMap<>();
    Deque<DependencyNode> queue = new ArrayDeque<>(root.getChildren());
    Set<DependencyNode> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    while (!queue.isEmpty()) {
      DependencyNode next = queue.remove();
      if (next.getData().get(WINNER) != null || !seen.add(next)) {
        continue;
      }
      queue.addAll(next.getChildren());
      if (couldBeNative(next)) {
        Artifact artifact = next.getArtifact();
        Node node =
            new Node(
                new Coordinates(
                    artifact.getGroupId(), artifact.getArtifactId(), artifact.getVersion()),
                scope(next),
                next.getRepositories(),
                members(next).stream()
                    .map(member -> target(member.getArtifact()))
                    .collect(Collectors.toSet()));
        nodes.putIfAbsent(target(artifact), node);
        next.getRelocations().forEach(former -> nodes.putIfAbsent(target(former), node));
      }
    }
    Map<Target.Dependency, Link> direct = new LinkedHashMap<>();
    Set<Target.Dependency> others = new LinkedHashSet<>();
    for (DependencyNode member : members(root)) {
      Target.Dependency target = target(member.getArtifact());
      Node node = nodes.get(target);
      if (couldBeNative(member) && node != null) {
        direct.putIfAbsent(target, Link.to(target).withScope(node.scope()));
      } else {
        others.add(target);
      }
    }
    others.removeAll(direct.keySet());
    return new DependencyGraph(List.copyOf(direct.values()), List.copyOf(others), nodes);
  }

  static Scope scope(@Nullable String scope, boolean optional) {
    return switch (Objects.toString(scope, "")) {
      case "test", "test-only", "test-runtime" -> Scope.TEST;
      case "provided", "compile-only" -> Scope.PROVIDED;
      case "runtime" -> optional ? Scope.OPTIONAL : Scope.RUNTIME;
      default -> optional ? Scope.OPTIONAL : Scope.COMPILE;
    };
  }

  private static Scope scope(DependencyNode node) {
    return scope(node.getDependency().getScope(), node.getDependency().isOptional());
  }

  /** A node's children, with each child of type {@code pom} followed by its own children. */
  private static List<DependencyNode> members(DependencyNode node) {
    List<DependencyNode> members = new ArrayList<>();
    for (DependencyNode child : node.getChildren()) {
      members.add(child);
      if (child.getArtifact().getExtension().equals("pom")) {
        members.addAll(members(child));
      }
    }
    return members;
  }

  private static boolean couldBeNative(DependencyNode node) {
    Artifact artifact = node.getArtifact();
    return artifact.getExtension().equals("jar")
        && artifact.getClassifier().isEmpty()
        && !node.getDependency().getScope().equals("system");
  }

  static Target.Dependency target(Artifact artifact) {
    return new Target.Dependency(artifact.getGroupId(), artifact.getArtifactId());
  }
}
