package dev.linkstage.external.tool;

import dev.linkstage.metadata.Words;
import dev.linkstage.model.Arch;
import dev.linkstage.model.Os;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Host;
import dev.linkstage.support.Json;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Nearest;
import dev.linkstage.support.Text;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Meson, which builds both kinds at once. Its options are in the machine file, where the args can
 * override them.
 */
final class MesonTool implements BuildTool {
  private static final Map<String, String> BUILD_TYPES =
      Map.of("debug", "debug", "relwithdebinfo", "debugoptimized", "minsize", "minsize");
  private static final Map<String, String> CPU_FAMILIES =
      Map.of(
          "i686",
          "x86",
          "powerpc64le",
          "ppc64",
          "powerpc64",
          "ppc64",
          "powerpc",
          "ppc",
          "mipsel",
          "mips",
          "mips64el",
          "mips64");
  private static final Set<String> BIG_ENDIAN =
      Set.of("powerpc64", "powerpc", "s390x", "mips", "mips64", "sparc64");
  private static final Pattern FLAGS = Pattern.compile("(?s)-D(c|cpp)_(link_)?args=.*");
  private static final Pattern ITEM = Pattern.compile("(['\"])(.*?)\\1");

  private final Setup setup;
  private final ToolSteps steps;
  private final Path meson = ToolSteps.program("meson", "meson");
  private final Path ninja = ToolSteps.program("ninja-build", "ninja", "ninja-build", "samu");
  private final Path build;
  private final CompilerScripts scripts;

  MesonTool(Setup setup, ToolSteps steps) {
    this.setup = setup;
    this.steps = steps;
    build = setup.work().build(MAIN);
    scripts = new CompilerScripts(setup);
  }

  private boolean usesScripts() {
    return !Host.WINDOWS && !setup.variant().arch().isMsvc();
  }

  private List<?> compiler(boolean cxx) {
    return usesScripts() && !(cxx && setup.cxx() == null)
        ? List.of(scripts.script(cxx))
        : Stream.concat(
                setup.launcher().stream(), (cxx ? setup.cxxDriver() : setup.c().driver()).stream())
            .toList();
  }

  @Override
  public List<Path> programs() {
    return List.of(meson, ninja);
  }

  @Override
  public void configure(String name) {
    Path file = setup.work().settings().resolve("machine.ini");
    if (usesScripts()) {
      scripts.writeForMeson();
    }
    FileTrees.write(file, machineFile());
    steps.run(
        "configure",
        setup.work().scratch(),
        Map.of(),
        List.of(
            meson,
            "setup",
            build,
            setup.project(),
            setup.machine().isCross() ? "--cross-file" : "--native-file",
            file,
            joinedArgs().filter(FLAGS.asMatchPredicate().negate()).toList()));
  }

  /** The args, with each lone {@code -D} joined to its option. */
  private Stream<String> joinedArgs() {
    return setup.args().isEmpty()
        ? Stream.empty()
        : Stream.of(
            String.join("\0", setup.args()).replaceAll("(?<![^\0])-D\0", "-D").split("\0", -1));
  }

  /** On the command line, {@code -Dc_args} would replace the variant's flags, so it adds here. */
  private List<String> withArgs(String option, List<String> flags) {
    String start = "-D" + option + "=";
    String value =
        joinedArgs()
            .filter(arg -> arg.startsWith(start))
            .reduce(start, (first, last) -> last)
            .substring(start.length());
    Stream<String> added =
        value.startsWith("[")
            ? ITEM.matcher(value).results().map(item -> item.group(2))
            : Words.GNU.split("external/args", value).stream();
    return words(option, Stream.concat(flags.stream(), added).toList());
  }

