package dev.linkstage.bindings.read;

import dev.linkstage.check.ProbeFlags;
import dev.linkstage.check.ToolOutput;
import dev.linkstage.model.Command;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Subprocess;
import dev.linkstage.toolchain.CompileRequest;
import dev.linkstage.toolchain.ExportList;
import dev.linkstage.toolchain.LinkRequest;
import dev.linkstage.toolchain.Toolchain;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.regex.Pattern;

/** Compiles and links probes with a variant's own flags, in one folder. */
final class ProbeTools {
  private static final Duration LIMIT = Duration.ofMinutes(30);

  /** Flags that would change or move the debug information. */
  private static final Pattern DEBUG =
      Pattern.compile(
          "-g(?!cc).*|-femit-struct-debug.*|-fdebug-types-section|-fdebug-compilation-dir=.*");

  static final List<String> ALL_TYPES =
      List.of("-g", "-gdwarf-4", "-fno-eliminate-unused-debug-types");

  private final Path base;
  private final Toolchain toolchain;
  private final Path folder;
  private final CompileRequest request;
  private final Command sample;
  private final List<String> compiler = new ArrayList<>();

  /**
   * @param base the folder in which the toolchain's commands run
   * @param compile the request for a source and its object
   */
  ProbeTools(
      Toolchain toolchain, Path base, Path folder, BiFunction<Path, Path, CompileRequest> compile) {
    this.toolchain = toolchain;
    this.base = base;
    this.folder = folder;
    request = compile.apply(folder.resolve("probe.c"), object());
    sample = toolchain.compile(request);
    ProbeFlags.forCompile(toolchain.compilerArguments(request)).stream()
        .filter(flag -> !DEBUG.matcher(flag).matches())
        .forEach(compiler::add);
    compiler.addAll(List.of("-w", "-g0", "-fdiagnostics-color=never"));
    // An error must be at the line of its probe, not at that of a macro.
    compiler.addAll(
        isGcc()
            ? List.of("-ftrack-macro-expansion=0", "-fno-diagnostics-show-caret")
            : List.of("-ferror-limit=0", "-fno-caret-diagnostics", "-fno-spell-checking"));
  }

  boolean isGcc() {
    return toolchain.compiler(request.language()).equals("gcc");
  }

  /** The flags of each compile, and what identifies the compiler. */
  List<Object> identity() {
    return List.of(compiler, sample.identity(), sample.environment());
  }

  List<String> flags() {
    return compiler;
  }

  Path object() {
    return folder.resolve("probe.o");
  }

  Path source() {
    return request.source();
  }

  Subprocess.Result compile(String text, List<String> flags) {
    FileTrees.write(source(), text);
    return compile(compiler, flags, source());
  }

  boolean compilesAsCxx(String text) {
    Path source = folder.resolve("probe.cpp");
    FileTrees.write(source, text);
    try {
      return compile(
              compiler.stream().filter(flag -> !flag.startsWith("-std=")).toList(),
              List.of(),
              source)
          .succeeded();
    } catch (LinkstageException e) {
      // There may be no C++ compiler.
      return false;
    }
  }

  private Subprocess.Result compile(List<String> command, List<String> flags, Path source) {
    FileTrees.delete(object());
    List<String> words = new ArrayList<>(command);
    words.addAll(flags);
    words.addAll(List.of("-c", toolchain.spell(source), "-o", toolchain.spell(object())));
    return run(
        words,
        sample.plusEnvironment(Map.of("ZIG_LOCAL_CACHE_DIR", folder.resolve("zig").toString())));
  }

  /** Makes a command that preprocesses keep the line markers, macros and includes. */
  static Command withDirectives(Command plain) {
    List<String> words = new ArrayList<>(plain.arguments());
    words.set(words.lastIndexOf("-P"), "-dD");
    words.add("-dI");
    return new Command(
        words, plain.environment(), plain.identity(), plain.responseFile(), plain.reads());
  }

  /** Writes the input of an {@link Expansion} in place of the object. */
  Subprocess.Result preprocess(String text, List<String> flags) {
    FileTrees.write(source(), text);
    Command command = withDirectives(toolchain.preprocess(request.plusFlags(flags)));
    return run(command.arguments(), command);
  }

  /** Links the object of the last compile. */
  Subprocess.Result link(LinkRequest link) {
    toolchain.exportList(link).ifPresent(ExportList::write);
    Command command = toolchain.link(link);
    command.supportFiles().forEach(FileTrees::write);
    return run(ProbeFlags.forLink(command.arguments()), command);
  }

  /** Throws unless the tool succeeds or refuses its input, since a crash is no answer. */
  private Subprocess.Result run(List<String> words, Command like) {
    Subprocess.Result result =
        Subprocess.run(
            words,
            base,
            like.plusEnvironment(Toolchain.LOCAL_AND_UNCACHED)
                .plusEnvironment(Map.of("LC_ALL", "C"))
                .environment(),
            LIMIT);
    if (ToolOutput.of(result).brokeDown()) {
      throw LinkstageException.of(
          "%s crashed or was killed (exit code %s). Build again once the cause is gone.\n%s",
          words.get(0), result.exitCode(), result.output());
    }
    return result;
  }
}
