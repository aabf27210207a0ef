package dev.linkstage.bindings.read;

import dev.linkstage.binary.Dwarf.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** DWARF's numbers for the types of C, and how such a type is written in C. */
final class DebugTypes {
  static final int ARRAY = 0x01;
  static final int ENUM = 0x04;
  static final int PARAMETER = 0x05;
  static final int MEMBER = 0x0d;
  static final int POINTER = 0x0f;
  static final int STRUCT = 0x13;
  static final int FUNCTION = 0x15;
  static final int TYPEDEF = 0x16;
  static final int UNION = 0x17;
  static final int ELLIPSIS = 0x18;
  static final int BASE = 0x24;
  static final int CONST = 0x26;
  static final int SUBPROGRAM = 0x2e;
  static final int VARIABLE = 0x34;
  private static final int VOLATILE = 0x35;
  private static final int RESTRICT = 0x37;

  static final int BYTE_SIZE = 0x0b;
  static final int BIT_SIZE = 0x0d;
  static final int PROTOTYPED = 0x27;
  private static final int UPPER_BOUND = 0x2f;
  static final int CALLING_CONVENTION = 0x36;
  private static final int COUNT = 0x37;
  static final int MEMBER_LOCATION = 0x38;
  static final int DECLARATION = 0x3c;
  static final int ENCODING = 0x3e;
  static final int ENDIANITY = 0x65;
  static final int VECTOR = 0x2107;

  private static final Set<Integer> ALIASES = Set.of(TYPEDEF, CONST, VOLATILE, RESTRICT);

  private DebugTypes() {}

  /** The typedefs and qualifiers of a type, outermost first. */
  static List<Entry> aliases(@Nullable Entry type) {
    List<Entry> all = new ArrayList<>();
    for (Entry at = type; at != null && ALIASES.contains(at.tag()); at = at.type()) {
      all.add(at);
    }
    return all;
  }

  /** The type without typedefs and qualifiers; null for {@code void}. */
  static @Nullable Entry bare(@Nullable Entry type) {
    List<Entry> aliases = aliases(type);
    return aliases.isEmpty() ? type : aliases.get(aliases.size() - 1).type();
  }

  static boolean is(int tag, @Nullable Entry type) {
    Entry bare = bare(type);
    return bare != null && bare.tag() == tag;
  }

  static boolean isComposite(Entry type) {
    return type.tag() == STRUCT || type.tag() == UNION;
  }

  /** An array is const if its elements are. */
  static boolean isConst(@Nullable Entry type) {
    Entry bare = bare(type);
    return aliases(type).stream().anyMatch(alias -> alias.tag() == CONST)
        || (bare != null && bare.tag() == ARRAY && isConst(bare.type()));
  }

  static boolean isPlainChar(@Nullable Entry type) {
    Entry bare = bare(type);
    return bare != null && bare.tag() == BASE && bare.name().equals("char");
  }

  /** An array's lengths, outermost first, with zero for one that is open or variable. */
  static List<Long> lengths(Entry array) {
    return array.children().stream()
        .map(
            range ->
                range.isNumber(COUNT)
                    ? range.number(COUNT, 0)
                    : range.isNumber(UPPER_BOUND) ? range.number(UPPER_BOUND, 0) + 1 : 0)
        .map(length -> Math.max(0, length))
        .toList();
  }

  static List<Entry> parameters(Entry function) {
    return function.children().stream().filter(child -> child.tag() == PARAMETER).toList();
  }

  static boolean isVariadic(Entry function) {
    return function.children().stream().anyMatch(child -> child.tag() == ELLIPSIS);
  }

  static String keyword(Entry type) {
    return type.tag() == STRUCT ? "struct" : type.tag() == UNION ? "union" : "enum";
  }

  /** A declaration for documentation. {@code names} are for the first list of parameters. */
  static String spell(@Nullable Entry type, String declarator, List<String> names) {
    if (type == null) {
      return ("void " + declarator).strip();
    }
    Entry inner = type.type();
    return switch (type.tag()) {
      case POINTER ->
          spell(
              inner,
              inner != null && (inner.tag() == FUNCTION || inner.tag() == ARRAY)
                  ? "(*" + declarator + ")"
                  : "*" + declarator,
              names);
      case CONST ->
          inner != null && inner.tag() == POINTER
              ? spell(inner, "const " + declarator, names)
              : inner != null && (inner.tag() == FUNCTION || inner.tag() == ARRAY)
                  ? spell(inner, declarator, names)
                  : "const " + spell(inner, declarator, names);
      case VOLATILE, RESTRICT -> spell(inner, declarator, names);
      case ARRAY -> {
        StringBuilder text = new StringBuilder(declarator);
        lengths(type).forEach(length -> text.append(length == 0 ? "[]" : "[" + length + "]"));
        yield spell(inner, text.toString(), names);
      }
      case FUNCTION -> spell(inner, declarator + "(" + list(type, names) + ")", List.of());
      case STRUCT, UNION, ENUM ->
          (keyword(type) + " " + (type.name().isEmpty() ? "{...}" : type.name()) + " " + declarator)
              .strip();
      default -> (type.name() + " " + declarator).strip();
    };
  }

  private static String list(Entry function, List<String> names) {
    List<String> items = new ArrayList<>();
    for (Entry parameter : parameters(function)) {
      String name = items.size() < names.size() ? names.get(items.size()) : "";
      items.add(spell(parameter.type(), name, List.of()));
    }
    if (isVariadic(function) && function.has(PROTOTYPED)) {
      items.add("...");
    }
    return items.isEmpty() ? "void" : String.join(", ", items);
  }
}
