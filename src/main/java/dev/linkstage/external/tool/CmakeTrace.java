package dev.linkstage.external.tool;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Json;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** The commands that configuring a CMake project ran, from CMake's own trace. */
public final class CmakeTrace {
  /**
   * One command that CMake ran.
   *
   * @param name in lower case
   * @param args with their variables expanded, and their lists split
   * @param isOwn false for a command in one of CMake's modules, or in a file that Linkstage wrote
   */
  public record Call(String name, List<String> args, Path file, long line, boolean isOwn) {}

  private static final String ROOT = "CMAKE_ROOT:INTERNAL=";

  /** Most of a trace is these commands in CMake's modules, which need not be parsed. */
  private static final List<String> BULK =
      List.of("set", "if", "elseif", "else", "string", "list", "unset", "foreach");

  private CmakeTrace() {}

  /** Makes the next configuring in this work folder write a trace. */
  public static void ask(WorkFolder work) {
    FileTrees.ensureFolder(folder(work));
  }

  /** A trace turns on some warnings, so none is written where those are errors. */
  static List<String> options(Setup setup, String build) {
    Path folder = folder(setup.work());
    return Files.isDirectory(folder)
            && setup.args().stream().noneMatch(arg -> arg.matches("-Werror.*|--trace.*"))
        ? List.of(
            "--trace-format=json-v1", "--trace-expand", "--trace-redirect=" + folder.resolve(build))
        : List.of();
  }

  /**
   * Gives the calls of each build that was configured.
   *
   * @throws LinkstageException if a trace is missing or damaged
   */
  public static void forEach(WorkFolder work, Consumer<Call> use) {
    for (String build : List.of(BuildTool.MAIN, BuildTool.STATIC)) {
      Path settings = work.build(build).resolve("CMakeCache.txt");
      if (build.equals(BuildTool.STATIC) && !Files.exists(settings)) {
        continue;
      }
      Path trace = folder(work).resolve(build);
      String root =
          Text.ofTool(settings)
              .lines()
              .filter(line -> line.startsWith(ROOT))
              .map(line -> line.substring(ROOT.length()) + "/")
              .findFirst()
              .orElse("");
      if (root.isEmpty() || !Files.isRegularFile(trace)) {
        throw new LinkstageException("CMake wrote no trace of it");
      }
      List<String> foreign = new ArrayList<>(List.of(root));
      for (Path folder : List.of(work.settings(), work.build(build).resolve("CMakeFiles"))) {
        work.spellings(folder).forEach(path -> foreign.add(path + "/"));
      }
      try (BufferedReader in = Files.newBufferedReader(trace)) {
        for (String line = in.readLine(); line != null; line = in.readLine()) {
          read(line, foreign, use);
        }
      } catch (IOException e) {
        throw LinkstageException.io("read", trace, e);
      }
    }
  }

  /** {@code foreign} has the folders whose files are not the project's, and CMake's comes first. */
  static void read(String line, List<String> foreign, Consumer<Call> use) {
    // A quotation mark inside a string has a backslash, so these texts are the members themselves.
    if (line.startsWith("{\"version\"")
        || (line.contains(",\"file\":\"" + foreign.get(0))
            && BULK.stream().anyMatch(name -> line.contains("],\"cmd\":\"" + name + "\"")))) {
      return;
    }
    Json call = Json.parse(line, "CMake's trace");
    String file = call.string("file");
    use.accept(
        new Call(
            call.string("cmd").toLowerCase(Locale.ROOT),
            call.strings("args").stream()
                .flatMap(arg -> List.of(arg.split(";", -1)).stream())
                .toList(),
            FileTrees.parse(file).orElseThrow(() -> call.malformed("a call has no file")),
            call.number("line"),
            foreign.stream().noneMatch(file::startsWith)));
  }

  /** A trace holds the values of variables, which may be secret. */
  public static void delete(WorkFolder work) {
    FileTrees.delete(folder(work));
  }

  private static Path folder(WorkFolder work) {
    return work.scratch().resolve("traces");
  }
}
