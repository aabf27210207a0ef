package dev.linkstage.maven.repository;

import dev.linkstage.model.ChosenFeatures;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.FeatureManifest;
import dev.linkstage.model.Link;
import dev.linkstage.model.Target;
import dev.linkstage.resolve.FeatureChoice;
import dev.linkstage.support.LinkstageException;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A module's dependency graphs once features are chosen, which may differ between variants. Its
 * tests share the choice, since they load their libraries from the same folder as its programs.
 */
final class FeatureGraphs {
  /** Collects the graph in which these optional dependencies of each library count. */
  interface Collector {
    DependencyGraph collect(Map<Target.Dependency, List<Target.Dependency>> switchedOn);
  }

  /** A dependency's manifest, and the set that it has unless somebody asks. */
  record Offer(FeatureManifest manifest, List<String> start) {}

  /** What a choice is made for. {@code forced} are dependencies that no link leads to. */
  record Purpose(FeatureChoice.Links links, List<Target.Dependency> forced) {}

  record Chosen(
      Purpose purpose,
      DependencyGraph graph,
      Map<Target.Dependency, ChosenFeatures> features,
      Set<Target> reached) {
    /** The set of each library, by {@code groupId:artifactId}. */
    Map<String, List<String>> sets() {
      Map<String, List<String>> sets = new TreeMap<>();
      features.forEach((library, set) -> sets.put(library.toString(), set.features().on()));
      return sets;
    }

    List<Target.Dependency> unreached(List<Target> targets) {
      return targets.stream()
          .filter(target -> target instanceof Target.Dependency && !reached.contains(target))
          .map(Target.Dependency.class::cast)
          .toList();
    }
  }

  private final Coordinates module;
  private final FeatureManifest own;
  private final Map<Target.Dependency, List<String>> imposed;
  private final Collector collector;
  private final Function<DependencyGraph.Node, Optional<Offer>> offers;
  private final Map<Object, DependencyGraph> graphs = new HashMap<>();
  private final Map<Purpose, Chosen> choices = new HashMap<>();

  FeatureGraphs(
      Coordinates module,
      FeatureManifest own,
      Map<Target.Dependency, List<String>> imposed,
      Collector collector,
      Function<DependencyGraph.Node, Optional<Offer>> offers) {
    this.module = module;
    this.own = own;
    this.imposed = imposed;
    this.collector = collector;
    this.offers = offers;
  }

  /** The same, where the build of {@code library} from source also has these dependencies. */
  FeatureGraphs plus(Coordinates library, List<Link> links, Collector absent) {
    return new FeatureGraphs(
        module,
        own,
        imposed,
        switchedOn -> graph(switchedOn).plus(library, links, absent.collect(switchedOn)),
        offers);
  }

  synchronized Chosen choose(Purpose purpose) {
    Chosen chosen = choices.get(purpose);
    if (chosen == null) {
      Walked walked = new Walked();
      FeatureChoice.Result result =
          new FeatureChoice(walked, purpose.links(), purpose.forced(), imposed).choose();
      chosen =
          new Chosen(
              purpose, Objects.requireNonNull(walked.graph), result.chosen(), result.reached());
      choices.put(purpose, chosen);
    }
    return chosen;
  }

  /**
   * The artifactIds that some set of features brings. It stops at {@code sought}, since it fetches
   * the dependencies of features that may be off.
   */
  List<String> artifactIds(String sought) {
    Map<Target.Dependency, List<Target.Dependency>> switchedOn = new HashMap<>();
    Set<String> names = new TreeSet<>();
    Deque<DependencyGraph.Node> waiting = new ArrayDeque<>();
    Set<Coordinates> seen = new HashSet<>();
    Runnable collect =
        () -> {
          for (DependencyGraph.Node node : graph(Map.copyOf(switchedOn)).nodes().values()) {
            names.add(node.coordinates().artifactId());
            if (seen.add(node.coordinates())) {
              waiting.add(node);
            }
          }
        };
    collect.run();
    while (!names.contains(sought) && !waiting.isEmpty()) {
      DependencyGraph.Node node = waiting.remove();
      List<Target.Dependency> optional =
          offers
              .apply(node)
              .map(offer -> offer.manifest().features().with(List.of()).unusedDependencies())
              .orElse(List.of());
      optional.forEach(dependency -> names.add(dependency.artifactId()));
      if (!optional.isEmpty() && !names.contains(sought)) {
        switchedOn.put(node.coordinates().target(), optional);
        try {
          collect.run();
        } catch (LinkstageException e) {
          switchedOn.remove(node.coordinates().target());
        }
      }
    }
    return List.copyOf(names);
  }

  private synchronized DependencyGraph graph(
      Map<Target.Dependency, List<Target.Dependency>> switchedOn) {
    return graphs.computeIfAbsent(switchedOn, unused -> collector.collect(switchedOn));
  }

  private final class Walked implements FeatureChoice.Graph {
    private @Nullable DependencyGraph graph;

    @Override
    public FeatureChoice.Node root(Map<Target.Dependency, List<Target.Dependency>> switchedOn) {
      graph = graph(switchedOn);
      return new FeatureChoice.Node(
          module,
          own,
          own.features().on(),
          graph.direct().stream().map(link -> (Target.Dependency) link.target()).toList());
    }

    @Override
    public FeatureChoice.@Nullable Node module(Target.Dependency target) {
      DependencyGraph.Node node = Objects.requireNonNull(graph).nodes().get(target);
      Offer offer = node == null ? null : offers.apply(node).orElse(null);
      return node == null || offer == null
          ? null
          : new FeatureChoice.Node(
              node.coordinates(),
              offer.manifest(),
              offer.start(),
              node.uses().stream()
                  .sorted(Comparator.comparing(Target.Dependency::toString))
                  .toList());
    }
  }
}
