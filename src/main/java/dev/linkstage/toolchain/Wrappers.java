package dev.linkstage.toolchain;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linkstage.state.FileStamp;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Host;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The programs behind a compiler wrapper. Scripts are read rather than run, so that an up-to-date
 * build starts no process.
 *
 * @param programs the program and, transitively, each program that its script names
 * @param variables the environment variables that those scripts mention
 * @param words the words of those scripts, any of which may name a file of settings
 */
record Wrappers(Set<Path> programs, Set<String> variables, Set<String> words) {
  private static final int MAX_SCRIPT_BYTES = 1 << 16;
  private static final int MAX_PROGRAMS = 64;
  private static final Pattern WORD = Pattern.compile("([\\p{L}\\w./+-]++)");
  private static final Pattern QUOTED = Pattern.compile("\"([^\"$\\n]++)\"|'([^'\\n]++)'");

  /** A shell's output to a file. */
  private static final Pattern REDIRECTION =
      Pattern.compile(">>?+\\s*+(?:\"[^\"\\n]*+\"|'[^'\\n]*+'|[^\\s;|&\"'])++");

  /** A shell's {@code $name}, or for any language a word in capitals or a quoted identifier. */
  private static final Pattern VARIABLE =
      Pattern.compile(
          "(?:\\$\\{?|[\"'](?=\\w++[\"'])|\\b(?=[A-Z_][A-Z\\d_]*+\\b))([A-Za-z_]\\w*+)");

  /** Ignored variables, which vary between shells. The effect of PATH shows in {@code programs}. */
  private static final Set<String> IGNORED_VARIABLES =
      Set.of("PATH", "PWD", "OLDPWD", "SHLVL", "TMPDIR", "_");

  static Wrappers of(Inputs inputs, Path program) {
    Wrappers found = new Wrappers(new LinkedHashSet<>(), new TreeSet<>(), new TreeSet<>());
    found.add(inputs, program);
    return found;
  }

  private void add(Inputs inputs, Path program) {
    if (programs.size() >= MAX_PROGRAMS || !programs.add(program)) {
      return;
    }
    Path real = inputs.realPath(program);
    if (!FileTrees.name(real).equals(FileTrees.name(program))
        && CompilerLauncher.isLauncher(real)) {
      // A launcher symlinked under a compiler's name runs the next program of that name on PATH.
      for (Path folder : inputs.searchPath()) {
        inputs
            .executable(folder.resolve(FileTrees.name(program)))
            .ifPresent(other -> add(inputs, other));
      }
    }
    String script = script(inputs, real);
    VARIABLE
        .matcher(script)
        .results()
        .map(use -> use.group(1))
        .filter(name -> !IGNORED_VARIABLES.contains(name))
        .forEach(variables::add);
    String read = REDIRECTION.matcher(script).replaceAll(" ");
    Stream.concat(QUOTED.matcher(read).results(), WORD.matcher(read).results())
        .map(word -> word.group(word.group(1) != null ? 1 : 2))
        .distinct()
        .forEach(
            word -> {
              words.add(word);
              named(inputs, word, FileTrees.parent(real)).forEach(other -> add(inputs, other));
            });
  }

  /** The files that the scripts name relative to this folder, except those that they write. */
  List<Path> filesIn(Inputs inputs, Path folder) {
    return words.stream()
        .filter(word -> word.contains("."))
        .flatMap(word -> FileTrees.parse(word).stream())
        .filter(path -> !path.isAbsolute())
        .map(folder::resolve)
        .filter(inputs::isFile)
        .toList();
  }

  /**
   * Call this before running the wrapper, and the result afterwards. That records each file which
   * the scripts name, unless the wrapper changed it, as it does its log.
   */
  Runnable watchFiles(Inputs recorded, Path workingFolder) {
    Set<Path> folders = new LinkedHashSet<>(List.of(workingFolder));
    programs.forEach(program -> folders.add(FileTrees.parent(program)));
    Map<Path, Optional<FileStamp>> before = new HashMap<>();
    for (String word : words) {
      for (Path folder : folders) {
        // After $(dirname "$0"), a relative path starts with a slash.
        Stream.of(word, "./" + word)
            .flatMap(name -> FileTrees.parse(name).stream())
            .map(path -> folder.resolve(path).normalize())
            .forEach(file -> before.put(file, Optional.ofNullable(FileStamp.find(file))));
      }
    }
    return () ->
        before.forEach(
            (file, stamp) -> {
              if (stamp.equals(Optional.ofNullable(FileStamp.find(file)))
                  && recorded.isFile(file)
                  && !programs.contains(file)) {
                recorded.dependOn(file);
              }
            });
  }

  /** Resolves a word as an absolute path, a command, or a path after {@code $(dirname "$0")}. */
  private static List<Path> named(Inputs inputs, String word, Path folder) {
    try {
      return Stream.of(
              word.startsWith("/") || word.startsWith(":/", 1)
                  ? inputs.executable(Path.of(word))
                  : inputs.which(word),
              inputs.executable(Path.of(folder.toString(), word)))
          .flatMap(Optional::stream)
          .toList();
    } catch (InvalidPathException e) {
      return List.of();
    }
  }

  static boolean isScript(Inputs inputs, Path program) {
    return !script(inputs, inputs.realPath(program)).isEmpty();
  }

  /** A script's text without comment lines; empty if the file is not a script. */
  private static String script(Inputs inputs, Path file) {
    try (InputStream in = inputs.open(file)) {
      if (Host.isBatchFile(file.toString())) {
        return new String(in.readNBytes(MAX_SCRIPT_BYTES), UTF_8)
            .replace('\\', '/')
            .replace("%~dp0", "/");
      }
      if (in.read() != '#' || in.read() != '!') {
        return "";
      }
      return new String(in.readNBytes(MAX_SCRIPT_BYTES), UTF_8)
          .lines()
          .skip(1)
          .filter(line -> !line.strip().startsWith("#"))
          .collect(Collectors.joining("\n"));
    } catch (IOException e) {
      return "";
    }
  }
}
