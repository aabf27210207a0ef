package dev.linkstage.plan.reuse;

import dev.linkstage.plan.source.IncludeSearch;
import dev.linkstage.plan.source.Outline;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The system and dependency headers that one source includes, itself or through the module's
 * headers, and which of them could come first without changing what the source means.
 */
public final class IncludedHeaders {
  /** Names that only the Windows headers read. */
  private static final Pattern OF_WINDOWS =
      Pattern.compile("_?(CRT_.*|SCL_.*|WIN.*|UNICODE)|NO[A-Z]+|STRICT|VC_EXTRALEAN");

  /** Names with which a library describes itself, rather than configure another. */
  private static final Pattern OWN =
      Pattern.compile("[A-Z]\\w*_(API|EXPORT|DEPRECATED|VERSION\\w*|H_?|HPP_?)");

  private static final int MAX_DEPTH = 200;

  /**
   * Where the compiler looks for headers.
   *
   * @param ofDependencies those of the {@code folders} that other libraries own
   * @param generated files that cannot be read while planning
   */
  public record Search(
      Inputs inputs,
      List<Path> folders,
      List<Path> ofDependencies,
      Set<Path> generated,
      boolean windows) {}

  /** An {@code #include} line leads to a file of the module, or else to an outside header. */
  private record Found(@Nullable Path file, String outside) {}

  /** Follows the includes of many sources, and reads and searches for each header only once. */
  static final class Scanner {
    private final Search search;
    private final Map<Path, Outline> outlines = new HashMap<>();
    private final Map<Path, Map<String, Found>> found = new HashMap<>();
    private final IncludeSearch includes;

    Scanner(Search search) {
      this.search = search;
      includes = new IncludeSearch(search.inputs(), search.folders(), search.generated());
    }

    IncludedHeaders scan(Path source) {
      return new IncludedHeaders(this, source);
    }

    private Outline outline(Path file) {
      return outlines.computeIfAbsent(file, unknown -> Outline.of(search.inputs(), file));
    }

    private Found find(Path from, String include) {
      return found
          .computeIfAbsent(FileTrees.parent(from), folder -> new HashMap<>())
          .computeIfAbsent(include, unknown -> search(from, include));
    }

    private Found search(Path from, String include) {
      List<Path> matches = includes.resolve(from, include);
      if (matches.isEmpty()) {
        return new Found(null, include);
      }
      Path file = matches.get(0);
      String name = include.substring(1);
      boolean ofDependency =
          !search.generated().contains(file)
              && search.ofDependencies().stream()
                  .anyMatch(folder -> folder.resolve(name).equals(file));
      return ofDependency ? new Found(null, "<" + name) : new Found(file, "");
    }
  }

  private final Scanner scanner;
  private final Search search;
  private final Set<List<Object>> visited = new HashSet<>();

  /** The headers of other libraries, in order. */
  private final List<String> libraries = new ArrayList<>();

  /** For each header, how many of the {@link #libraries} have been included once it has. */
  private final Map<String, Integer> librariesUpTo = new HashMap<>();

  private final Set<String> movable = new LinkedHashSet<>();

  /** Whether something has been seen that could change any later header. */
  private boolean allConfigured;

  /** Whether something has been seen that could change a later header of another library. */
  private boolean librariesConfigured;

  private boolean usesNamespaceStd;

  private IncludedHeaders(Scanner scanner, Path source) {
    this.scanner = scanner;
    search = scanner.search;
    if (!search.generated().contains(source) && !scanner.outline(source).setsUpItsIncludes()) {
      walk(source, false, 0);
    }
  }

  /** Equal for sources that can start with the same headers. */
  List<Object> profile() {
    return List.of(List.copyOf(movable), libraries, librariesUpTo, allConfigured, usesNamespaceStd);
  }

  /** The headers that nothing before them configures, in order. */
  Set<String> movable() {
    return movable;
  }

  /**
   * Whether the source could have these headers first. It must include them anyway, except that C++
   * lets one standard header include another: a source that uses the standard library, and keeps
   * its names in {@code std}, may get more of it.
   *
   * @param ofLibraries those of the {@code headers} that are not standard ones
   */
  boolean canStartWith(List<String> headers, List<String> ofLibraries) {
    boolean usesStandardLibrary = false;
    boolean getsMore = false;
    int librariesMoved = 0;
    for (String header : headers) {
      if (movable.contains(header)) {
        usesStandardLibrary |=
            StandardHeaders.isCommon(header) && StandardHeaders.weight(header) > 1;
        librariesMoved = Math.max(librariesMoved, librariesUpTo.getOrDefault(header, 0));
      } else if (StandardHeaders.isCommon(header)) {
        getsMore = true;
      } else {
        return false;
      }
    }
    // Another library's header, such as Python.h, may configure all that follow it.
    return (!getsMore || (usesStandardLibrary && !allConfigured && !usesNamespaceStd))
        && libraries.subList(0, librariesMoved).equals(ofLibraries);
  }

  private void walk(Path file, boolean inCondition, int depth) {
    for (Outline.Item item : scanner.outline(file).items()) {
      boolean conditional = inCondition || item.conditional();
      switch (item.kind()) {
        case INCLUDE -> include(file, item.name(), conditional, depth);
        case MACRO -> macro(item.name(), conditional);
        case PRAGMA, NESTED_INCLUDE -> allConfigured = true;
        case USING_STD -> usesNamespaceStd = true;
        case STATIC, TENTATIVE -> {}
      }
    }
  }

  private void macro(String name, boolean conditional) {
    if (OF_WINDOWS.matcher(name).matches()) {
      allConfigured |= search.windows();
    }
    boolean reserved = name.startsWith("_") && !OF_WINDOWS.matcher(name).matches();
    // A name in lower case, such as malloc, may be one that the standard headers declare.
    allConfigured |=
        reserved
            || name.equals("NDEBUG")
            || (!conditional && name.equals(name.toLowerCase(Locale.ROOT)));
    librariesConfigured |= !OWN.matcher(name).matches();
  }

  private void include(Path from, String include, boolean conditional, int depth) {
    if (include.isEmpty() || depth > MAX_DEPTH) {
      allConfigured = true;
    }
    if (allConfigured) {
      return;
    }
    Found found = scanner.find(from, include);
    Path file = found.file();
    if (file == null) {
      outside(found.outside(), conditional);
    } else if (search.generated().contains(file)) {
      allConfigured = true;
    } else if (visited.add(List.of(file, conditional))) {
      walk(file, conditional, depth + 1);
    }
  }

  private void outside(String header, boolean conditional) {
    boolean standard = StandardHeaders.isStandard(header);
    if (conditional) {
      librariesConfigured |= !standard;
    } else if (!librariesUpTo.containsKey(header)) {
      if (!standard) {
        libraries.add(header);
      }
      librariesUpTo.put(header, libraries.size());
      if (standard || !librariesConfigured) {
        movable.add(header);
      }
    }
  }
}
