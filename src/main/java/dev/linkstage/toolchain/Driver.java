package dev.linkstage.toolchain;

import dev.linkstage.model.Arch;
import dev.linkstage.model.Os;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Sha256;
import dev.linkstage.support.Subprocess;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A compiler driver with its fixed arguments, and the cached results of probing it. */
final class Driver {
  static final String CL_MODE = "--driver-mode=cl";

  /** Linux makes this file anew at each start, and the processor cannot change in between. */
  private static final Path BOOT = Path.of("/proc/sys/kernel/random/boot_id");

  private static final List<String> TOOL_VARIABLES =
      List.of(
          "GCC_EXEC_PREFIX",
          "COMPILER_PATH",
          "CCC_OVERRIDE_OPTIONS",
          "DEVELOPER_DIR",
          "SDKROOT",
          "MACOSX_DEPLOYMENT_TARGET",
          "IPHONEOS_DEPLOYMENT_TARGET");
  private static final List<String> COMPILE_VARIABLES =
      List.of(
          "CPATH",
          "C_INCLUDE_PATH",
          "CPLUS_INCLUDE_PATH",
          "SOURCE_DATE_EPOCH",
          "GCC_COMPARE_DEBUG",
          "INCLUDE",
          "EXTERNAL_INCLUDE",
          "CL",
          "_CL_",
          "ML");
  private static final List<String> LINK_VARIABLES =
      List.of(
          "LIBRARY_PATH",
          "LD_RUN_PATH",
          "GNUTARGET",
          "LDEMULATION",
          "SOURCE_DATE_EPOCH",
          "LIB",
          "LINK",
          "_LINK_");

  private final Machine machine;
  private final String where;
  private final List<String> words;
  private final Banner banner;
  private final Optional<String> zig;
  private final String identity;
  private final String key;
  private final Map<String, String> answers = new ConcurrentHashMap<>();
  private final Map<String, Optional<Path>> tools = new ConcurrentHashMap<>();
  private final Lazy<String> compileIdentity = new Lazy<>(this::identifyCompiler);
  private final Lazy<Optional<Path>> wrapper = new Lazy<>(this::findWrapper);
  private final Lazy<String> configuration = new Lazy<>(this::identifyConfiguration);

  /**
   * Probes the compiler, unless the result is cached.
   *
   * @param where the parameter that selected the compiler, for error messages
   * @param words the driver's absolute path, then its arguments
   */
  Driver(Machine machine, String where, List<String> words) {
    this.machine = machine;
    this.where = where;
    this.words = List.copyOf(words);
    // An argument may be the real compiler, as in "env X=1 gcc" or "xcrun clang".
    String commandIdentity =
        identify(
            machine,
            words.stream().filter(word -> !word.startsWith("-") && !word.startsWith("$")).toList());
    Wrappers wrappers = Wrappers.of(machine.inputs(), Path.of(words.get(0)));
    String question =
        String.join("\n", words)
            + wrappers.filesIn(machine.inputs(), machine.base())
            + commandIdentity
            + machine.variables(TOOL_VARIABLES)
            + machine.variables(List.of("PATH", "LIBRARY_PATH"));
    String name = Machine.commandName(Path.of(words.get(0)));
    boolean clSyntax = name.equals("cl") || name.contains("clang-cl") || words.contains(CL_MODE);
    String answer =
        machine.remember(
            "probe of " + words.get(0),
            question,
            recorded -> {
              Runnable trackFiles = wrappers.watchFiles(recorded.inputs(), machine.base());
              String output = readBanner(recorded, where, words, name, clSyntax);
              trackFiles.run();
              String text = Banner.essence(output);
              // The cached result must also depend on the programs that the driver runs.
              List<String> programs = Banner.parse(text, clSyntax).orElseThrow().programs();
              String added = wrappers.words().isEmpty() ? "" : Banner.settings(output);
              return Sha256.of(identify(recorded, programs) + added) + "\n" + text;
            });
    this.banner = Banner.parse(answer, clSyntax).orElseThrow();
    this.identity = Sha256.of(commandIdentity + answer + machine.variables(TOOL_VARIABLES));
    this.key = question + identity;
    this.zig =
        Stream.concat(Stream.of(words.get(0)), banner.programs().stream())
            .filter(Zig::isProgram)
            .findFirst();
  }

