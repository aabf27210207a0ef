package dev.linkstage.resolve;

import dev.linkstage.model.ChosenFeatures;
import dev.linkstage.model.ChosenFeatures.Request;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.FeatureManifest;
import dev.linkstage.model.Features;
import dev.linkstage.model.Target;
import dev.linkstage.model.Variant;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Unites the features that a module and its dependencies ask for. A feature brings dependencies,
 * which may ask for more, so the walk repeats until no set changes.
 */
public final class FeatureChoice {
  /**
   * A native module.
   *
   * @param start the set that it has if nobody asks for anything
   * @param uses its direct dependencies in the graph
   */
  public record Node(
      Coordinates coordinates,
      FeatureManifest manifest,
      List<String> start,
      List<Target.Dependency> uses) {}

  /** The mediated dependency graph. */
  public interface Graph {
    /** The module being built, in the graph where these optional dependencies count. */
    Node root(Map<Target.Dependency, List<Target.Dependency>> switchedOn);

    /** A dependency in the graph of the last {@link #root}; null if it is not native. */
    @Nullable Node module(Target.Dependency target);
  }

  /** Which links count, of those that have a condition. */
  public sealed interface Links {}

  /** Those whose condition holds. */
  public record In(Variant variant) implements Links {}

  /** The bounds of the sets in all variants. */
  public enum Bound implements Links {
    LEAST,
    MOST
  }

  /**
   * The sets that no further walk changes.
   *
   * @param chosen the libraries that offer features, nearest first
   * @param reached every dependency that the walk came to
   */
  public record Result(Map<Target.Dependency, ChosenFeatures> chosen, Set<Target> reached) {}

  private record Visit(Node module, List<String> route, List<Request> requests) {}

  private final Graph graph;
  private final Links links;
  private final List<Target.Dependency> forced;
  private final Map<Target.Dependency, List<String>> imposed;

  /**
   * @param forced dependencies that count even if no link reaches them
   * @param imposed the sets that a consumer of this module has chosen
   */
  public FeatureChoice(
      Graph graph,
      Links links,
      List<Target.Dependency> forced,
      Map<Target.Dependency, List<String>> imposed) {
    this.graph = graph;
    this.links = links;
    this.forced = forced;
    this.imposed = imposed;
  }

  public Result choose() {
    Map<Target.Dependency, Features> sets = Map.of();
    Set<Map<Target.Dependency, Features>> tried = new HashSet<>();
    while (true) {
      Set<Target> reached = new HashSet<>();
      List<Visit> visits = walk(sets, reached);
      Map<Target.Dependency, Features> next = new HashMap<>();
      Map<Target.Dependency, ChosenFeatures> chosen = new LinkedHashMap<>();
      for (Visit visit : visits) {
        Coordinates library = visit.module().coordinates();
        if (!visit.module().manifest().features().isEmpty()) {
          Features set = set(visit);
          next.put(library.target(), set);
          chosen.put(library.target(), new ChosenFeatures(library, set, visit.requests()));
        }
      }
      if (next.equals(sets)) {
        visits.forEach(this::check);
        return new Result(chosen, reached);
      }
      if (!tried.add(next)) {
        throw unsettled(sets, next);
      }
      sets = next;
    }
  }

  /** Walks breadth first, and returns the dependencies with what each was asked for. */
  private List<Visit> walk(Map<Target.Dependency, Features> sets, Set<Target> reached) {
    Map<Target.Dependency, List<Target.Dependency>> switchedOn = new HashMap<>();
    sets.forEach((library, set) -> switchedOn.put(library, set.usedDependencies()));
    switchedOn.values().removeIf(List::isEmpty);
    Node root = graph.root(switchedOn);
    Visit top = new Visit(root, List.of(root.coordinates().artifactId()), List.of());
    Map<Target.Dependency, Visit> visits = new LinkedHashMap<>();
    Deque<Visit> waiting = new ArrayDeque<>(List.of(top));
    while (!waiting.isEmpty()) {
      Visit from = waiting.remove();
      Node user = from.module();
      boolean isRoot = from.route().size() == 1;
      Features set = sets.get(user.coordinates().target());
      if (isRoot || set == null) {
        set = isRoot ? user.manifest().features() : set(from);
      }
      for (Target.Dependency target :
          isRoot
              ? Stream.concat(user.uses().stream(), forced.stream()).distinct().toList()
              : user.uses()) {
        List<String> changes = changes(user, set, target, isRoot);
        if (changes == null && !(isRoot && forced.contains(target))) {
          continue;
        }
        reached.add(target);
        Node used = graph.module(target);
        if (used == null) {
          continue;
        }
        Visit to = visits.get(used.coordinates().target());
        if (to == null) {
          List<String> route = new ArrayList<>(from.route());
          route.add(used.coordinates().artifactId());
          to = new Visit(used, route, new ArrayList<>());
          if (links == Bound.LEAST) {
            to.requests().addAll(possibleDrops(top, target));
          }
          visits.put(used.coordinates().target(), to);
          waiting.add(to);
        }
        for (String change : changes == null ? List.<String>of() : changes) {
          to.requests().add(new Request(change, from.route()));
        }
      }
    }
    return List.copyOf(visits.values());
  }

