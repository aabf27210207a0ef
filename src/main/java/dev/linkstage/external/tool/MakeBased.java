package dev.linkstage.external.tool;

import dev.linkstage.support.Host;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the tools that end in make share. They build inside the copy of the sources. */
abstract class MakeBased implements BuildTool {
  final Setup setup;
  final ToolSteps steps;
  final CompilerScripts scripts;
  final Path make = ToolSteps.program("make", "gmake", "make");

  MakeBased(Setup setup, ToolSteps steps) {
    this.setup = setup;
    this.steps = steps;
    scripts = new CompilerScripts(setup);
    if (Host.WINDOWS || setup.variant().arch().isMsvc()) {
      throw LinkstageException.of(
          "external: configure and make need a Unix shell and gcc or clang, and %s is not built that way here. Use the project's CMake or Meson build.",
          setup.variant().arch());
    }
  }

  /** The arguments of every run of make. */
  abstract List<String> arguments();

  @Override
  public List<Path> programs() {
    return List.of(make);
  }

  @Override
  public void compile(String build) {
    steps.runBuild(
        "build",
        setup.project(),
        scripts.recording(),
        make,
        jobs -> List.of(make, jobs, arguments(), setup.control().targets()));
  }

  @Override
  public void install(String build) {
    List<String> place = List.of("DESTDIR=" + setup.work().destination(MAIN));
    // The sandbox catches what a rule that ignores DESTDIR writes, but only in the usual prefix.
    boolean isCaught = steps.sandbox().isEnforced() && !setup.control().hasRunPrefix();
    if (isCaught || isAutomake() || wouldInstallInPlace(place)) {
      steps.install(
          MAIN,
          setup.project(),
          scripts.recording(),
          List.of(make, installTargets(), arguments(), place));
      return;
    }
    place =
        List.of("PREFIX=" + setup.work().installed(MAIN), "prefix=" + setup.work().installed(MAIN));
    if (!wouldInstallInPlace(place)) {
      throw LinkstageException.of(
          "external: 'make install' of %s follows neither DESTDIR nor PREFIX, so it was not run. Pass the project's own variable in <args>, as in INSTALL_TOP=$(PREFIX). What it would do is in %s",
          steps.subject(), setup.work().log("install"));
    }
    steps.run(
        "install",
        setup.project(),
        scripts.recording(),
        List.of(make, installTargets(), arguments(), place));
  }

  private List<String> installTargets() {
    List<String> named = setup.control().installTargets();
    return named.isEmpty() ? List.of("install") : named;
  }

  /** Without a sandbox, a Makefile that ignores these variables would install into the system. */
  private boolean wouldInstallInPlace(List<String> variables) {
    return steps
        .attempt(
            "install",
            setup.project(),
            scripts.environment(),
            List.of(make, "-n", installTargets(), arguments(), variables),
            Duration.ofMinutes(5))
        .output()
        .contains(setup.work().destination(MAIN).toString());
  }

  /**
   * A hand-written Makefile rarely knows what an object includes. Automake's does, unless the args
   * turn that off.
   */
  @Override
  public boolean tracksIncludes() {
    Path status = setup.project().resolve("config.status");
    return isAutomake()
        && Files.isRegularFile(status)
        && Text.ofTool(status).contains("\"depmode=gcc3\"");
  }

  @Override
  public Set<Path> filesRead() {
    return FilesRead.fromDepfiles(setup.work().scratch());
  }

  final boolean isAutomake() {
    return Files.exists(setup.project().resolve("Makefile.am")) && this instanceof ConfigureTool;
  }

  @Override
  public List<CompileCommand> compileCommands() {
    return scripts.recorded();
  }

  @Override
  public List<String> tests() {
    return new MakeTests(this).list();
  }

  /** Automake's {@code check} may run a rule of the project's own. */
  @Override
  public boolean confirmsNoTests() {
    return !isAutomake();
  }

  @Override
  public List<ProjectTest> test(@Nullable Predicate<String> chosen, Duration limit) {
    return new MakeTests(this).run(chosen, limit);
  }
}
