package dev.linkstage.external.tool;

import dev.linkstage.model.Language;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Host;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Subprocess;
import dev.linkstage.support.Text;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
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
    Map<String, String> environment = scripts.recording();
    if (isAutomake()) {
      environment.putAll(Libtool.environment(setup));
    }
    steps.runParallel(
        "build", setup.project(), environment, jobs -> List.of(make, "-j" + jobs, arguments()));
  }

  @Override
  public void install(String build) {
    List<String> destination = List.of("DESTDIR=" + setup.work().destination(MAIN));
    if (!honoursDestdir()) {
      requireInstallInto(setup.work().installed(MAIN));
    }
    steps.run(
        "install",
        setup.project(),
        scripts.recording(),
        List.of(make, "install", arguments(), honoursDestdir() ? destination : List.of()));
  }

  /** A Makefile that takes neither variable would install into the system. */
  private void requireInstallInto(Path prefix) {
    Subprocess.Result plan =
        steps.attempt(
            "install",
            setup.project(),
            scripts.environment(),
            List.of(make, "-n", "install", arguments()),
            Duration.ofMinutes(5));
    if (plan.succeeded() && !plan.output().contains(prefix.toString())) {
      throw LinkstageException.of(
          "external: 'make install' of %s follows neither DESTDIR nor PREFIX, so it was not run. Pass the project's own variable in <args>, as in INSTALL_TOP=$(PREFIX). What it would do is in %s",
          steps.subject(), setup.work().log("install"));
    }
  }

  /**
   * Writes the compiler scripts, and notes how the project installs before it has generated any
   * Makefile.
   */
  final void prepare(boolean flagsWin) {
    scripts.write(flagsWin);
    Stream<String> script =
        Stream.of("configure", "Configure")
            .map(setup.project()::resolve)
            .filter(Files::isRegularFile)
            .map(MakeBased::read);
    if (!isAutomake()
        && Stream.concat(makefiles(), script).noneMatch(text -> text.contains("DESTDIR"))) {
      FileTrees.write(withoutDestdir(), "");
    }
  }

  private Path withoutDestdir() {
    return setup.work().settings().resolve("without-destdir");
  }

  private boolean honoursDestdir() {
    return !Files.exists(withoutDestdir());
  }

  /** The prefix to configure for. */
  final String prefix() {
    return honoursDestdir() ? WorkFolder.PREFIX : setup.work().installed(MAIN).toString();
  }

  /**
   * Hand-written Makefiles rarely know which headers an object needs, and never that their own
   * flags changed.
   */
  @Override
  public boolean overlooks(String fileName, boolean removed) {
    return !isAutomake()
        && ((removed && Language.of(fileName) != null)
            || Language.isHeader(fileName)
            || isMakefile(fileName)
            || fileName.equalsIgnoreCase("configure")
            || fileName.endsWith(".in"));
  }

  final boolean isAutomake() {
    return Files.exists(setup.project().resolve("Makefile.am")) && this instanceof ConfigureTool;
  }

  static boolean isMakefile(String fileName) {
    return fileName.matches("(?i)(GNU)?makefile.*|.*\\.(mk|mak|make)");
  }

  /** The text of each Makefile of the project. */
  final Stream<String> makefiles() {
    return FileTrees.walk(setup.work().source(), folder -> false).stream()
        .filter(file -> isMakefile(FileTrees.name(file)))
        .map(MakeBased::read);
  }

  static String read(Path file) {
    return new String(Text.bytes(file), StandardCharsets.UTF_8);
  }

  @Override
  public List<CompileCommand> compileCommands() {
    return scripts.recorded();
  }

  @Override
  public List<String> tests() {
    return new MakeTests(this).list();
  }

  @Override
  public List<ProjectTest> test(@Nullable Predicate<String> chosen, Duration limit) {
    return new MakeTests(this).run(chosen, limit);
  }
}
