package dev.linkstage.link;

import dev.linkstage.model.CompiledAgainst;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Link;
import dev.linkstage.model.Role;
import dev.linkstage.state.FileHashes;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Sha256;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Records the versions that a library was compiled against, and compares them with those that a
 * consumer's build has chosen. A header's types and inline code become part of whatever includes
 * it, so no linker notices if they change.
 */
public final class CompiledVersions {
  private static final int MOST_SHOWN = 10;
  private static final Set<Role> INTERFACE =
      Set.of(Role.HEADER, Role.GENERATED, Role.MODULE_SOURCE);

  /** A library that was compiled against other headers than those of the chosen version. */
  public record Mismatch(Library user, CompiledAgainst used, Library chosen) {}

  private CompiledVersions() {}

  /**
   * Adds the digest of a built library's own headers, and the libraries that its {@code links} made
   * visible.
   */
  public static Library record(
      Library library, List<Link> links, Libraries libraries, Inputs inputs) {
    library.files().stream()
        .filter(file -> INTERFACE.contains(file.role()))
        .forEach(file -> inputs.dependOn(file.source()));
    return library
        .withHeaderDigest(hashHeaders(library))
        .withCompiledAgainst(
            !hasCode(library)
                ? List.of()
                : Usage.of(links, libraries).visible().stream()
                    .map(visible -> visible.target().whole())
                    .distinct()
                    .map(libraries::find)
                    .filter(Library.class::isInstance)
                    .map(Library.class::cast)
                    .map(used -> new CompiledAgainst(used.coordinates(), headerDigest(used)))
                    .toList());
  }

  /**
   * The mismatches among the libraries that {@code links} reach, except those that a {@code
   * compatible} link accepts.
   */
  public static List<Mismatch> mismatches(List<Link> links, Libraries libraries) {
    return differences(libraries).stream()
        .filter(pair -> !isSafe(pair) && !isAccepted(pair.chosen(), links, libraries))
        .toList();
  }

  /** Each use of another version than the chosen one, with other headers, harmless or not. */
  public static List<Mismatch> differences(Libraries libraries) {
    List<Mismatch> found = new ArrayList<>();
    for (Library user : libraries.libraries()) {
      for (CompiledAgainst used : user.compiledAgainst()) {
        if (libraries.find(used.library().target()) instanceof Library chosen
            && !chosen.coordinates().version().equals(used.library().version())
            && !headerDigest(chosen).equals(used.headers())) {
          found.add(new Mismatch(user, used, chosen));
        }
      }
    }
    return found;
  }

  /** A comparison of the interfaces decides, unless it leaves doubt. Then the numbers do. */
  private static boolean isSafe(Mismatch pair) {
    CompiledAgainst.Verdict verdict = pair.used().verdict();
    if (verdict != null && (!verdict.breaks().isEmpty() || verdict.doubts().isEmpty())) {
      return verdict.breaks().isEmpty();
    }
    return VersionOrder.canReplace(
        pair.chosen().coordinates().version(), pair.used().library().version());
  }

  private static String describe(CompiledAgainst used) {
    CompiledAgainst.Verdict verdict = used.verdict();
    boolean breaks = verdict != null && !verdict.breaks().isEmpty();
    List<String> lines = verdict == null ? List.of() : breaks ? verdict.breaks() : verdict.doubts();
    return (breaks
            ? "in which:"
            : "whose public headers differ. The two may disagree on the layout of a type.")
        + lines.stream()
            .limit(MOST_SHOWN)
            .map(line -> "\n  - " + line)
            .collect(Collectors.joining())
        + (lines.size() > MOST_SHOWN ? "\n  and %s more".formatted(lines.size() - MOST_SHOWN) : "");
  }

