package dev.linkstage.abi;

import com.google.errorprone.annotations.FormatMethod;
import com.google.errorprone.annotations.FormatString;
import dev.linkstage.abi.AbiChange.Effect;
import dev.linkstage.abi.Exports.Export;
import dev.linkstage.binary.SymbolNames;
import dev.linkstage.bindings.api.CDeclaration;
import dev.linkstage.bindings.api.CDeclaration.Routine;
import dev.linkstage.bindings.api.CDeclaration.Variable;
import dev.linkstage.bindings.api.HeaderModel;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Role;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Compares the functions and variables of a library: their symbols, and their declarations. */
final class SymbolChanges {
  private final Headers old;
  private final Headers fresh;
  private final List<AbiChange> changes;
  private final Map<String, CDeclaration> oldValues;
  private final Map<String, CDeclaration> freshValues;
  private final Set<String> exported = new HashSet<>();
  private final Set<String> removed = new HashSet<>();

  /** The symbols whose old version stays, for old programs, beside a new one. */
  private final Set<String> superseded = new HashSet<>();

  SymbolChanges(Headers old, Headers fresh, List<AbiChange> changes) {
    this.old = old;
    this.fresh = fresh;
    this.changes = changes;
    oldValues = bySymbol(old.c());
    freshValues = bySymbol(fresh.c());
  }

  /** How many of the old version's symbols were compared. */
  int count() {
    return exported.size();
  }

  void compareFiles(Library was, Library now) {
    for (Library part : was.parts()) {
      Library other =
          now.parts().stream()
              .filter(one -> one.name().equals(part.name()) || !(was.isSplit() || now.isSplit()))
              .findFirst()
              .orElse(Library.empty(now.coordinates(), part.name(), now.variant()));
      String file = part.file(Role.SHARED).map(LibraryFile::name).orElse(null);
      String next = other.file(Role.SHARED).map(LibraryFile::name).orElse(null);
      if (file != null && !file.equals(next)) {
        changes.add(
            AbiChange.of(
                    Effect.BREAK,
                    file,
                    "the shared library %s, which old programs load, %s",
                    file,
                    next == null ? "was removed" : "is now called " + next)
                .affecting(file));
      }
      Role role = file == null ? Role.STATIC : Role.SHARED;
      boolean hasRole = other.file(role).isPresent();
      compare(
          Exports.of(part, role),
          Exports.of(other, hasRole ? role : file == null ? Role.SHARED : Role.STATIC),
          hasRole);
    }
  }

  private void compare(
      Map<String, List<Export>> was, Map<String, List<Export>> now, boolean sameKind) {
    was.forEach(
        (symbol, versions) -> {
          if (!isPublic(symbol, old)) {
            return;
          }
          exported.add(symbol);
          List<Export> kept = now.getOrDefault(symbol, List.of());
          if (kept.isEmpty()) {
            removed.add(symbol);
            add(Effect.BREAK, symbol, "%s was removed", describe(symbol));
          } else if (sameKind) {
            versions.forEach(version -> compare(symbol, version, kept));
          }
        });
    now.keySet().stream()
        .filter(symbol -> !was.containsKey(symbol) && isPublic(symbol, fresh))
        .forEach(symbol -> add(Effect.ADDITION, symbol, "%s is new", describe(symbol)));
  }

  private void compare(String symbol, Export was, List<Export> kept) {
    Export now =
        kept.stream()
            .filter(one -> was.version().isEmpty() || one.versionName().equals(was.versionName()))
            .findFirst()
            .orElse(null);
    if (now == null) {
      add(
          Effect.BREAK,
          symbol,
          "%s lost its symbol version %s",
          describe(symbol),
          was.versionName());
    } else if (!now.kind().equals(was.kind())) {
      // A program has a copy of a library's variable, with the size that it had at link time.
      add(
          Constants.namesAVersion(symbol) ? Effect.GAP : Effect.BREAK,
          symbol,
          "%s was %s, and is now %s",
          name(symbol),
          was.kind(),
          now.kind());
    } else if (was.version().startsWith("@@") && !now.version().startsWith("@@")) {
      superseded.add(symbol);
    }
  }

  /**
   * A library may export all that is not static. A symbol that no header names is internal, unless
   * the library has no headers, as a plugin does not.
   */
  private static boolean isPublic(String symbol, Headers headers) {
    return headers.files().isEmpty()
        ? SymbolNames.isAuthors(symbol)
        : headers.words().containsAll(Exports.names(symbol))
            && (SymbolNames.isAuthors(symbol) || headers.c().values().containsKey(symbol));
  }

  /**
   * @param relinks whether the old code is linked again, and so takes a symbol's newest version
   */
  void compareDeclarations(TypeChanges types, boolean relinks) {
    oldValues.forEach(
        (symbol, was) -> {
          CDeclaration now = freshValues.get(symbol);
          if (removed.contains(symbol)
              || (superseded.contains(symbol) && !relinks)
              || (old.c().definitions().containsKey(symbol) && !exported.contains(symbol))) {
            return;
          }
          if (now == null) {
            if (exported.contains(symbol)) {
              add(
                  Effect.GAP,
                  symbol,
                  "%s is still exported, but no header declares it, so its type was not compared",
                  describe(symbol));
            }
          } else if (!fits(was, now, types)) {
            add(
                Effect.BREAK,
                symbol,
                "%s",
                AbiChange.retyped(describe(symbol), was.doc(), now.doc()));
          }
        });
  }

  private static boolean fits(CDeclaration was, CDeclaration now, TypeChanges types) {
    if (was instanceof Routine one && now instanceof Routine other) {
      return types.canCall(one.signature(), other.signature()) && !swapsParameters(one, other);
    }
    return was instanceof Variable one
        && now instanceof Variable other
        && (one.isConst() || !other.isConst())
        && types.same(one.type(), other.type(), false);
  }

  /** Two parameters of one type that change places differ only in their names. */
  private static boolean swapsParameters(Routine was, Routine now) {
    List<String> before = parameterNames(was);
    List<String> after = parameterNames(now);
    return !before.contains("") && !before.equals(after) && after.containsAll(before);
  }

  private static List<String> parameterNames(Routine routine) {
    return routine.signature().parameters().stream().map(CDeclaration.Parameter::name).toList();
  }

  private static Map<String, CDeclaration> bySymbol(HeaderModel model) {
    Map<String, CDeclaration> found = new LinkedHashMap<>();
    for (CDeclaration value : model.values().values()) {
      String symbol =
          value instanceof Routine routine
              ? routine.symbol()
              : value instanceof Variable variable ? variable.symbol() : null;
      if (symbol != null && (symbol.equals(value.name()) || !found.containsKey(symbol))) {
        found.put(symbol, value);
      }
    }
    return found;
  }

  private String describe(String symbol) {
    CDeclaration value = oldValues.getOrDefault(symbol, freshValues.get(symbol));
    return value != null
        ? (value instanceof Routine ? "the function " : "the variable ") + symbol
        : name(symbol).equals(symbol) ? "the symbol " + symbol : name(symbol) + " (" + symbol + ")";
  }

  private static String name(String symbol) {
    return String.join("::", Exports.names(symbol));
  }

  @FormatMethod
  private void add(Effect effect, String symbol, @FormatString String format, Object... values) {
    changes.add(AbiChange.of(effect, name(symbol), format, values).affecting(symbol));
  }
}
