package dev.linkstage.external.tool;

import dev.linkstage.model.spec.ExternalSpec;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One build tool, set up for one variant. */
public interface BuildTool {
  /** The name of the first build, and of the only one for most tools. */
  String MAIN = "build";

  /** The name of the second build, which makes the static libraries that the first did not. */
  String STATIC = "build-static";

  static BuildTool of(ExternalSpec.Tool tool, Setup setup, ToolSteps steps) {
    return switch (tool) {
      case CMAKE -> new CmakeTool(setup, steps);
      case MESON -> new MesonTool(setup, steps);
      case CONFIGURE -> new ConfigureTool(setup, steps);
      case MAKE -> new MakeTool(setup, steps);
      case COMMANDS -> new CommandsTool(setup, steps);
    };
  }

  /** The programs that the tool runs as. Throws if one is missing. */
  List<Path> programs();

  void configure(String build);

  void compile(String build);

  /** Installs into the prefix under {@link WorkFolder#destination}. */
  void install(String build);

  /** Whether a build makes only one kind, unless the project itself asks for both. */
  default boolean needsBuildForEachKind() {
    return false;
  }

  /** Whether editing a compiled source rebuilds all that includes it or links its object. */
  boolean tracksIncludes();

  /** Whether the tool redoes each command that failed, whatever that command left behind. */
  default boolean resumesAfterFailure() {
    return false;
  }

  /** The files that the compilers reported reading. */
  Set<Path> filesRead();

  /** The compiles of the {@link #MAIN} build. */
  List<CompileCommand> compileCommands();

  /** The names of the tests that the project registers. */
  List<String> tests();

  /** Whether {@link #test} is sure to run nothing, given that {@link #tests} names none. */
  default boolean confirmsNoTests() {
    return true;
  }

  /**
   * Runs tests.
   *
   * @param chosen accepts the names to run; null for all
   * @param limit for one test
   */
  List<ProjectTest> test(@Nullable Predicate<String> chosen, Duration limit);
}
