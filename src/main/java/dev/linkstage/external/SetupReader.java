package dev.linkstage.external;

import dev.linkstage.external.installed.RunPathSlot;
import dev.linkstage.external.tool.BuildTool;
import dev.linkstage.external.tool.Control;
import dev.linkstage.external.tool.Setup;
import dev.linkstage.external.tool.StepSandbox;
import dev.linkstage.external.tool.WorkFolder;
import dev.linkstage.metadata.Words;
import dev.linkstage.model.Command;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Kind;
import dev.linkstage.model.Language;
import dev.linkstage.model.Library;
import dev.linkstage.model.Linkable;
import dev.linkstage.model.Os;
import dev.linkstage.model.Standards;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ExternalOptions;
import dev.linkstage.model.spec.ExternalSpec;
import dev.linkstage.model.spec.LinkSpec;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.model.spec.Settings;
import dev.linkstage.plan.PlanRequest;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.toolchain.ToolCommand;
import dev.linkstage.toolchain.Toolchain;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out what a tool is told about one variant.
 *
 * @param external the project with this variant's cases applied
 */
record SetupReader(
    PlanRequest request,
    Variant variant,
    ExternalSpec external,
    ProjectFolder project,
    WorkFolder work,
    ProjectDependencies dependencies,
    ProjectTools programs) {
  /** These would change the build, or show it libraries, without the pom saying so. */
  private static final List<String> CLEARED =
      List.of(
          "CFLAGS",
          "CXXFLAGS",
          "CPPFLAGS",
          "ASMFLAGS",
          "LDFLAGS",
          "LIBS",
          "MAKEFLAGS",
          "MFLAGS",
          "GNUMAKEFLAGS",
          "MAKEFILES",
          "MAKELEVEL",
          "DESTDIR",
          "CCACHE_DIRECT",
          "CCACHE_DEPEND",
          "CMAKE_PREFIX_PATH",
          "CMAKE_LIBRARY_PATH",
          "CMAKE_INCLUDE_PATH");

  /** These talk to a server, which a step in the sandbox cannot reach. */
  private static final Set<String> REMOTE_LAUNCHERS = Set.of("sccache", "distcc", "icecc", "pump");

  private static final Set<String> OWN_LIBRARY_FOLDERS =
      Set.of("/lib", "/usr/lib", "/lib64", "/usr/lib64");

  private ModuleSpec spec() {
    return request.spec();
  }

  Toolchain toolchain() {
    return request.toolchains().forVariant(variant);
  }

  RunPathSlot runPaths() {
    return new RunPathSlot(variant, dependencies.variants());
  }

  Setup read() {
    ModuleSpec spec = spec();
    // -static is for programs, and no shared library can be linked with it.
    List<String> ownFlags =
        spec.linking().linkFlags().stream()
            .filter(
                flag ->
                    !spec.linking().kinds().contains(Kind.SHARED)
                        || !LinkSpec.STATIC_PROGRAM.contains(flag))
            .toList();
    ToolCommand c = ToolCommand.of(toolchain(), Language.C, null, ownFlags);
    Map<String, Path> tools = new TreeMap<>();
    Stream.concat(
            Stream.of("ar", "ranlib", "nm", "strip"),
            variant.arch().os() == Os.WINDOWS ? Stream.of("windres") : Stream.empty())
        .forEach(
            name ->
                ToolCommand.binaryTool(toolchain(), name)
                    .ifPresent(program -> tools.put(name, program)));
    Optional<Command> run = toolchain().run(work.root(), List.of(), List.of());
    Setup.Machine machine =
        machine(
            run.map(command -> command.arguments().subList(0, command.arguments().size() - 1))
                .orElse(null));
    Map<String, String> environment = environment(machine);
    environment.putAll(c.environment());
    if (variant.arch().os() == Os.WINDOWS) {
      toolchain()
          .run(
              work.root(),
              List.of(),
              Stream.concat(
                      Stream.of(work.dependencies().resolve("bin"), work.build(BuildTool.MAIN)),
                      toolchain().runtimeFiles(Language.C).stream().map(FileTrees::parent))
                  .distinct()
                  .toList())
          .ifPresent(command -> environment.putAll(command.environment()));
    }
    Control control = control();
    environment.putAll(control.variables());
    return new Setup(
        variant,
        work,
        work.source().resolve(project.root().relativize(project.directory())),
        spec.linking().kinds(),
        control,
        compiling(Language.C),
        cxx(),
        tools,
        dependencies.searchFlags(),
        Stream.of(
                runPaths().linkFlags(),
                dependencies.linkFlags(),
                spec.sources().consumerNeeds().linkFlags(),
                c.linkFlags(),
                flagsIn("LDFLAGS"))
            .flatMap(List::stream)
            .toList(),
        dependencies.linkLine(),
        spec.linking().symbolsFromHost(),
        dropsLauncher() ? List.of() : request.toolchains().launcher(),
        machine,
        environment);
  }

  private Control control() {
    ExternalOptions options = external.options();
    Map<String, String> variables = new TreeMap<>(options.environment());
    variables.keySet().removeAll(ExternalOptions.FLAG_VARIABLES);
    variables.replaceAll((name, value) -> expand(value));
    return new Control(
        expand(options.args()),
        variables,
        options.targets().stream().distinct().toList(),
        options.installTargets().stream().distinct().toList(),
        external.commands().stream().map(step -> expand(step.args())).toList(),
        buildCompilers(),
        Objects.requireNonNullElse(external.runPrefix(), WorkFolder.PREFIX));
  }

  /** A cross build that names none must work where the build machine has no compiler. */
  private Map<String, List<String>> buildCompilers() {
    Map<String, List<String>> compilers = new TreeMap<>();
    Map.of("buildCc", Language.C, "buildCxx", Language.CXX)
        .forEach(
            (name, language) -> {
              if (external.words().stream().anyMatch(word -> word.contains("{" + name + "}"))) {
                Toolchain own =
                    request
                        .toolchains()
                        .forVariant(new Variant(Grade.RELEASE, request.toolchains().hostArch()));
                compilers.put(name, ToolCommand.of(own, language, null, List.of()).driver());
              }
            });
    return compilers;
  }

  private List<String> flagsIn(String variable) {
    return Words.GNU.split(
        "external/environment/" + variable,
        external.options().environment().getOrDefault(variable, ""));
  }

  private List<String> expand(List<String> args) {
    return args.stream().map(this::expand).toList();
  }

  /** Replaces a download's anchor, as in {@code -DZLIB_SOURCES=$zlib}, by its folder. */
  private String expand(String arg) {
    String path = ExternalSpec.anchoredPart(arg);
    return !request.anchors().isDownload(path)
        ? arg
        : arg.substring(0, arg.length() - path.length())
            + FileTrees.slashed(request.anchors().directory("external/args", path));
  }

  /**
   * The folders whose files the user may edit: the checkout's, and those of anchors in the args.
   */
  List<Path> ownFolders() {
    return Stream.concat(
            Stream.of(spec().baseDirectory(), request.toolchains().checkout(), project.root()),
            external.words().stream()
                .map(ExternalSpec::anchoredPart)
                .filter(request.anchors()::isDownload)
                .map(path -> request.anchors().directory("external/args", path)))
        .toList();
  }

  private boolean dropsLauncher() {
    return StepSandbox.isWanted(Inputs.MACHINE)
        && request.toolchains().launcher().stream()
            .limit(1)
            .anyMatch(program -> REMOTE_LAUNCHERS.contains(FileTrees.name(Path.of(program))));
  }

  /** Says which of the pom's settings this build cannot follow, though others may. */
  List<String> unusedSettings() {
    List<String> warnings = new ArrayList<>();
    if (dropsLauncher() && !spec().tools().launcher().equalsIgnoreCase("auto")) {
      warnings.add(
          "launcher: an external project has no network, so it is compiled without %s. Use ccache, or set LINKSTAGE_SANDBOX=off."
              .formatted(spec().tools().launcher()));
    }
    if (spec().linking().kinds().contains(Kind.SHARED)
        && spec().linking().linkFlags().stream().anyMatch(LinkSpec.STATIC_PROGRAM::contains)) {
      warnings.add(
          "linkFlags: the external project is linked without -static, because it builds a shared library. Set <kinds>static</kinds>.");
    }
    return warnings;
  }

  /** A project in C must build where the variant has no C++ compiler. */
  private Setup.@Nullable Compiling cxx() {
    try {
      toolchain().compiler(Language.CXX);
    } catch (LinkstageException e) {
      if (spec().tools().cxx() != null) {
        throw e;
      }
      return null;
    }
    return compiling(Language.CXX);
  }

  private Setup.Compiling compiling(Language language) {
    Settings settings = spec().settings();
    String standard = standard(language);
    ToolCommand command = ToolCommand.of(toolchain(), language, standard, List.of());
    List<String> gradeFlags =
        Stream.concat(command.flags().stream(), prefixMaps(command).stream()).toList();
    List<String> flags = new ArrayList<>(gradeFlags);
    Stream.concat(spec().sources().publicDefines().stream(), settings.defines().stream())
        .forEach(define -> flags.add("-D" + define));
    settings
        .includeDirs()
        .forEach(
            folder ->
                flags.add(
                    "-I" + FileTrees.slashed(request.anchors().directory("includeDirs", folder))));
    flags.addAll(dependencies.usage().flagsOnlyFor(language));
    flags.addAll(settings.flags());
    flags.addAll(language == Language.C ? settings.cFlags() : settings.cxxFlags());
    flags.addAll(flagsIn("CPPFLAGS"));
    flags.addAll(flagsIn(language == Language.C ? "CFLAGS" : "CXXFLAGS"));
    // The user's flags come last in both lists, so that one such as -O3 wins over the grade's.
    List<String> winning =
        Stream.concat(
                gradeFlags.stream(),
                flags.stream()
                    .skip(gradeFlags.size())
                    .filter(flag -> flag.matches("-[OgU].*|-std=.*|-fno-.*")))
            .toList();
    return new Setup.Compiling(
        command.driver(),
        command.family(),
        winning,
        flags,
        standard == null || !standard.matches("\\D*\\d\\d") ? null : standard.replaceAll("\\D", ""),
        command.identity());
  }

  /**
   * The pom's standard, or else one that a dependency's headers need and the compiler does not
   * default to.
   */
  private @Nullable String standard(Language language) {
    String named =
        language == Language.C ? spec().settings().cStandard() : spec().settings().cxxStandard();
    String least = spec().sources().consumerNeeds().standard(language);
    for (Linkable visible : dependencies.usage().visible()) {
      least =
          visible instanceof Library library
              ? Standards.later(least, library.consumerNeeds().standard(language))
              : least;
    }
    return named == null
            && least != null
            && Standards.isOlder(toolchain().defaultStandard(language), least)
        ? least
        : named;
  }

  /** Objects name the sources as Linkstage's own compiles would. Compilers apply the last match. */
  private List<String> prefixMaps(ToolCommand command) {
    if (command.family().equals("msvc") || variant.grade().has("cov")) {
      return List.of();
    }
    Path base = spec().baseDirectory();
    String sources =
        project.root().startsWith(base)
            ? FileTrees.relative(base, project.root())
            : "external/" + spec().name();
    List<String> maps =
        new ArrayList<>(
            spec().settings().includeDirs().isEmpty()
                ? List.of()
                : List.of(FileTrees.slashed(base) + "=."));
    work.spellings(work.root()).forEach(path -> maps.add(path + "=external"));
    work.spellings(work.source()).forEach(path -> maps.add(path + "=" + sources));
    // gcc passes only the second option to the assembler.
    return Stream.of("-ffile-prefix-map=", "-fdebug-prefix-map=")
        .flatMap(option -> maps.stream().map(option::concat))
        .toList();
  }

  private Setup.Machine machine(@Nullable List<String> runner) {
    Toolchain toolchain = toolchain();
    boolean cross =
        runner == null
            || !runner.isEmpty()
            || !variant.arch().equals(request.toolchains().hostArch());
    Path sysroot = toolchain.sysroot();
    List<Path> roots =
        sysroot != null
            ? List.of(sysroot)
            : !cross
                ? List.of()
                : Stream.concat(
                        targetFolders()
                            .map(FileTrees::parent)
                            .filter(
                                folder ->
                                    folder.getNameCount() > 1
                                        && !OWN_LIBRARY_FOLDERS.contains(folder.toString())),
                        Stream.of(work.dependencies()))
                    .distinct()
                    .toList();
    return new Setup.Machine(
        cross, runner, runner == null ? toolchain.whyNotRunnable() : "", sysroot, roots);
  }

  /** The linker's folders that hold the variant's libraries. */
  Stream<Path> libraryFolders() {
    return toolchain().sysroot() == null && variant.arch().equals(request.toolchains().hostArch())
        ? toolchain().libraryDirs().stream()
        : targetFolders();
  }

  /** The folders of the variant's pkg-config files; empty where pkg-config's own apply. */
  List<Path> packageFolders() {
    return toolchain().sysroot() == null && variant.arch().equals(request.toolchains().hostArch())
        ? List.of()
        : targetFolders().map(folder -> folder.resolve("pkgconfig")).toList();
  }

  private Stream<Path> targetFolders() {
    Path sysroot = toolchain().sysroot();
    Stream<Path> folders = toolchain().libraryDirs().stream();
    return sysroot == null
        ? folders.filter(folder -> !OWN_LIBRARY_FOLDERS.contains(folder.toString()))
        : Stream.concat(
            folders.filter(folder -> folder.startsWith(sysroot)),
            Stream.of("usr/lib", "usr/share").map(sysroot::resolve));
  }

  private Map<String, String> environment(Setup.Machine machine) {
    Map<String, String> environment = new TreeMap<>();
    CLEARED.forEach(name -> environment.put(name, ""));
    Path prefix = work.dependencies();
    environment.put("PKG_CONFIG_PATH", prefix.resolve("lib/pkgconfig").toString());
    environment.put("PKG_CONFIG_LIBDIR", work.packages().toString());
    // Unlike the option, this reaches a project's own sub-builds.
    environment.put("CMAKE_POLICY_VERSION_MINIMUM", "3.5");
    environment.put(
        "PATH",
        Stream.of(
                programs.folders(work).stream(),
                machine.isCross() ? Stream.empty() : Stream.of(prefix.resolve("bin")),
                Stream.ofNullable(Inputs.MACHINE.variable("PATH")))
            .flatMap(folders -> folders.map(Object::toString))
            .filter(folder -> !folder.isEmpty())
            .collect(Collectors.joining(File.pathSeparator)));
    // A project that asks git for its version must not find the module's repository.
    environment.put("GIT_CEILING_DIRECTORIES", work.real().toString());
    // pkg-config would put the sysroot before the dependencies' paths too.
    if (machine.sysroot() != null
        && dependencies.variants().size() == 1
        && dependencies.usage().includeDirs().isEmpty()) {
      environment.put("PKG_CONFIG_SYSROOT_DIR", machine.sysroot().toString());
    }
    return environment;
  }
}
