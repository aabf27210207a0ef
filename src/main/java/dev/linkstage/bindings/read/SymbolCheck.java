package dev.linkstage.bindings.read;

import dev.linkstage.binary.LinkSymbols;
import dev.linkstage.binary.SharedObject;
import dev.linkstage.bindings.api.BindingSpec;
import dev.linkstage.bindings.api.CDeclaration;
import dev.linkstage.bindings.api.Glue;
import dev.linkstage.bindings.api.PlatformApi;
import dev.linkstage.model.Arch;
import dev.linkstage.model.Os;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Subprocess;
import dev.linkstage.support.Text;
import dev.linkstage.toolchain.LinkRequest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * Links a binding's glue, and removes what the headers declare and no library defines. The linker's
 * words only suggest what to remove: the last link must succeed.
 */
final class SymbolCheck {
  /** How GNU ld, then lld, mold and zig, and then Apple's linker name a missing symbol. */
  private static final Pattern UNDEFINED =
      Pattern.compile(
          "(?:undefined reference to [`']|undefined (?:hidden |protected )?symbol: (?:__declspec\\(dllimport\\) )?|(?m:^) +\"(?=\\S+\", referenced from))([\\w$.]+)");

  private final BindingSpec binding;
  private final PlatformApi declared;
  private final ProbeTools tools;
  private final LinkRequest link;
  private final Arch arch;
  private final Map<String, CDeclaration> values;
  private final Map<String, String> leftOut;
  private final List<String> inline = new ArrayList<>();

  SymbolCheck(
      BindingSpec binding, PlatformApi declared, ProbeTools tools, LinkRequest link, Arch arch) {
    this.link = link;
    this.binding = binding;
    this.declared = declared;
    this.tools = tools;
    this.arch = arch;
    values = new LinkedHashMap<>(declared.values());
    leftOut = new TreeMap<>(declared.leftOut());
  }

  /** {@code libraries} are the shared libraries that the link may use. */
  PlatformApi run(List<Path> libraries) {
    Set<String> lacking = new TreeSet<>();
    while (true) {
      LinkSymbols glue = compile(List.copyOf(values.values()));
      Subprocess.Result result = tools.link(link);
      if (result.succeeded()) {
        requireLibrary(glue, lacking);
        if (arch.os() == Os.WINDOWS && !binding.errno().isEmpty()) {
          libraries.forEach(this::requireSameErrno);
        }
        return api();
      }
      List<String> missing =
          undefined(result.output(), arch).stream().filter(glue::mayUse).toList();
      if (missing.isEmpty() || !remove(missing, lacking)) {
        throw LinkstageException.of(
            "%s: the library cannot be linked for %s. Add what it needs to <dependencies> or <links>.\n%s",
            binding.where(), arch, result.output().strip());
      }
    }
  }

  static Set<String> undefined(String output, Arch arch) {
    Set<String> names = new TreeSet<>();
    UNDEFINED
        .matcher(output)
        .results()
        .forEach(
            found ->
                names.add(
                    found.group(1).replaceFirst(arch.os() == Os.MACOS ? "^_" : "^__imp_", "")));
    return names;
  }

  /** Returns false if the headers use the symbols whatever is bound. */
  private boolean remove(List<String> missing, Set<String> lacking) {
    List<CDeclaration> direct =
        values.values().stream().filter(value -> missing.contains(symbol(value))).toList();
    List<String> untried =
        direct.stream()
            .filter(
                value -> value instanceof CDeclaration.Routine && !inline.contains(value.name()))
            .map(CDeclaration::name)
            .toList();
    if (!untried.isEmpty()) {
      // A function that is inline but not static gets a definition once it is declared extern.
      inline.addAll(untried);
      LinkSymbols glue = compile(direct);
      direct = direct.stream().filter(value -> glue.mayUse(symbol(value))).toList();
    }
    for (CDeclaration value : direct) {
      lacking.add(value.name());
      leaveOut(value, "no linked library defines it");
    }
    if (!direct.isEmpty() || !untried.isEmpty()) {
      return true;
    }
    LinkSymbols always = compile(List.of());
    if (missing.stream().anyMatch(always::mayUse)) {
      return false;
    }
    int before = values.size();
    removeUsers(List.copyOf(values.values()), missing);
    return values.size() < before;
  }

  /** Finds by halving the inline functions, and those with other symbols, that need these. */
  private void removeUsers(List<CDeclaration> some, List<String> missing) {
    List<String> used = missing.stream().filter(compile(some)::mayUse).toList();
    if (!used.isEmpty() && some.size() == 1) {
      leaveOut(some.get(0), "it needs " + Text.list(used) + ", which no linked library defines");
    } else if (!used.isEmpty()) {
      removeUsers(some.subList(0, some.size() / 2), used);
      removeUsers(some.subList(some.size() / 2, some.size()), used);
    }
  }

  private void leaveOut(CDeclaration value, String reason) {
    values.remove(value.name());
    inline.remove(value.name());
    leftOut.put(value.name(), reason);
  }

  /** Without this, a forgotten link would give a class with no functions. */
  private void requireLibrary(LinkSymbols glue, Set<String> lacking) {
    if (!lacking.isEmpty()
        && values.values().stream().map(SymbolCheck::symbol).noneMatch(glue::mayUse)) {
      throw LinkstageException.of(
          "%s: no library for %s defines any function of %s, such as %s. Add the library to <dependencies> or <links>.",
          binding.where(), arch, Text.list(binding.headers()), lacking.iterator().next());
    }
  }

  /** Each C runtime of Windows has an {@code errno} of its own, and the glue sees only one. */
  private void requireSameErrno(Path library) {
    SharedObject dll = SharedObject.read(library, Os.WINDOWS);
    String own = runtime(SharedObject.read(link.output(), Os.WINDOWS));
    for (CDeclaration value : values.values()) {
      if (value instanceof CDeclaration.Routine routine
          && routine.keepsErrno()
          && dll.exported().contains(routine.symbol())
          && !runtime(dll).equals(own)) {
        throw LinkstageException.of(
            "%s/errno: %s sets the errno of %s, and the compiler for %s reads that of %s. Build %s with this compiler, or use a compiler for its C runtime.",
            binding.where(), routine.name(), runtime(dll), arch, own, FileTrees.name(library));
      }
    }
  }

  private static String runtime(SharedObject dll) {
    return dll.needed().stream()
        .map(
            name -> name.toLowerCase(Locale.ROOT).replaceFirst("api-ms-win-crt-.*", "ucrtbase.dll"))
        .filter(name -> name.matches("(ucrtbase|msvcr).*"))
        .findFirst()
        .orElse("a C runtime of its own");
  }

  private static String symbol(CDeclaration value) {
    return value instanceof CDeclaration.Routine routine
        ? routine.symbol()
        : value instanceof CDeclaration.Variable variable ? variable.symbol() : "";
  }

  private LinkSymbols compile(List<CDeclaration> some) {
    Subprocess.Result result =
        tools.compile(Glue.text(binding, api(), "linkstage_table", Glue.slots(some)), List.of());
    if (!result.succeeded()) {
      throw LinkstageException.of(
          "%s: the C code that calls the library does not compile for %s. Add the declaration that the compiler names to <excludes>.\n%s",
          binding.where(), arch, result.output().strip());
    }
    return LinkSymbols.read(tools.object(), arch);
  }

  private PlatformApi api() {
    return new PlatformApi(
        declared.platform(),
        values,
        declared.types(),
        leftOut,
        declared.names(),
        declared.shadowed(),
        inline);
  }
}
