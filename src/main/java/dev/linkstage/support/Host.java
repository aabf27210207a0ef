package dev.linkstage.support;

import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** The machine that Maven runs on. */
public final class Host {
  public static final boolean WINDOWS = File.separatorChar == '\\';

  private Host() {}

  /** Whether Maven's output goes to a terminal. */
  @SuppressWarnings("SystemConsoleNull")
  public static boolean isTerminal() {
    java.io.Console console = System.console();
    if (console == null || "dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      // From Java 22 there can be a console without a terminal, and this method tells.
      return (boolean) java.io.Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException e) {
      return true;
    }
  }

  /** The program of this name on {@code PATH}. */
  public static Optional<Path> which(String name) {
    for (String folder :
        Objects.toString(Observed.variable("PATH"), "").split(File.pathSeparator, -1)) {
      try {
        Optional<Path> found =
            folder.isEmpty() ? Optional.empty() : executable(Path.of(folder, name));
        if (found.isPresent()) {
          return found;
        }
      } catch (InvalidPathException e) {
        // An entry of PATH that names no folder holds no program either.
      }
    }
    return Optional.empty();
  }

  /** This file if it can be run, or on Windows the same with {@code .exe}. */
  public static Optional<Path> executable(Path file) {
    Path exe = file.resolveSibling(FileTrees.name(file) + ".exe");
    for (Path candidate : WINDOWS ? List.of(exe, file) : List.of(file)) {
      if (Observed.isProgram(candidate)) {
        return Optional.of(candidate.toAbsolutePath());
      }
    }
    return Optional.empty();
  }
}
