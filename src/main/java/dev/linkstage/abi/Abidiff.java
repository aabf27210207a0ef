package dev.linkstage.abi;

import dev.linkstage.binary.BinaryFile;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Role;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Subprocess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Has libabigail compare two shared ELF libraries by their debug information. */
final class Abidiff {
  /** The bits of the exit code that say that the tool itself failed. */
  private static final int FAILED = 3;

  /** Linkstage compares the symbols itself, and knows which are internal. */
  private static final String SUPPRESSIONS =
      """
      [suppress_function]
      change_kind = deleted-function
      name_regexp = .*
      [suppress_variable]
      change_kind = deleted-variable
      name_regexp = .*
      """;

  private Abidiff() {}

  /** Adds what the tool finds, and returns what it did, in words. */
  static String compare(Library old, Library fresh, Path folder, List<AbiChange> changes) {
    if (!old.variant().arch().os().isElf()) {
      return "no abidiff, which reads only ELF";
    }
    Path tool = Inputs.MACHINE.which("abidiff").orElse(null);
    if (tool == null) {
      return "no abidiff, which is not installed";
    }
    int compared = 0;
    for (Library was : old.parts()) {
      for (Library now : fresh.parts()) {
        Path one = withDebugInfo(was).stream().findFirst().orElse(null);
        Path other = withDebugInfo(now).stream().findFirst().orElse(null);
        if (was.name().equals(now.name()) && one != null && other != null) {
          Path suppressions = folder.resolve("abidiff.suppressions");
          FileTrees.write(suppressions, SUPPRESSIONS);
          List<String> command =
              new ArrayList<>(
                  List.of(
                      tool.toString(),
                      "--no-default-suppression",
                      "--no-added-syms",
                      "--no-unreferenced-symbols",
                      "--ignore-soname",
                      "--suppressions",
                      suppressions.toString()));
          old.includeDirs().forEach(dir -> command.addAll(List.of("--hd1", dir.toString())));
          fresh.includeDirs().forEach(dir -> command.addAll(List.of("--hd2", dir.toString())));
          command.addAll(List.of(one.toString(), other.toString()));
          run(command, folder, was.name(), changes);
          compared++;
        }
      }
    }
    return compared == 0
        ? "no abidiff, which needs shared libraries with debug information"
        : "abidiff on the debug information";
  }

  private static void run(List<String> command, Path folder, String name, List<AbiChange> changes) {
    Subprocess.Result result = Subprocess.run(command, folder, Map.of(), Duration.ofMinutes(30));
    if (result.timedOut() || result.exitCode() > 15 || (result.exitCode() & FAILED) != 0) {
      throw LinkstageException.of(
          "abi-check: abidiff failed with the exit code %s. Mend what it names, or take it off PATH.\n%s\n%s",
          result.exitCode(), Subprocess.pasteable(command), result.output().strip());
    }
    if (!result.succeeded()) {
      changes.add(
          AbiChange.of(
              AbiChange.Effect.UNDECIDED,
              "abidiff",
              "abidiff finds changes in %s:\n%s",
              name,
              result.output().strip().indent(6).stripTrailing()));
    }
  }

  private static List<Path> withDebugInfo(Library library) {
    return library.files(Role.SHARED).stream()
        .map(LibraryFile::source)
        .filter(file -> BinaryFile.hasString(file, ".debug_info"))
        .toList();
  }
}
