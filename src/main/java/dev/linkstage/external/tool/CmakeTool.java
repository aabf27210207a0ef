package dev.linkstage.external.tool;

import dev.linkstage.model.Kind;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** CMake, with Ninja if that is installed. */
final class CmakeTool implements BuildTool {
  private final Setup setup;
  private final ToolSteps steps;
  private final Path cmake = ToolSteps.program("cmake", "cmake");
  private final Path runner =
      ToolSteps.program("ninja-build", "ninja", "ninja-build", "gmake", "make");

  CmakeTool(Setup setup, ToolSteps steps) {
    this.setup = setup;
    this.steps = steps;
  }

  @Override
  public List<Path> programs() {
    return List.of(cmake, runner);
  }

  @Override
  public void configure(String build) {
    boolean shared = build.equals(MAIN) && setup.kinds().contains(Kind.SHARED);
    String launcher = String.join(";", setup.launcher());
    List<String> options =
        Stream.of(
                "CMAKE_TOOLCHAIN_FILE=" + FileTrees.slashed(CmakeToolchainFile.write(setup)),
                "CMAKE_BUILD_TYPE=" + CmakeToolchainFile.buildType(setup),
                "FETCHCONTENT_FULLY_DISCONNECTED=ON",
                "CMAKE_INSTALL_PREFIX=" + setup.control().prefix(),
                // A runPrefix such as /usr holds this machine's libraries.
                "CMAKE_FIND_NO_INSTALL_PREFIX=ON",
                "CMAKE_INSTALL_LIBDIR:PATH=lib",
                "BUILD_SHARED_LIBS=" + (shared ? "ON" : "OFF"),
                "CMAKE_POSITION_INDEPENDENT_CODE=ON",
                "CMAKE_C_COMPILER_LAUNCHER=" + launcher,
                "CMAKE_CXX_COMPILER_LAUNCHER=" + launcher,
                "CMAKE_EXPORT_COMPILE_COMMANDS=ON",
                "CMAKE_BUILD_RPATH_USE_ORIGIN=ON",
                // The package registry is in the user's home, and names other builds' folders.
                "CMAKE_EXPORT_NO_PACKAGE_REGISTRY=ON",
                "CMAKE_FIND_USE_PACKAGE_REGISTRY=OFF",
                // Without this, CMake 4 refuses a project that was written for a version before
                // 3.5.
                "CMAKE_POLICY_VERSION_MINIMUM=3.5")
            .map("-D"::concat)
            .toList();
    Path folder = setup.work().build(build);
    FilesRead.askCmake(folder);
    if (!setup.control().installTargets().isEmpty()) {
      CmakeInstall.ask(folder);
    }
    try {
      steps.run(
          ToolSteps.named("configure", build),
          setup.work().scratch(),
          Map.of(),
          List.of(
              cmake,
              "-S",
              setup.project(),
              "-B",
              folder,
              generator(),
              options,
              CmakeTrace.options(setup, build),
              setup.args()));
    } catch (ToolSteps.Failure e) {
      throw FetchedContent.advice(folder)
          .map(advice -> new ToolSteps.Failure(e.getMessage() + "\n" + advice))
          .orElse(e);
    }
    Optional<String> lacking = FetchedContent.advice(folder);
    if (lacking.isPresent()) {
      throw LinkstageException.of("external: %s lacks sources. %s", steps.subject(), lacking.get());
    }
    // A misspelled name must not wait for the compiles.
    installs(build);
  }

  private List<List<String>> installs(String build) {
    List<String> names = setup.control().installTargets();
    return names.isEmpty()
        ? List.of(List.of("--install", "."))
        : names.stream().map(new CmakeInstall(setup.work().build(build))::arguments).toList();
  }

  /** A generator in the args finds its own program. One with several configurations gets one. */
  private List<String> generator() {
    if (setup.args().stream().anyMatch(arg -> arg.contains("Multi-Config"))) {
      return List.of("-DCMAKE_CONFIGURATION_TYPES=" + configuration());
    }
    return setup.args().stream().anyMatch(arg -> arg.matches("-G.*|-DCMAKE_GENERATOR[:=].*"))
        ? List.of()
        : List.of(
            "-G",
            FileTrees.name(runner).startsWith("ninja") ? "Ninja" : "Unix Makefiles",
            "-DCMAKE_MAKE_PROGRAM=" + FileTrees.slashed(runner));
  }

  private String configuration() {
    return CmakeToolchainFile.configuration(setup);
  }

  @Override
  public void compile(String build) {
    List<String> targets =
        setup.control().targets().stream().flatMap(name -> Stream.of("--target", name)).toList();
    steps.runBuild(
        ToolSteps.named("build", build),
        setup.work().build(build),
        // For a build that the project starts itself. In a cross build, that may be of its own
        // tools.
        setup.machine().isCross()
            ? Map.of()
            : Map.of("CMAKE_TOOLCHAIN_FILE", FileTrees.slashed(CmakeToolchainFile.file(setup))),
        generator().contains("-G") ? runner : null,
        jobs -> List.of(cmake, "--build", ".", "--config", configuration(), targets, jobs));
  }

  @Override
  public void install(String build) {
    for (List<String> install : installs(build)) {
      steps.install(
          build,
          setup.work().build(build),
          Map.of(),
          List.of(cmake, install, "--config", configuration()));
    }
  }

  @Override
  public boolean needsBuildForEachKind() {
    return setup.args().stream().noneMatch(arg -> arg.matches("(-D)?BUILD_SHARED_LIBS[:=].*"));
  }

  @Override
  public boolean tracksIncludes() {
    return true;
  }

  @Override
  public boolean resumesAfterFailure() {
    return usesNinja(setup.work().build(MAIN));
  }

  private static boolean usesNinja(Path build) {
    return Files.exists(build.resolve("build.ninja"));
  }

  @Override
  public Set<Path> filesRead() {
    return Stream.of(MAIN, STATIC)
        .map(setup.work()::build)
        .filter(Files::isDirectory)
        .flatMap(
            build ->
                Stream.of(
                        usesNinja(build)
                            ? FilesRead.fromNinja(runner, build)
                            : FilesRead.fromDepfiles(build),
                        FilesRead.fromCmake(build))
                    .flatMap(Set::stream))
        .collect(Collectors.toSet());
  }

  @Override
  public List<CompileCommand> compileCommands() {
    return CompileCommand.read(setup.work().build(MAIN), setup.launcher());
  }

  @Override
  public List<String> tests() {
    return List.copyOf(ctest().runnable().values());
  }

  @Override
  public List<ProjectTest> test(@Nullable Predicate<String> chosen, Duration limit) {
    return ctest().run(chosen, limit);
  }

  @Override
  public boolean confirmsNoTests() {
    return ctest().canList();
  }

  private Ctest ctest() {
    Path program =
        Inputs.MACHINE
            .executable(Inputs.MACHINE.realPath(cmake).resolveSibling("ctest"))
            .orElseGet(() -> ToolSteps.program("cmake", "ctest"));
    return new Ctest(program, setup.work().build(MAIN), steps);
  }
}