  List<String> words() {
    return words;
  }

  Path program() {
    return Path.of(words.get(0));
  }

  /** A program that stands between a command and the real driver, assembler or linker. */
  Optional<Path> wrapper() {
    return wrapper.get();
  }

  private Optional<Path> findWrapper() {
    Inputs inputs = machine.inputs();
    Path real = inputs.realPath(program());
    // cl names no program, and Apple's stubs choose one by variables that the identity has.
    boolean direct =
        banner.programs().isEmpty()
            || CompilerLauncher.isLauncher(real)
            || (TargetRunner.HOST_OS == Os.MACOS
                && real.getParent() != null
                && real.getParent().endsWith("usr/bin")
                && !real.endsWith("env"))
            || banner.programs().stream()
                .flatMap(name -> FileTrees.parse(name).stream())
                .flatMap(
                    path ->
                        path.getParent() == null
                            ? inputs.which(path.toString()).stream()
                            : Stream.of(path))
                .anyMatch(path -> inputs.realPath(path).equals(real));
    if (!direct) {
      return Optional.of(program());
    }
    Stream<Path> others =
        isZig() || family().isMsvc()
            ? Stream.empty()
            : Stream.of("as", "ld").flatMap(name -> tool(name).stream());
    return Stream.concat(Wrappers.of(inputs, program()).programs().stream(), others)
        .filter(program -> Wrappers.isScript(inputs, program))
        .findFirst();
  }

  /** Whether zig is behind this command, directly or through a wrapper. */
  boolean isZig() {
    return zig().isPresent();
  }

  Optional<String> zig() {
    return zig;
  }

  /** The compiler's name and version, such as {@code gcc 12}. */
  String release() {
    return zig.map(
            program ->
                "zig "
                    + machine.remember(
                        "probe of " + program,
                        identity + " version",
                        recorded -> recorded.probe(List.of(program, "version")).output().strip()))
        .orElse(family().dialect() + " " + version());
  }

  /** A command's own variables, over those that the driver needs. */
  Map<String, String> environment(Map<String, String> own) {
    return machine.environment(own);
  }

  /** The words before each header that {@code /showIncludes} lists. */
  String includePrefix() {
    return family() == Family.CL
        ? answers.computeIfAbsent(
            "include prefix", unused -> IncludePrefix.probe(machine, words, identity))
        : IncludePrefix.ENGLISH;
  }

  Family family() {
    return banner.family();
  }

  int version() {
    return banner.version();
  }

  Arch arch() {
    return Arch.parse(where + ": the target of " + program(), banner.triple());
  }

  /** A fingerprint of the driver, compiler proper, assembler and their environment variables. */
  String compileIdentity() {
    return compileIdentity.get();
  }

  /** A fingerprint of what these flags, such as {@code -march=native}, select on this machine. */
  String processor(List<String> flags) {
    if (flags.isEmpty()) {
      return "";
    }
    List<String> command = new ArrayList<>(words);
    command.addAll(flags);
    command.addAll(List.of("-v", "-E", "-dM", "-x", "c", "-"));
    return machine.remember(
        "probe of " + program(),
        key + flags,
        recorded -> {
          Subprocess.Result result = recorded.probe(command);
          recorded.inputs().dependOn(BOOT);
          if (!result.succeeded() || !recorded.inputs().isFile(BOOT)) {
            recorded.inputs().markUncacheable();
          }
          return Sha256.of(Banner.settings(result.output()));
        });
  }

  /** A fingerprint of the driver, the linker and their environment variables. */
  String linkIdentity(Optional<Path> linker) {
    return identity
        + configuration.get()
        + linker.map(machine::identity).orElse("")
        + machine.variables(LINK_VARIABLES);
  }

  /** Finds a tool such as {@code ld} or {@code ar} where the driver would. */
  Optional<Path> tool(String name) {
    return tools.computeIfAbsent(name, this::findTool);
  }

