package dev.linkstage.external;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.model.spec.ExternalSpec;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.plan.release.UsedAnchors;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Latin1;
import dev.linkstage.support.LinkstageException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Where a project's sources are.
 *
 * @param directory the folder with the tool's top file
 * @param root the folder that is copied for the build, which also holds what the top file reaches
 *     with {@code ..}
 */
record ProjectFolder(Path root, Path directory) {
  private static final String WHERE = "external/directory";
  private static final Pattern UP = Pattern.compile("(?<![\\w.])\\.\\.(?:/\\.\\.){0,3}(?![\\w.])");

  static ProjectFolder of(ModuleSpec spec, Anchors anchors, Path checkout) {
    ExternalSpec external = Objects.requireNonNull(spec.external());
    String text = UsedAnchors.externalDirectory(spec, anchors, Inputs.MACHINE);
    Path directory = anchors.directory(WHERE, text);
    if (!Files.isDirectory(directory)) {
      throw LinkstageException.of("%s: %s is not a folder. Correct the path.", WHERE, directory);
    }
    Optional<Path> top = topFile(external.tool(), directory);
    // The args may name a Makefile, or a folder that has one.
    if (top.isEmpty()
        && external.tool() != ExternalSpec.Tool.COMMANDS
        && !(external.tool() == ExternalSpec.Tool.MAKE
            && external.words().stream()
                .anyMatch(arg -> arg.matches("(-f|-C|--file|--directory).*")))) {
      throw lacksTopFile(external.tool(), directory, text);
    }
    Path anchor = anchors.anchorFolder(WHERE, text).orElse(null);
    if (anchor != null) {
      return new ProjectFolder(directory.startsWith(anchor) ? anchor : directory, directory);
    }
    int levels = top.map(ProjectFolder::levelsUp).orElse(0);
    Path root = directory;
    Path limit =
        directory.startsWith(spec.baseDirectory()) && !directory.equals(spec.baseDirectory())
            ? spec.baseDirectory()
            : directory.startsWith(checkout) ? checkout : null;
    for (int i = 0; i < levels && !root.equals(limit) && root.getNameCount() > 2; i++) {
      root = FileTrees.parent(root);
    }
    return new ProjectFolder(root, directory);
  }

  private static Optional<Path> topFile(ExternalSpec.Tool tool, Path directory) {
    return tool.topFiles().stream()
        .map(directory::resolve)
        .filter(Files::isRegularFile)
        .findFirst();
  }

  /** A generated configure script uses {@code ..} for its own ends. */
  private static int levelsUp(Path top) {
    String text = FileTrees.name(top).equalsIgnoreCase("configure") ? "" : Latin1.read(top);
    return UP.matcher(text.replaceAll("(?m)^\\s*#.*|\\bcd \\.\\.", ""))
        .results()
        .mapToInt(up -> (up.group().length() + 1) / 3)
        .max()
        .orElse(0);
  }

  private static LinkstageException lacksTopFile(
      ExternalSpec.Tool tool, Path directory, String text) {
    List<ExternalSpec.Tool> others =
        Stream.of(ExternalSpec.Tool.values())
            .filter(other -> topFile(other, directory).isPresent())
            .toList();
    String name = tool.topFiles().get(0);
    Optional<Path> deeper =
        FileTrees.walk(directory, folder -> folder.getNameCount() > directory.getNameCount() + 2)
            .stream()
            .filter(file -> file.endsWith(name))
            .min(Comparator.comparingInt(Path::getNameCount));
    return LinkstageException.of(
        "external: %s has no %s, which %s needs. %s%s",
        directory,
        name,
        tool,
        deeper
            .map(
                file ->
                    "Did you mean <directory>"
                        + (text.equals(".") ? "" : text + "/")
                        + FileTrees.relative(directory, FileTrees.parent(file))
                        + "</directory>?")
            .orElse("Name the project's folder in <directory>."),
        others.isEmpty()
            ? ""
            : " That folder can be built with the <tool> "
                + others.stream().map(String::valueOf).collect(Collectors.joining(" or "))
                + ".");
  }

  /** The files, by their paths under the root, and the paths of the folders, which may be empty. */
  record Contents(Map<String, Path> files, List<String> folders) {}

  /** Leaves out the module's pom, Maven's build folders and prefixes. */
  Contents contents(Inputs inputs, ModuleSpec spec) {
    Map<String, Path> files = new TreeMap<>();
    Set<String> folders = new TreeSet<>();
    Predicate<Path> skip =
        folder -> {
          boolean built =
              spec.isBuildFolder(folder, Files::exists)
                  || Files.exists(folder.resolve(".linkstage"));
          if (!built) {
            folders.add(FileTrees.relative(root, folder));
          }
          return built;
        };
    for (Path file : inputs.walk(root, skip)) {
      if (!file.equals(spec.baseDirectory().resolve("pom.xml"))) {
        inputs.dependOn(file);
        files.put(FileTrees.relative(root, file), file);
      }
    }
    return new Contents(files, List.copyOf(folders));
  }
}