  private String machineFile() {
    StringBuilder text = new StringBuilder("# Written by Linkstage.\n[binaries]\n");
    BiConsumer<String, List<?>> list =
        (name, items) ->
            text.append(
                name
                    + " = "
                    + items.stream()
                        .map(MesonTool::quote)
                        .collect(Collectors.joining(", ", "[", "]\n")));
    BiConsumer<String, String> value =
        (name, item) -> text.append(name + " = " + quote(item) + "\n");
    list.accept("c", compiler(false));
    list.accept("cpp", compiler(true));
    new TreeMap<>(setup.binaryTools())
        .forEach((name, program) -> list.accept(name, List.of(program)));
    // A cross build uses only the programs that are named here. Meson 1.3 changed the first name.
    Stream.of("pkgconfig", "pkg-config")
        .forEach(
            name ->
                Inputs.MACHINE
                    .which("pkg-config")
                    .ifPresent(program -> list.accept(name, List.of(program))));
    Inputs.MACHINE.which("cmake").ifPresent(program -> list.accept("cmake", List.of(program)));
    List<String> runner = setup.machine().runner();
    if (runner != null && !runner.isEmpty()) {
      list.accept("exe_wrapper", runner);
    }
    text.append("[properties]\n");
    value.accept("cmake_toolchain_file", FileTrees.slashed(CmakeSearch.file(setup.work())));
    text.append("[built-in options]\n");
    value.accept("prefix", setup.control().prefix());
    value.accept("libdir", "lib");
    value.accept("buildtype", BUILD_TYPES.getOrDefault(setup.variant().grade().base(), "release"));
    value.accept(
        "default_library",
        setup.kinds().size() > 1 ? "both" : setup.kinds().iterator().next().toString());
    value.accept("wrap_mode", "nodownload");
    list.accept("cmake_prefix_path", List.of(setup.work().dependencies()));
    list.accept(
        "pkg_config_path",
        FileTrees.folders(
            setup.environment().getOrDefault("PKG_CONFIG_PATH", ""), File.pathSeparator));
    List<String> link =
        Stream.concat(setup.linkFlags().stream(), setup.libraries().stream()).toList();
    for (String name : setup.cxx() == null ? List.of("c") : List.of("c", "cpp")) {
      list.accept(
          name + "_args",
          withArgs(
              name + "_args",
              setup.compileFlags(
                  name.equals("c") ? setup.c() : Objects.requireNonNull(setup.cxx()))));
      list.accept(name + "_link_args", withArgs(name + "_link_args", link));
    }
    if (setup.allowsUndefined()
        || setup.variant().grade().components().stream()
            .anyMatch(component -> component.endsWith("san"))) {
      // clang leaves a sanitizer's runtime to the program.
      text.append("b_lundef = false\n");
    }
    if (setup.machine().isCross()) {
      Arch arch = setup.variant().arch();
      text.append("[host_machine]\n");
      value.accept("system", arch.os() == Os.MACOS ? "darwin" : arch.os().toString());
      value.accept("cpu_family", CPU_FAMILIES.getOrDefault(arch.cpu(), arch.cpu()));
      value.accept("cpu", arch.cpu());
      value.accept("endian", BIG_ENDIAN.contains(arch.cpu()) ? "big" : "little");
    }
    return text.toString();
  }

  /** A machine file has no escapes, so flags that need them go into a response file. */
  private List<String> words(String name, List<String> flags) {
    return flags.stream().anyMatch(flag -> flag.matches("(?s).*['\\\\\n].*"))
        ? Words.GNU.split(name, setup.flagText(name, flags))
        : flags;
  }

  private static String quote(Object item) {
    String text = item instanceof Path path ? FileTrees.slashed(path) : item.toString();
    if (text.contains("\n") || text.contains("'''") || text.endsWith("'")) {
      throw LinkstageException.of(
          "external: Meson's machine file cannot hold %s. Leave out its line break or its quotation marks.",
          Text.quote(text));
    }
    return text.contains("'") ? "'''" + text + "'''" : "'" + text + "'";
  }

  @Override
  public void compile(String name) {
    List<String> targets = setup.control().targets();
    // Only Meson knows a target by its name; Ninja knows its files.
    List<?> tool = targets.isEmpty() ? List.of(ninja) : List.of(meson, "compile");
    steps.runBuild(
        "build", build, scripts.recordingAlone(), ninja, jobs -> List.of(tool, jobs, targets));
  }

  @Override
  public void install(String name) {
    steps.install(MAIN, build, Map.of(), List.of(meson, "install", "--no-rebuild", installTags()));
  }

  /** Meson itself takes any name for a tag, and then installs nothing. */
  private List<String> installTags() {
    List<String> tags = setup.control().installTargets();
    if (tags.isEmpty()) {
      return List.of();
    }
    Json plan = Json.read(build.resolve("meson-info/intro-install_plan.json"));
    Set<String> known = new TreeSet<>();
    for (String section : plan.names()) {
      Json files = plan.object(section);
      files.names().stream()
          .flatMap(file -> Stream.ofNullable(files.object(file).optionalString("tag")))
          .forEach(known::add);
    }
    for (String tag : tags) {
      if (!known.contains(tag)) {
        throw Nearest.unknown("external/installTargets", "install tag", tag, known);
      }
    }
    return List.of("--tags", String.join(",", tags));
  }

  @Override
  public boolean tracksIncludes() {
    return true;
  }

  @Override
  public boolean resumesAfterFailure() {
    return true;
  }

  @Override
  public Set<Path> filesRead() {
    return FilesRead.fromNinja(ninja, build);
  }

  @Override
  public List<CompileCommand> compileCommands() {
    return usesScripts() ? scripts.recorded() : CompileCommand.read(build, setup.launcher());
  }

  @Override
  public List<String> tests() {
    return new MesonTests(meson, build, steps).list();
  }

  @Override
  public List<ProjectTest> test(@Nullable Predicate<String> chosen, Duration limit) {
    return new MesonTests(meson, build, steps).run(chosen, limit);
  }
}
