package dev.linkstage.external.tool;

import dev.linkstage.model.Kind;
import dev.linkstage.model.Variant;
import dev.linkstage.support.FileTrees;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a tool is told about one variant. A change to any of it starts a clean build.
 *
 * @param project the folder with the top build file, in the copy of the sources
 * @param cxx null if the variant has no C++ compiler
 * @param binaryTools {@code ar}, {@code nm} and the like, by name
 * @param searchFlags the flags that find the dependencies' headers, which follow the project's own
 * @param libraries the arguments that follow the project's own on each link line
 * @param allowsUndefined whether a shared library may leave symbols to its host program
 * @param environment the variables of every step; an empty one is removed
 */
public record Setup(
    Variant variant,
    WorkFolder work,
    Path project,
    Set<Kind> kinds,
    Control control,
    Compiling c,
    @Nullable Compiling cxx,
    Map<String, Path> binaryTools,
    List<String> searchFlags,
    List<String> linkFlags,
    List<String> libraries,
    boolean allowsUndefined,
    List<String> launcher,
    Machine machine,
    Map<String, String> environment) {
  /**
   * One language's compiler.
   *
   * @param gradeFlags those of the {@code flags} that no project's settings should undo
   * @param standard the year of the language standard; null for the project's own choice
   */
  public record Compiling(
      List<String> driver,
      String family,
      List<String> gradeFlags,
      List<String> flags,
      @Nullable String standard,
      String identity) {}

  /**
   * The machine that the results run on.
   *
   * @param runner the command that starts its programs: empty for none, null if they cannot run
   *     here
   * @param roots the only folders to search for its libraries; empty to search this machine
   */
  public record Machine(
      boolean isCross,
      @Nullable List<String> runner,
      String whyNotRunnable,
      @Nullable Path sysroot,
      List<Path> roots) {}

  public List<String> args() {
    return control.args();
  }

  /**
   * A tool must not fall back to this machine's C++ compiler, so a missing one gets a name that
   * explains the failure.
   */
  List<String> cxxDriver() {
    return cxx == null
        ? List.of("no-c++-compiler-is-installed-for-" + variant.arch())
        : cxx.driver();
  }

  /**
   * The flags as text that every tool splits correctly. If any needs quoting, they go into a
   * response file of this name.
   */
  String flagText(String name, List<String> flags) {
    if (flags.stream().allMatch(flag -> WorkFolder.isPlain(flag.replaceAll("[,:]", "")))) {
      return String.join(" ", flags);
    }
    Path file = work.settings().resolve(name + ".rsp");
    FileTrees.write(
        file,
        flags.stream()
            .map(flag -> '"' + flag.replaceAll("[\"\\\\]", "\\\\$0") + "\"\n")
            .collect(Collectors.joining()));
    String path = FileTrees.slashed(file);
    return path.contains(" ") ? "\"@" + path + "\"" : "@" + path;
  }

  /** The flags of a compile, for a tool that puts them after the project's include folders. */
  public List<String> compileFlags(Compiling language) {
    return Stream.concat(language.flags().stream(), searchFlags.stream()).toList();
  }

  public Setup withEnvironment(Map<String, String> other) {
    return new Setup(
        variant,
        work,
        project,
        kinds,
        control,
        c,
        cxx,
        binaryTools,
        searchFlags,
        linkFlags,
        libraries,
        allowsUndefined,
        launcher,
        machine,
        other);
  }
}
