package dev.linkstage.bindings.read;

import dev.linkstage.binary.Dwarf;
import dev.linkstage.binary.Dwarf.Entry;
import dev.linkstage.bindings.api.BindingSpec;
import dev.linkstage.bindings.api.CDeclaration;
import dev.linkstage.bindings.api.CDeclaration.Doc;
import dev.linkstage.bindings.api.PlatformApi;
import dev.linkstage.bindings.read.Expansion.Macro;
import dev.linkstage.bindings.read.Expansion.Token;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Subprocess;
import dev.linkstage.support.Text;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Learns what a binding's headers declare, in three compiles. The first gives the types and the
 * enumerators. The second gives the type of each identifier and macro that is an expression. The
 * third gives the values of the constants, and measures the structs.
 */
final class HeaderReader {
  private static final String HAS_ARGUMENTS =
      "it is a macro with arguments, which have no types. Call it from an inline function in a header of your own, and bind that";
  private static final String CONTROL = "linkstage_unused";

  private final BindingSpec binding;
  private final String platform;
  private final Expansion expansion;
  private final ProbeTools tools;
  private final Macros macros;
  private final Set<String> typedefs = new HashSet<>();
  private final HeaderText text;

  /** The names that may be expressions, and whether the library's own headers have each. */
  private final Map<String, Boolean> candidates = new LinkedHashMap<>();

  /** The index among the tokens of each identifier's declaration. */
  private final Map<String, Integer> places = new HashMap<>();

  private final Set<String> enumerators = new HashSet<>();
  private final List<List<String>> enums = new ArrayList<>();
  private final Set<String> names = new LinkedHashSet<>();
  private final Map<String, String> leftOut = new LinkedHashMap<>();

  HeaderReader(
      BindingSpec binding, String platform, Expansion expansion, ProbeTools tools, Inputs inputs) {
    this.binding = binding;
    this.platform = platform;
    this.expansion = expansion;
    this.tools = tools;
    macros = new Macros(expansion.macros());
    text = new HeaderText(expansion, inputs, typedefs::contains);
  }

  PlatformApi read() {
    checkCallingConventions();
    List<Entry> first = compileHeaders();
    first.stream()
        .filter(entry -> entry.tag() == DebugTypes.TYPEDEF)
        .forEach(entry -> typedefs.add(entry.name()));
    findIdentifiers();
    findEnumerators(first);
    Set<String> identifiers = Set.copyOf(candidates.keySet());
    expansion
        .macros()
        .forEach(
            (name, macro) ->
                candidates.merge(
                    name, expansion.ownFiles().contains(macro.file()), Boolean::logicalOr));

    Trials typing = trials();
    Map<String, Integer> questions = askTypes(typing, identifiers);
    typing.run(ProbeTools.ALL_TYPES);
    List<Entry> entries = withNested(Dwarf.read(tools.object()));
    TypeReader types = new TypeReader(binding, expansion, text, entries);
    declareTypes(entries, types);

    Trials measuring = trials();
    ValueReader values = new ValueReader(binding, types, text, measuring, leftOut);
    Map<String, Entry> answers = typeAnswers(entries);
    questions.forEach(
        (name, question) ->
            typed(name, typing.refusal(question), answers.get(Trials.FUNCTION + question))
                .ifPresent(values::ask));
    StructReader structs = new StructReader(measuring, types.finish(), leftOut);
    structs.ask();
    measuring.run(List.of());

    Map<String, CDeclaration> measured = structs.answers();
    PlatformApi api =
        new PlatformApi(
            platform, values.answers(), measured, leftOut, names, shadowed(measured), List.of());
    if (!binding.isWhole()) {
      Limits.apply(api);
    }
    return api;
  }

  /** The enumerators of each enum of the library's own headers, once they have been read. */
  List<List<String>> enums() {
    return enums;
  }

  private Trials trials() {
    return new Trials(tools, binding.directives(), expansion.macros().keySet());
  }