  /**
   * Throws for the first of the {@link #mismatches}. {@code name} is the module that has the links.
   */
  public static void require(String name, List<Link> links, Libraries libraries) {
    List<Mismatch> found = mismatches(links, libraries);
    if (found.isEmpty()) {
      return;
    }
    Mismatch first = found.get(0);
    Coordinates chosen = first.chosen().coordinates();
    Map<Library, Route> routes = routes(name, links, libraries);
    Route toChosen =
        reaches(links, first.chosen(), libraries)
            ? Route.start(name)
            : routes.keySet().stream()
                .filter(
                    library ->
                        reaches(library.links(), first.chosen(), libraries)
                            && wasBuiltWith(library, first.chosen()))
                .map(routes::get)
                .findFirst()
                .orElse(Route.start(name).then("<dependencyManagement> or a version range"));
    throw LinkstageException.of(
        "Cannot build %1$s: %2$s was compiled against %3$s, but this build has %4$s, %11$s\n  %5$s (compiled against)\n  %6$s (chosen)\nDo one of these:\n  - Choose version %7$s of %8$s, in <dependencies> or <dependencyManagement>.\n  - Use a build of %9$s against version %10$s. If its sources are published, -Dlinkstage.fromSource=missing makes one.\n  - If the difference is harmless, depend on %8$s here and add <link><dependency>%8$s</dependency><compatible>true</compatible></link>.",
        name,
        first.user().coordinates(),
        first.used().library(),
        chosen,
        routes
            .getOrDefault(first.user(), Route.start(name).then(label(first.user().coordinates())))
            .then(label(first.used().library())),
        toChosen.then(label(chosen)),
        first.used().library().version(),
        chosen.artifactId(),
        first.user().coordinates().artifactId(),
        chosen.version(),
        describe(first.used()));
  }

  /**
   * A dependency's own {@code compatible} link speaks only for the version that it was built with.
   */
  private static boolean isAccepted(Library chosen, List<Link> links, Libraries libraries) {
    Predicate<List<Link>> accepts =
        some -> reaches(some.stream().filter(Link::compatible).toList(), chosen, libraries);
    return accepts.test(links)
        || libraries.libraries().stream()
            .anyMatch(library -> accepts.test(library.links()) && wasBuiltWith(library, chosen));
  }

  /** Whether code that was compiled against {@code old} can use {@code fresh}. */
  public static boolean canReplace(Library fresh, Library old) {
    return VersionOrder.canReplace(fresh.coordinates().version(), old.coordinates().version())
        || hasSameHeaders(fresh, old);
  }

  public static boolean hasSameHeaders(Library one, Library other) {
    return headerDigest(one).equals(headerDigest(other));
  }

  private static boolean wasBuiltWith(Library library, Library chosen) {
    return library.compiledAgainst().stream()
        .map(CompiledAgainst::library)
        .noneMatch(
            used -> used.target().equals(chosen.target()) && !used.equals(chosen.coordinates()));
  }

  private static boolean reaches(List<Link> links, Library library, Libraries libraries) {
    return links.stream()
        .anyMatch(
            link ->
                libraries.find(link.target().whole()) instanceof Library to
                    && to.target().equals(library.target()));
  }

  /** The shortest route to each library, nearest first. */
  private static Map<Library, Route> routes(String name, List<Link> links, Libraries libraries) {
    Map<Library, Route> routes = new LinkedHashMap<>();
    Deque<Map.Entry<Route, List<Link>>> waiting =
        new ArrayDeque<>(List.of(Map.entry(Route.start(name), links)));
    while (!waiting.isEmpty()) {
      Map.Entry<Route, List<Link>> from = waiting.remove();
      for (Link link : from.getValue()) {
        if (libraries.find(link.target().whole()) instanceof Library to
            && !routes.containsKey(to)) {
          Route route = from.getKey().then(label(to.coordinates()));
          routes.put(to, route);
          waiting.add(Map.entry(route, to.links()));
        }
      }
    }
    return routes;
  }

  private static String label(Coordinates library) {
    return library.artifactId() + " " + library.version();
  }

  private static boolean hasCode(Library library) {
    return library.file(Role.STATIC).or(() -> library.file(Role.SHARED)).isPresent();
  }

  /** An archive or a receipt may have no digest, and its files then give the same one. */
  public static String headerDigest(Library library) {
    return Objects.requireNonNullElseGet(library.headerDigest(), () -> hashHeaders(library));
  }

  private static String hashHeaders(Library library) {
    Set<String> lines = new TreeSet<>(library.publicDefines());
    for (LibraryFile file : library.files()) {
      if (INTERFACE.contains(file.role())) {
        lines.add(FileHashes.of(file.source()) + " " + file.name());
      }
    }
    return Sha256.of(String.join("\n", lines));
  }
}
