package dev.linkstage.abi;

import com.google.errorprone.annotations.FormatMethod;
import com.google.errorprone.annotations.FormatString;
import dev.linkstage.abi.AbiChange.Effect;
import dev.linkstage.bindings.api.CDeclaration;
import dev.linkstage.bindings.api.CType;
import dev.linkstage.bindings.api.HeaderModel;
import dev.linkstage.bindings.api.HeaderModel.Code;
import dev.linkstage.model.Library;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compares what a compiler copies from the headers into a program: constants and inline code. */
final class ConstantChanges {
  private static final Pattern ATTRIBUTE =
      Pattern.compile("__attribute(__)?|__declspec|_Pragma|__pragma");

  private final HeaderModel old;
  private final HeaderModel fresh;
  private final String version;
  private final List<AbiChange> changes;

  /** The old and the new token of each macro that holds the version, as inline code has them. */
  private final Set<List<String>> versionTokens = new HashSet<>();

  /** {@code version} is that of {@code fresh}. */
  ConstantChanges(HeaderModel old, HeaderModel fresh, String version, List<AbiChange> changes) {
    this.old = old;
    this.fresh = fresh;
    this.version = version;
    this.changes = changes;
  }

  void compare(Library was, Library now) {
    old.values().values().forEach(this::constant);
    new TreeMap<>(old.macros()).forEach(this::macro);
    new TreeMap<>(old.definitions()).forEach(this::definition);
    Map<String, String> defines = defines(now);
    defines(was)
        .forEach(
            (name, value) -> {
              String other = defines.getOrDefault(name, value);
              if (!other.equals(value) && !Constants.describesRelease(name, other, version)) {
                add(
                    Effect.BREAK,
                    name,
                    "the public define %s changed from %s to %s",
                    name,
                    value,
                    other);
              }
            });
    fresh.values().values().stream()
        .filter(value -> value(value) != null && !old.values().containsKey(value.name()))
        .forEach(
            value -> add(Effect.ADDITION, value.name(), "the constant %s is new", value.name()));
  }

  private void constant(CDeclaration constant) {
    String name = constant.name();
    String was = value(constant);
    String now = value(fresh.values().get(name));
    if (was == null || was.equals(now)) {
      return;
    }
    if (now == null) {
      removed(name, was);
    } else if (Constants.describesRelease(name, now, version)) {
      List<String> before = tokens(old, name);
      List<String> after = tokens(fresh, name);
      for (int i = 0; i < Math.min(before.size(), after.size()); i++) {
        versionTokens.add(List.of(before.get(i), after.get(i)));
      }
    } else if (was.equals("0") && now.equals("1") && name.matches("(.*_)?(HAVE|HAS)_.*")) {
      add(Effect.ADDITION, name, "%s is now true", name);
    } else if (grewWithItsList(constant)) {
      add(
          Effect.UNDECIDED,
          name,
          "%s, which ends a list, grew from %s to %s; that breaks a program that sizes an array with it",
          name,
          was,
          now);
    } else {
      add(Effect.BREAK, name, "the constant %s changed from %s to %s", name, was, now);
    }
  }

  private void removed(String name, String value) {
    if (fresh.values().containsKey(name) || !tokens(fresh, name).isEmpty()) {
      add(Effect.UNDECIDED, name, "%s was the constant %s, and is now something else", name, value);
    } else if (old.enums().stream().anyMatch(all -> all.contains(name))
        && fresh.values().values().stream()
            .noneMatch(
                other -> !old.values().containsKey(other.name()) && value.equals(value(other)))) {
      add(
          Effect.UNDECIDED,
          name,
          "the enumerator %s was removed; that breaks a program that passes %s",
          name,
          value);
    } else if (!fresh.macros().containsKey(name)) {
      add(Effect.SOURCE, name, "the constant %s was removed", name);
    }
  }

  private boolean grewWithItsList(CDeclaration constant) {
    String name = constant.name();
    return constant instanceof CDeclaration.Numeral was
        && fresh.values().get(name) instanceof CDeclaration.Numeral now
        && was.bits() < now.bits()
        && (Constants.namesTheNewest(name)
            || (Constants.endsAList(name) && isLast(old, name) && isLast(fresh, name)));
  }