  /** gcc leaves calling conventions out of its DWARF. */
  private void checkCallingConventions() {
    String other = platform.startsWith("windows") ? "sysv_abi" : "ms_abi";
    if (tools.isGcc()
        && expansion.tokens().stream()
            .anyMatch(
                token -> token.text().equals(other) || token.text().equals("__" + other + "__"))) {
      throw LinkstageException.of(
          "%s: the headers use the attribute %s, and gcc does not tell which functions have it. Build with clang or zig.",
          binding.where(), other);
    }
    for (String flag : tools.flags()) {
      if (flag.matches("-mabi=(ms|sysv|ilp32)|-m32|-mx32|-fpcc-struct-return|-mbig-endian")) {
        throw LinkstageException.of(
            "%s: the flag %s changes how functions are called, and a JVM knows only the platform's way. Remove the flag.",
            binding.where(), flag);
      }
    }
  }

  private List<Entry> compileHeaders() {
    Subprocess.Result result =
        tools.compile(
            binding.directives() + "typedef int " + CONTROL + ";\n", ProbeTools.ALL_TYPES);
    if (!result.succeeded()) {
      throw notC(binding, platform, tools, result.output());
    }
    List<Entry> entries = withNested(Dwarf.read(tools.object()));
    if (entries.stream().noneMatch(entry -> entry.name().equals(CONTROL))) {
      throw LinkstageException.of(
          "%s: the compiler for %s does not describe unused types in DWARF. Use gcc, clang 12 or later, or zig.",
          binding.where(), platform);
    }
    return entries;
  }

  static LinkstageException notC(
      BindingSpec binding, String platform, ProbeTools tools, String output) {
    return tools.compilesAsCxx(binding.directives())
        ? LinkstageException.of(
            "%s/headers: %s is C++, and Java can call only C. Write extern \"C\" functions in src/main/cpp, declare them in a C header, and bind that header.",
            binding.where(), Text.list(binding.headers()))
        : LinkstageException.of(
            "%s/headers: %s does not compile as C for %s. Name each header as in #include, after those that it needs, and depend on its library. A C++ header needs an extern \"C\" wrapper.\n%s",
            binding.where(), Text.list(binding.headers()), platform, output.strip());
  }

  /** In C, a type that is declared inside a struct belongs to the file. */
  private static List<Entry> withNested(List<Entry> entries) {
    List<Entry> all = new ArrayList<>();
    for (Entry entry : entries) {
      all.add(entry);
      if (DebugTypes.isComposite(entry)) {
        all.addAll(withNested(entry.children()));
      }
    }
    return all;
  }

  /**
   * An identifier in parentheses may be the name of a parameter or an attribute, so it counts only
   * if no other header declares it.
   */
  private void findIdentifiers() {
    List<Token> tokens = expansion.tokens();
    Set<String> foreign = new HashSet<>();
    Set<String> certain = new HashSet<>();
    for (int i = 0; i < tokens.size(); i++) {
      Token token = tokens.get(i);
      String name = token.text();
      if (token.braces() != 0 || !token.isIdentifier() || typedefs.contains(name)) {
        continue;
      }
      boolean own = expansion.ownFiles().contains(token.file());
      boolean isTag = i > 0 && Set.of("struct", "union", "enum").contains(tokens.get(i - 1).text());
      if (isTag || (token.parentheses() > 0 && followsType(tokens, i))) {
        continue;
      }
      if (token.parentheses() == 0
          && (own ? certain : foreign).add(name)
          && (own || !certain.contains(name))) {
        places.put(name, i);
      } else if (own) {
        places.putIfAbsent(name, i);
      }
      candidates.merge(name, own, Boolean::logicalOr);
    }
    foreign.stream()
        .filter(name -> !certain.contains(name))
        .forEach(name -> candidates.put(name, false));
  }

  /** In parentheses, only the name of a parameter comes after a type. */
  private boolean followsType(List<Token> tokens, int index) {
    int at = index - 1;
    while (at > 0 && tokens.get(at).text().matches("\\*|const|_*restrict_*")) {
      at--;
    }
    String before = tokens.get(Math.max(0, at)).text();
    return typedefs.contains(before)
        || before.matches("void|char|short|int|long|unsigned|float|double")
        || (at > 0 && tokens.get(at - 1).text().matches("struct|union|enum"));
  }

  private void findEnumerators(List<Entry> entries) {
    for (Entry type : entries) {
      if (type.tag() == DebugTypes.ENUM) {
        boolean own = expansion.ownFiles().contains(expansion.resolve(type.file()));
        if (own) {
          enums.add(type.children().stream().map(Entry::name).toList());
        }
        for (Entry enumerator : type.children()) {
          String name = enumerator.name();
          enumerators.add(name);
          candidates.put(name, own);
          places.put(name, own ? text.find(name, expansion.resolve(type.file()), type.line()) : -1);
        }
      }
    }
  }