  private Optional<Path> findTool(String name) {
    if (family() == Family.CL || isZig()) {
      return beside(name).or(() -> machine.inputs().which(name));
    }
    String answer =
        ask((family() == Family.CLANG_CL ? "-clang:" : "") + "-print-prog-name=" + name).strip();
    return paths(answer)
        .filter(path -> path.getParent() != null)
        .map(machine.base()::resolve)
        .findFirst()
        .flatMap(machine.inputs()::executable)
        .or(() -> beside(name))
        .or(() -> machine.inputs().which(name));
  }

  /** Finds a tool next to the driver, preferring {@code TRIPLE-NAME} and {@code NAME-VERSION}. */
  private Optional<Path> beside(String name) {
    return Stream.of(banner.triple() + "-" + name, name + "-" + version(), name)
        .flatMap(
            candidate -> machine.inputs().executable(program().resolveSibling(candidate)).stream())
        .findFirst();
  }

  /** Finds a file in the driver's program folders, usually gcc's {@code libexec}. */
  Optional<Path> plugin(String name) {
    return searchDirs("programs").stream()
        .map(folder -> folder.resolve(name))
        .filter(machine.inputs()::isFile)
        .map(machine.inputs()::realPath)
        .findFirst();
  }

  /** Finds one of the compiler's own libraries. The driver repeats a name that it does not find. */
  Optional<Path> library(String name) {
    return FileTrees.parse(ask("-print-file-name=" + name).strip())
        .filter(file -> file.isAbsolute() && machine.inputs().isFile(file))
        .map(machine.inputs()::realPath);
  }

  /** The library folders that the driver passes to the linker. */
  List<Path> libraryDirs() {
    if (isZig()) {
      return IncludeFlags.resolve(IncludeFlags.operands(words, List.of("-L")), machine.base());
    }
    return searchDirs("libraries").stream()
        .filter(machine.inputs()::isDirectory)
        .map(machine.inputs()::realPath)
        .distinct()
        .toList();
  }

  /** Like {@link #libraryDirs}, with those that do not exist yet and those that a wrapper adds. */
  List<Path> possibleLibraryDirs() {
    List<Path> folders = new ArrayList<>(searchDirs("libraries"));
    String passed =
        remember(
            "library options",
            List.of("-###", "-x", "c", "-"),
            commands ->
                Pattern.compile(" \"-L([^\"]++)\"| -L(\\S++)")
                    .matcher(commands)
                    .results()
                    .map(option -> option.group(option.group(1) == null ? 2 : 1))
                    .collect(Collectors.joining("\n")));
    FileTrees.folders(passed, "\n").forEach(folder -> folders.add(machine.base().resolve(folder)));
    return folders;
  }

  /** The sysroot that the driver passes to GNU ld, whether built in or given as an argument. */
  Optional<Path> sysroot() {
    if (isZig()) {
      return Optional.empty();
    }
    Pattern option = Pattern.compile(" \"--sysroot=((?:[^\"\\\\]|\\\\.)*+)\"");
    String answer =
        remember(
            "sysroot",
            List.of("-###", "-x", "c", "-"),
            commands ->
                "="
                    + option
                        .matcher(commands)
                        .results()
                        .map(found -> found.group(1).replaceAll("\\\\(.)", "$1"))
                        .reduce("", (first, last) -> last));
    return FileTrees.parse(answer.replaceFirst("^=", ""))
        .map(machine.base()::resolve)
        .map(machine.inputs()::realPath);
  }

  private List<Path> searchDirs(String kind) {
    return ask("-print-search-dirs")
        .lines()
        .filter(line -> line.startsWith(kind + ": ="))
        .flatMap(
            line ->
                FileTrees.folders(line.substring(line.indexOf('=') + 1), File.pathSeparator)
                    .stream())
        .map(machine.base()::resolve)
        .toList();
  }

  private String ask(String argument) {
    return remember(argument, List.of(argument), output -> output);
  }