  private static boolean isLast(HeaderModel model, String name) {
    return model.enums().stream()
        .anyMatch(all -> !all.isEmpty() && all.get(all.size() - 1).equals(name));
  }

  /** A macro that is no constant. One that only names something has its effect elsewhere. */
  private void macro(String name, Code was) {
    CDeclaration value = old.values().get(name);
    boolean isCode =
        was.takesArguments()
            ? !was.tokens().isEmpty()
            : value instanceof CDeclaration.Address
                || (value == null
                    && was.tokens().stream().anyMatch(token -> token.matches("[({]|\".*")));
    Code now = fresh.macros().get(name);
    if (!isCode || isAttribute(was) || (now != null && isAttribute(now))) {
      return;
    }
    if (now == null) {
      if (!fresh.values().containsKey(name)) {
        add(Effect.SOURCE, name, "the macro %s was removed", name);
      }
    } else if (!was.equals(now) && (was.takesArguments() || !Constants.namesAVersion(name))) {
      add(
          Effect.UNDECIDED,
          name,
          "the code of the macro %s changed, and old programs keep the old code",
          name);
    }
  }

  private static boolean isAttribute(Code macro) {
    return macro.tokens().stream().anyMatch(ATTRIBUTE.asMatchPredicate())
        && macro.tokens().stream().noneMatch(token -> token.matches("[{;]"));
  }

  private void definition(String name, Code was) {
    Code now = fresh.definitions().get(name);
    if (now == null) {
      if (!fresh.values().containsKey(name) && !fresh.macros().containsKey(name)) {
        add(Effect.SOURCE, name, "%s, which the headers defined, was removed", name);
      }
    } else if (same(name, was, now)) {
      return;
    } else if (was.takesArguments()) {
      add(
          Effect.UNDECIDED,
          name,
          "the code of the inline function %s changed, and old programs keep the old code",
          name);
    } else if (!Constants.describesRelease(name, initializer(now), version)) {
      add(
          Effect.BREAK,
          name,
          "the constant %s changed from %s to %s",
          name,
          initializer(was),
          initializer(now));
    }
  }

  private static String initializer(Code variable) {
    List<String> tokens = variable.tokens();
    return String.join("", tokens.subList(tokens.indexOf("=") + 1, tokens.size()));
  }

  /** A small number may only look like a part of the version, unless the name says that it is. */
  private boolean same(String name, Code was, Code now) {
    return was.takesArguments() == now.takesArguments()
        && was.tokens().size() == now.tokens().size()
        && IntStream.range(0, was.tokens().size())
            .mapToObj(i -> List.of(was.tokens().get(i), now.tokens().get(i)))
            .allMatch(
                pair ->
                    pair.get(0).equals(pair.get(1))
                        || (versionTokens.contains(pair)
                            && (pair.get(1).length() > 4 || Constants.namesAVersion(name))));
  }

  private static List<String> tokens(HeaderModel model, String name) {
    Code macro = model.macros().get(name);
    return macro == null ? List.of() : macro.tokens();
  }

  /** Null for anything but a number or a string. */
  private static @Nullable String value(@Nullable CDeclaration constant) {
    if (constant instanceof CDeclaration.Numeral number) {
      return number.type() instanceof CType.Real
          ? String.valueOf(Double.longBitsToDouble(number.bits()))
          : String.valueOf(number.bits());
    }
    return constant instanceof CDeclaration.StringLiteral string ? '"' + string.text() + '"' : null;
  }

  private static Map<String, String> defines(Library library) {
    Map<String, String> values = new TreeMap<>();
    for (String define : library.publicDefines()) {
      String[] parts = define.split("=", 2);
      values.put(parts[0], parts.length == 1 ? "1" : parts[1]);
    }
    return values;
  }

  @FormatMethod
  private void add(Effect effect, String name, @FormatString String format, Object... values) {
    changes.add(AbiChange.of(effect, name, format, values));
  }
}
