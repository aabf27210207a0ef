package dev.linkstage.plan.source;

import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the file that an {@code #include} line names, as the compiler does, and caches it. */
public final class IncludeSearch {
  private final Inputs inputs;
  private final List<Path> folders;
  private final Set<Path> generated;
  private final Map<String, List<Path>> onPath = new HashMap<>();
  private final Map<String, List<Path>> beside = new HashMap<>();

  /**
   * @param folders the include path
   * @param generated files that count as found although the build has yet to write them
   */
  public IncludeSearch(Inputs inputs, List<Path> folders, Set<Path> generated) {
    this.inputs = inputs;
    this.folders = folders;
    this.generated = generated;
  }

  /**
   * The compiler's choice comes first. The later matches on the include path follow it, to cover
   * {@code #include_next}.
   *
   * @param include the name with its opening quote or bracket
   */
  public List<Path> resolve(Path includer, String include) {
    String name = include.substring(1);
    Path folder = FileTrees.parent(includer);
    List<Path> found =
        include.startsWith("\"")
            ? beside.computeIfAbsent(folder + "/" + name, unused -> find(List.of(folder), name))
            : List.of();
    return found.isEmpty() ? onPath.computeIfAbsent(name, unused -> find(folders, name)) : found;
  }

  /** Every file of this name in the given folders. */
  List<Path> find(List<Path> places, String name) {
    try {
      return places.stream()
          .map(folder -> folder.resolve(name).normalize())
          .filter(file -> generated.contains(file) || inputs.isFile(file))
          .toList();
    } catch (InvalidPathException e) {
      return List.of();
    }
  }
}