  private static List<Request> possibleDrops(Visit top, Target.Dependency target) {
    return top.module().manifest().links().stream()
        .filter(link -> target.isCalled(link.dependency()))
        .flatMap(link -> link.features().stream())
        .filter(Features::isDrop)
        .map(change -> new Request(change, top.route()))
        .toList();
  }

  /** What a module asks of a dependency; null if all of its links to that one are off. */
  private @Nullable List<String> changes(
      Node user, Features set, Target.Dependency target, boolean isRoot) {
    List<String> changes = new ArrayList<>();
    boolean hasLink = false;
    boolean isLinked = false;
    for (FeatureManifest.Use link : user.manifest().links()) {
      if (!target.isCalled(link.dependency())) {
        continue;
      }
      boolean holds =
          link.when() == null
              || (links instanceof In in
                  ? FeatureManifests.holds(
                      isRoot ? "" : user.coordinates() + ", ",
                      user.manifest(),
                      link,
                      set,
                      in.variant())
                  : links == Bound.MOST);
      boolean drops = isRoot && (links instanceof In ? holds : link.when() == null);
      link.features().stream()
          .filter(change -> Features.isDrop(change) ? drops : holds)
          .forEach(changes::add);
      hasLink = true;
      isLinked |= holds;
    }
    return hasLink && !isLinked ? null : changes;
  }

  private Features set(Visit visit) {
    Features offered = visit.module().manifest().features();
    List<String> given = imposed.get(visit.module().coordinates().target());
    Set<String> on = new TreeSet<>(given == null ? visit.module().start() : given);
    if (given == null) {
      List<String> changes = visit.requests().stream().map(Request::change).toList();
      on.addAll(changes);
      on.removeIf(name -> changes.contains("-" + name));
    }
    // A consumer may have chosen another version, with other features.
    on.retainAll(offered.names());
    return offered.with(on);
  }

  private void check(Visit visit) {
    Coordinates library = visit.module().coordinates();
    if (!(links instanceof In)) {
      return;
    }
    ChosenFeatures chosen = new ChosenFeatures(library, set(visit), visit.requests());
    for (Request request : visit.requests()) {
      String name = Features.nameIn(request.change());
      chosen
          .features()
          .require(
              (request.route().size() == 1 ? "" : String.join(" -> ", request.route()) + ", ")
                  + "<link><dependency> "
                  + Text.quote(library.artifactId())
                  + ", <features>",
              library.toString(),
              name);
      if (Features.isDrop(request.change())
          && !chosen.requests(name).isEmpty()
          && !imposed.containsKey(library.target())) {
        throw LinkstageException.of(
            "%s drops the feature %s of %s, but another library needs it.\n  %s\nRemove -%s from the <link>, or do without that library.",
            request.asker(), name, library, reason(chosen, visit, name), name);
      }
    }
    List<String> pair = chosen.features().conflict().orElse(null);
    if (pair != null) {
      String droppable =
          pair.stream().filter(name -> chosen.requests(name).isEmpty()).findFirst().orElse(null);
      throw LinkstageException.of(
          "The features %s and %s of %s conflict, and a build has each library once.\n  %s\n  %s\n%s",
          pair.get(0),
          pair.get(1),
          library,
          reason(chosen, visit, pair.get(0)),
          reason(chosen, visit, pair.get(1)),
          droppable == null
              ? "Remove one of the two from its <link>, or do without the library that asks for it."
              : "To drop %2$s, depend on %1$s here and add -%2$s to the <features> of its <link>."
                  .formatted(library.artifactId(), droppable));
    }
  }

  private static String reason(ChosenFeatures chosen, Visit visit, String feature) {
    return chosen.requests(feature).stream()
        .findFirst()
        .map(
            request ->
                "%s -> %s (asks for %s)"
                    .formatted(
                        String.join(" -> ", request.route()),
                        chosen.library().artifactId(),
                        feature))
        .orElse(String.join(" -> ", visit.route()) + " (has " + feature + " by default)");
  }

  private static LinkstageException unsettled(
      Map<Target.Dependency, Features> one, Map<Target.Dependency, Features> other) {
    return LinkstageException.of(
        "The features of %s cannot be chosen: turning one on changes a version or a link, and that turns it off again. Fix their versions in <dependencyManagement>, or ask for the feature in this module's <link>.",
        Text.list(
            Stream.concat(one.keySet().stream(), other.keySet().stream())
                .filter(
                    library ->
                        !one.containsKey(library) || !one.get(library).equals(other.get(library)))
                .map(Target.Dependency::toString)
                .distinct()
                .sorted()
                .toList()));
  }
}
