package dev.linkstage.bindings.read;

import dev.linkstage.binary.Dwarf;
import dev.linkstage.bindings.api.BindingSpec;
import dev.linkstage.bindings.api.HeaderModel;
import dev.linkstage.bindings.api.PlatformApi;
import dev.linkstage.bindings.read.Expansion.Token;
import dev.linkstage.model.Arch;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.Latin1;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Subprocess;
import dev.linkstage.toolchain.CompileRequest;
import dev.linkstage.toolchain.Toolchain;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/** Asks a compiler about all of a library's headers, outside the build of any module. */
public final class LibraryReader {
  /** An {@code assert} in an inline function would otherwise differ with its file and line. */
  private static final List<String> PLACELESS =
      List.of("-w", "-U__FILE__", "-D__FILE__=\"\"", "-U__LINE__", "-D__LINE__=0");

  /**
   * What C headers declare.
   *
   * @param activeLines for each of the library's files, the lines that gave a token or a macro
   */
  public record Reading(HeaderModel model, Map<Path, Set<Integer>> activeLines) {}

  /**
   * The DWARF of C++ headers.
   *
   * @param entries also has the classes that no code uses
   * @param pointers the type of a pointer to each name that is public and not overloaded
   */
  public record CxxReading(List<Dwarf.Entry> entries, Map<String, Dwarf.Entry> pointers) {}

  private final Arch arch;
  private final Path base;
  private final ProbeTools tools;
  private final Inputs inputs;

  /**
   * @param base the folder in which the toolchain's commands run
   * @param compile the request for a source in {@code folder} and its object
   */
  public LibraryReader(
      Arch arch,
      Toolchain toolchain,
      Path base,
      Path folder,
      BiFunction<Path, Path, CompileRequest> compile,
      Inputs inputs) {
    this.arch = arch;
    this.base = base;
    this.inputs = inputs;
    tools = new ProbeTools(toolchain, base, folder, compile);
  }

  /** Whether the compilers for an architecture write DWARF that Linkstage reads. */
  public static boolean supports(Arch arch) {
    return PlatformReader.hasKnownCpu(arch) && !arch.isMsvc();
  }

  /** The flags and the compiler, on which each answer depends. */
  public List<Object> identity() {
    return tools.identity();
  }

  /** The compiler's words if it refuses these headers in this order. */
  public Optional<String> refusal(List<String> headers) {
    Subprocess.Result result = tools.compile(spec(headers).directives(), List.of());
    return result.succeeded() ? Optional.empty() : Optional.of(result.output());
  }

  /** Every file that headers which compile lead to. */
  public List<Path> included(List<String> headers) {
    return expand(headers, Set.of()).included();
  }

  /** What C headers declare in the files that are the library's {@code own}. */
  public Reading read(List<String> headers, Set<Path> own) {
    Expansion expansion = expand(headers, own);
    HeaderReader reader =
        new HeaderReader(spec(headers), arch.os() + "-" + arch.cpu(), expansion, tools, inputs);
    PlatformApi api = reader.read();
    List<Token> tokens =
        expansion.tokens().stream()
            .filter(token -> expansion.ownFiles().contains(token.file()))
            .toList();
    Map<Path, Set<Integer>> active = new HashMap<>();
    own.forEach(file -> active.put(file, new HashSet<>()));
    tokens.forEach(token -> active.getOrDefault(token.file(), new HashSet<>()).add(token.line()));
    expansion
        .macros()
        .values()
        .forEach(macro -> active.getOrDefault(macro.file(), new HashSet<>()).add(macro.line()));
    return new Reading(
        new HeaderModel(
            api.values(),
            api.types(),
            reader.enums(),
            HeaderCode.macros(expansion),
            HeaderCode.definitions(expansion, api),
            tokens.stream()
                .filter(Token::isIdentifier)
                .map(Token::text)
                .collect(Collectors.toSet())),
        active);
  }

  /** What DWARF says of C++ headers, and of the functions and variables with these names. */
  public CxxReading readCxx(List<String> headers, Set<String> names) {
    List<String> flags = new ArrayList<>(ProbeTools.ALL_TYPES);
    flags.add(tools.isGcc() ? "-femit-class-debug-always" : "-fstandalone-debug");
    Trials trials = new Trials(tools, spec(headers).directives(), Set.of());
    Map<String, Integer> questions = new HashMap<>();
    for (String name : names) {
      questions.put(
          name,
          trials.ask(
              "static __typeof__(&::%s) linkstage_answer; return &linkstage_answer;"
                  .formatted(name)));
    }
    trials.run(flags);
    List<Dwarf.Entry> entries = Dwarf.read(tools.object());
    Map<String, Dwarf.Entry> answers = HeaderReader.typeAnswers(entries);
    Map<String, Dwarf.Entry> pointers = new HashMap<>();
    questions.forEach(
        (name, question) ->
            Optional.ofNullable(answers.get(Trials.FUNCTION + question))
                .ifPresent(pointer -> pointers.put(name, pointer)));
    return new CxxReading(entries, pointers);
  }

  private Expansion expand(List<String> headers, Set<Path> own) {
    require(tools.preprocess(spec(headers).directives(), PLACELESS));
    Expansion expansion =
        Expansion.parse(
            Latin1.of(Inputs.MACHINE.readAll(tools.object())), base, tools.source(), edges -> own);
    expansion.included().stream().filter(inputs::isFile).forEach(inputs::dependOn);
    return expansion;
  }

  private static void require(Subprocess.Result result) {
    if (!result.succeeded()) {
      throw LinkstageException.of(
          "The compiler refuses the library's headers. Mend what it names.\n%s",
          result.output().strip());
    }
  }

  private static BindingSpec spec(List<String> headers) {
    return BindingSpec.whole("the library's interface", headers);
  }
}