  private Map<String, Integer> askTypes(Trials trials, Set<String> identifiers) {
    Map<String, Integer> questions = new LinkedHashMap<>();
    candidates.forEach(
        (name, own) -> {
          if (!binding.selects(name, own)) {
            if (own || binding.includes().contains(name)) {
              names.add(name);
            }
            return;
          }
          Optional<String> reason =
              !Limits.isPlainName(name)
                  ? Optional.of(Limits.BAD_NAME)
                  : macros.replaces(name)
                      ? macros.whyNoValue(name)
                      : Optional.of(HAS_ARGUMENTS).filter(unused -> !identifiers.contains(name));
          if (reason.isPresent()) {
            leaveOut(name, reason.get());
            return;
          }
          // The builtin takes one argument, and so refuses a macro for a list.
          questions.put(
              name,
              trials.ask(
                  "static __typeof__((%s)) *linkstage_answer; %s return &linkstage_answer;"
                      .formatted(
                          name,
                          macros.identifier(name).isPresent()
                              ? ""
                              : "(void) __builtin_constant_p(" + name + ");")));
        });
    return questions;
  }

  /** The pointer to the answer in each probe, by the probe's name. */
  static Map<String, Entry> typeAnswers(List<Entry> entries) {
    Map<String, Entry> answers = new HashMap<>();
    for (Entry function : entries) {
      if (function.tag() == DebugTypes.SUBPROGRAM) {
        function.children().stream()
            .filter(child -> child.tag() == DebugTypes.VARIABLE && child.type() != null)
            .forEach(child -> answers.put(function.name(), Objects.requireNonNull(child.type())));
      }
    }
    return answers;
  }

  private Optional<ValueReader.Typed> typed(
      String name, @Nullable String refusal, @Nullable Entry pointer) {
    Macro macro = expansion.macros().get(name);
    if (refusal != null) {
      if (macro != null) {
        leaveOut(
            name,
            macro.takesArguments() ? HAS_ARGUMENTS : "it is a macro that is not an expression");
      } else if (refusal.matches(".*(unavailable|overloaded|poisoned).*")) {
        leaveOut(name, "the compiler refuses its use");
      }
      // Any other identifier is a keyword, or the name of a parameter or an attribute.
      return Optional.empty();
    }
    if (pointer == null || pointer.tag() != DebugTypes.POINTER) {
      throw LinkstageException.of(
          "%s: the compiler for %s gave no type for %s. Add it to <excludes>.",
          binding.where(), platform, name);
    }
    names.add(name);
    Optional<String> identifier = macros.identifier(name);
    int token = identifier.map(places::get).orElse(-1);
    boolean isMacro = macro != null && !macro.takesArguments() && !macro.body().equals(name);
    Doc doc =
        macro != null && isMacro
            ? new Doc(
                "#define "
                    + name
                    + " "
                    + new String(
                        macro.body().getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8),
                text.comment(macro.file(), macro.line()))
            : new Doc(name, text.comment(token));
    // A keyword such as true is an expression too, but nothing declares it.
    String symbol =
        identifier.filter(places::containsKey).filter(id -> !enumerators.contains(id)).orElse(null);
    return Optional.of(new ValueReader.Typed(name, pointer.type(), symbol, token, doc));
  }

  private void declareTypes(List<Entry> entries, TypeReader types) {
    for (Entry entry : entries) {
      String name = entry.name();
      if (!name.isEmpty()
          && (entry.tag() == DebugTypes.TYPEDEF || DebugTypes.isComposite(entry))
          && (types.isOwn(entry) || binding.includes().contains(name))) {
        names.add(name);
        if (binding.selects(name, true)) {
          types.declare(entry).ifPresent(reason -> leftOut.put(name, reason));
        }
      }
    }
  }

  private Set<String> shadowed(Map<String, CDeclaration> types) {
    Set<String> shadowed = new LinkedHashSet<>();
    for (CDeclaration type : types.values()) {
      if (type instanceof CDeclaration.Struct struct) {
        Stream.of(struct.spelling().split("\\W+", -1))
            .filter(macros::replaces)
            .forEach(shadowed::add);
      }
    }
    return shadowed;
  }

  private void leaveOut(String name, String reason) {
    names.add(name);
    leftOut.put(name, reason);
  }
}
