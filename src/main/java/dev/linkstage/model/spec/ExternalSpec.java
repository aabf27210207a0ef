package dev.linkstage.model.spec;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A project that its own build tool builds.
 *
 * @param directory null for {@code $upstream} if the module has that download, else the module's
 *     folder
 * @param libraries the installed libraries to take; empty for all
 * @param runPrefix the prefix that the project is configured for; null for one that exists nowhere
 * @param commands the steps of {@link Tool#COMMANDS}
 */
public record ExternalSpec(
    Tool tool,
    @Nullable String directory,
    List<String> libraries,
    ExternalOptions options,
    List<Case> cases,
    @Nullable String runPrefix,
    List<Step> commands) {
  /** Options that are added where a condition holds. */
  public record Case(String when, ExternalOptions options) {}

  /** A program and its arguments, which may hold placeholders. */
  public record Step(@Nullable String when, List<String> args) {}

  /** A project that has only arguments. */
  public ExternalSpec(
      Tool tool, @Nullable String directory, List<String> args, List<String> libraries) {
    this(tool, directory, libraries, ExternalOptions.ofArgs(args), List.of(), null, List.of());
  }

  /** What follows an argument's {@code =}, or else all of it. This may start with an anchor. */
  public static String anchoredPart(String arg) {
    return arg.substring(arg.indexOf('=') + 1);
  }

  /** Whether this is an absolute path below the root that no tool needs to quote. */
  public static boolean isRunPrefix(String text) {
    return text.matches("/[\\w/.+-]*[\\w+-]") && !text.matches("/proc(/.*)?|.*/\\.{0,2}/.*");
  }

  /** The arguments and the variables' values, in all cases and commands. Each may name a file. */
  public List<String> words() {
    return Stream.concat(
            Stream.concat(Stream.of(options), cases.stream().map(Case::options))
                .flatMap(some -> Stream.of(some.args(), some.environment().values())),
            commands.stream().map(Step::args))
        .flatMap(Collection::stream)
        .toList();
  }

  public boolean hasConditions() {
    return !cases.isEmpty() || commands.stream().anyMatch(step -> step.when() != null);
  }

  /**
   * The project with no conditions left.
   *
   * @param holds takes a condition's place in the pom, and its text
   */
  public ExternalSpec where(BiPredicate<String, String> holds) {
    ExternalOptions all = options;
    for (Case one : cases) {
      if (holds.test("external/cases/case/when", one.when())) {
        all = all.plus(one.options());
      }
    }
    return new ExternalSpec(
        tool,
        directory,
        libraries,
        all,
        List.of(),
        runPrefix,
        commands.stream()
            .filter(
                step ->
                    step.when() == null
                        || holds.test("external/commands/command/when", step.when()))
            .map(step -> new Step(null, step.args()))
            .toList());
  }

  /** The project as a consumer builds it, who never runs its tests. Its own arguments still win. */
  public ExternalSpec withoutTests() {
    return tool != Tool.CMAKE
        ? this
        : new ExternalSpec(
            tool,
            directory,
            libraries,
            ExternalOptions.ofArgs(List.of("-DBUILD_TESTING=OFF")).plus(options),
            cases,
            runPrefix,
            commands);
  }

  /** The supported build tools. */
  public enum Tool {
    CMAKE,
    MESON,
    CONFIGURE,
    MAKE,
    /** The pom's own commands. */
    COMMANDS;

    /** The names of the file that describes a project to this tool, with the usual one first. */
    public List<String> topFiles() {
      return switch (this) {
        case CMAKE -> List.of("CMakeLists.txt");
        case MESON -> List.of("meson.build");
        case CONFIGURE -> List.of("configure", "Configure", "configure.ac");
        case MAKE -> List.of("Makefile", "GNUmakefile", "makefile");
        case COMMANDS -> List.of();
      };
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