  /**
   * Whether the driver's output for these arguments contains the text. {@code subject} is the
   * fingerprint of the tool being probed, for the cache key.
   */
  boolean mentions(String subject, List<String> arguments, String text) {
    return Boolean.parseBoolean(
        remember(
            subject + arguments + text,
            arguments,
            output -> String.valueOf(output.contains(text))));
  }

  /**
   * Runs a cached probe. A failure returns an empty string and is retried in the next build, in
   * case the probe was interrupted.
   */
  private String remember(String question, List<String> arguments, UnaryOperator<String> digest) {
    return answers.computeIfAbsent(
        question,
        unused ->
            machine.remember(
                "probe of " + program(),
                key + question,
                recorded -> {
                  Subprocess.Result result =
                      recorded.probe(Stream.concat(words.stream(), arguments.stream()).toList());
                  if (!result.succeeded()) {
                    recorded.inputs().markUncacheable();
                    return "";
                  }
                  return digest.apply(result.output());
                }));
  }

  private String identifyCompiler() {
    Stream<Path> parts =
        switch (family()) {
          case GCC -> tool("as").stream();
          case CL -> Stream.of("c1.dll", "c1xx.dll", "c2.dll").map(program()::resolveSibling);
          case CLANG, CLANG_CL -> Stream.empty();
        };
    return Sha256.of(
        identity
            + configuration.get()
            + parts.map(machine::identity).toList()
            + machine.variables(COMPILE_VARIABLES));
  }

  /** The files of options that a driver reads unasked: gcc's specs, and clang's beside it. */
  private String identifyConfiguration() {
    Stream<Path> files = Stream.empty();
    if (family() == Family.GCC) {
      files = searchDirs("libraries").stream().map(folder -> folder.resolve("specs"));
    } else if (family() != Family.CL && !isZig()) {
      Path real = machine.inputs().realPath(program());
      files =
          Stream.concat(
                  Stream.of("clang", "clang++", "clang-cl", FileTrees.name(program()))
                      .flatMap(name -> Stream.of(name, banner.triple() + "-" + name)),
                  Stream.of(banner.triple()))
              .map(name -> real.resolveSibling(name + ".cfg"));
    }
    return files
        .filter(machine.inputs()::isFile)
        .map(machine::identity)
        .collect(Collectors.joining(" "));
  }

  /** Parses only the last line, because warnings about the fixed arguments may come first. */
  private static Stream<Path> paths(String answer) {
    return FileTrees.parse(answer.substring(answer.lastIndexOf('\n') + 1)).stream();
  }

  private static String identify(Machine machine, List<String> programs) {
    return programs.stream()
        .flatMap(name -> FileTrees.parse(name).stream())
        .flatMap(
            path ->
                (path.getNameCount() == 1 && !path.isAbsolute()
                        ? machine.inputs().which(path.toString())
                        : machine.inputs().executable(machine.base().resolve(path)))
                    .stream())
        .map(machine::identity)
        .collect(Collectors.joining("\n"));
  }

  private static String readBanner(
      Machine machine, String where, List<String> words, String name, boolean clSyntax) {
    List<String> command = new ArrayList<>(words);
    if (name.equals("cl")) {
      // Run cl with no arguments: a configured /nologo would hide the banner.
      command.subList(1, command.size()).clear();
    } else {
      command.addAll(clSyntax ? List.of("--version") : List.of("-v", "-E", "-dM", "-x", "c", "-"));
    }
    Subprocess.Result result = machine.probe(command);
    if (result.succeeded() && Banner.parse(Banner.essence(result.output()), clSyntax).isPresent()) {
      return result.output();
    }
    List<String> errors = result.output().lines().filter(line -> line.contains("error")).toList();
    String details =
        (errors.isEmpty() ? result.output().lines() : errors.stream())
            .limit(10)
            .map(line -> "\n  " + line)
            .collect(Collectors.joining());
    throw LinkstageException.of(
        "%s: %s %s%s",
        where,
        Subprocess.pasteable(words),
        result.succeeded()
            ? "is not gcc, clang or cl. Name one of those, or a wrapper that passes its arguments on."
            : "does not work as a compiler. Correct its name or its arguments.",
        details);
  }
}
