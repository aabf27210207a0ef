package dev.linkstage.toolchain;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Host;
import dev.linkstage.support.Observed;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a program stands in front of. A script is read, never run, so that a build with nothing to
 * do starts no process.
 *
 * @param programs the program, each program that it names if it is a script, and so on
 * @param variables the environment variables that those scripts mention
 */
record Wrappers(Set<Path> programs, Set<String> variables) {
  private static final int LONGEST_SCRIPT = 1 << 16;
  private static final int MOST_PROGRAMS = 64;
  private static final Pattern WORD =
      Pattern.compile("\"([^\"$\\n]++)\"|'([^'\\n]++)'|[\\p{L}\\w./+-]++");
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{?([A-Za-z]\\w*+)");

  /** These differ from one shell to the next. What PATH decides is covered by the programs. */
  private static final Set<String> INCIDENTAL = Set.of("PATH", "PWD", "OLDPWD", "SHLVL", "TMPDIR");

  static Wrappers of(Collection<Path> programs) {
    Wrappers found = new Wrappers(new LinkedHashSet<>(), new TreeSet<>());
    programs.forEach(found::add);
    return found;
  }

  private void add(Path program) {
    if (programs.size() >= MOST_PROGRAMS || !programs.add(program)) {
      return;
    }
    Path real = Machine.real(program);
    if (!FileTrees.name(real).equals(FileTrees.name(program)) && Launcher.isLauncher(real)) {
      // A launcher under a compiler's name runs the next program of that name on PATH.
      Machine.searchPath()
          .forEach(
              folder ->
                  Host.executable(folder.resolve(FileTrees.name(program))).ifPresent(this::add));
    }
    String script = script(real);
    VARIABLE
        .matcher(script)
        .results()
        .map(use -> use.group(1))
        .filter(name -> !INCIDENTAL.contains(name))
        .forEach(variables::add);
    WORD.matcher(script)
        .results()
        .map(word -> word.group(word.group(1) != null ? 1 : word.group(2) != null ? 2 : 0))
        .distinct()
        .forEach(word -> named(word, FileTrees.parent(real)).forEach(this::add));
  }

  /** A word may be a path, a command, or what follows {@code $(dirname "$0")}. */
  private static List<Path> named(String word, Path folder) {
    try {
      return Stream.of(
              word.startsWith("/") ? Host.executable(Path.of(word)) : Host.which(word),
              Host.executable(Path.of(folder.toString(), word)))
          .flatMap(Optional::stream)
          .toList();
    } catch (InvalidPathException e) {
      return List.of();
    }
  }

  /** The lines of a script that are not comments; nothing for any other file. */
  private static String script(Path file) {
    try (InputStream in = Observed.open(file)) {
      if (in.read() != '#' || in.read() != '!') {
        return "";
      }
      return new String(in.readNBytes(LONGEST_SCRIPT), UTF_8)
          .lines()
          .skip(1)
          .filter(line -> !line.strip().startsWith("#"))
          .collect(Collectors.joining("\n"));
    } catch (IOException e) {
      return "";
    }
  }
}
