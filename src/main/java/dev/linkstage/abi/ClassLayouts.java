package dev.linkstage.abi;

import dev.linkstage.abi.AbiChange.Effect;
import dev.linkstage.binary.Dwarf.Entry;
import dev.linkstage.bindings.read.LibraryReader.CxxReading;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The facts about C++ classes, enums and functions that mangled names leave out, from the DWARF of
 * their headers. Each has facts by name, such as {@code size}; a fact that differs is a break.
 */
final class ClassLayouts {
  private static final int ARRAY = 0x01;
  private static final int ENUM = 0x04;
  private static final int PARAMETER = 0x05;
  private static final int MEMBER = 0x0d;
  private static final int BASE_CLASS = 0x1c;
  private static final int ENUMERATOR = 0x28;
  private static final int METHOD = 0x2e;
  private static final int NAMESPACE = 0x39;

  /** A class, an enum, a struct and a union. */
  private static final Set<Integer> TYPES = Set.of(0x02, ENUM, 0x13, 0x17);

  /** A typedef, and the qualifiers. */
  private static final Set<Integer> ALIASES = Set.of(0x16, 0x26, 0x35, 0x37);

  /** A pointer, and both kinds of reference. */
  private static final Set<Integer> POINTERS = Set.of(0x0f, 0x10, 0x42);

  private static final int BYTE_SIZE = 0x0b;
  private static final int BIT_SIZE = 0x0d;
  private static final int CONST_VALUE = 0x1c;
  private static final int UPPER_BOUND = 0x2f;
  private static final int ARTIFICIAL = 0x34;
  private static final int COUNT = 0x37;
  private static final int LOCATION = 0x38;
  private static final int DECLARATION = 0x3c;
  private static final int VIRTUALITY = 0x4c;

  private final Map<Entry, String> names = new LinkedHashMap<>();

  private ClassLayouts() {}

  /** {@code isOwn} says whether a file, as the compiler named it, is one of the headers. */
  static Map<String, Map<String, String>> read(CxxReading reading, Predicate<String> isOwn) {
    ClassLayouts layouts = new ClassLayouts();
    layouts.name(reading.entries(), "");
    Map<String, Map<String, String>> all = new TreeMap<>();
    layouts.names.forEach(
        (type, name) -> {
          if (!type.has(DECLARATION) && isOwn.test(type.file())) {
            all.computeIfAbsent(name, unused -> new LinkedHashMap<>()).putAll(layouts.facts(type));
          }
        });
    reading
        .pointers()
        .forEach(
            (name, pointer) ->
                all.putIfAbsent(name, Map.of("type", layouts.spell(pointer.type()))));
    return all;
  }

  static List<AbiChange> compare(
      Map<String, Map<String, String>> old, Map<String, Map<String, String>> fresh) {
    List<AbiChange> changes = new ArrayList<>();
    new TreeMap<>(old)
        .forEach(
            (type, facts) ->
                facts.forEach(
                    (fact, was) -> {
                      String now = fresh.getOrDefault(type, Map.of()).getOrDefault(fact, was);
                      if (!now.equals(was)) {
                        changes.add(
                            AbiChange.of(
                                effect(type, fact),
                                type,
                                "in %s, the %s changed from %s to %s",
                                type,
                                fact,
                                was,
                                now));
                      }
                    }));
    return changes;
  }

  /** A program may never have touched an internal type, nor the enumerator that ends a list. */
  private static Effect effect(String type, String fact) {
    return type.matches("(.*::)?(details?|internal|impl)::.*")
            || (fact.startsWith("value of ")
                && Constants.endsAList(fact.substring("value of ".length())))
        ? Effect.UNDECIDED
        : Effect.BREAK;
  }

  private void name(List<Entry> entries, String scope) {
    Map<Entry, String> typedefs = new HashMap<>();
    entries.stream()
        .filter(entry -> ALIASES.contains(entry.tag()) && !entry.name().isEmpty())
        .forEach(entry -> typedefs.putIfAbsent(entry.type(), entry.name()));
    for (Entry entry : entries) {
      String name =
          scope + (entry.name().isEmpty() ? typedefs.getOrDefault(entry, "{}") : entry.name());
      if (TYPES.contains(entry.tag())) {
        names.put(entry, name);
      }
      if (TYPES.contains(entry.tag()) || entry.tag() == NAMESPACE) {
        name(entry.children(), name + "::");
      }
    }
  }

  private Map<String, String> facts(Entry type) {
    Map<String, String> facts = new LinkedHashMap<>();
    List<String> bases = new ArrayList<>();
    List<String> members = new ArrayList<>();
    List<String> virtuals = new ArrayList<>();
    boolean copiesItself = false;
    for (Entry part : type.children()) {
      if (part.isNumber(CONST_VALUE) && (part.tag() == ENUMERATOR || part.has(DECLARATION))) {
        if (part.tag() == ENUMERATOR
            ? !part.name().matches("(?i).*version.*(major|minor|patch).*")
            : !Constants.namesAVersion(part.name())) {
          facts.put("value of " + part.name(), "" + part.number(CONST_VALUE, 0));
        }
      } else if (part.tag() == BASE_CLASS) {
        bases.add((part.number(VIRTUALITY, 0) == 0 ? "" : "virtual ") + spell(part.type()));
      } else if (part.tag() == MEMBER && !part.has(DECLARATION) && !part.has(ARTIFICIAL)) {
        members.add(
            spell(part.type()) + (part.has(BIT_SIZE) ? ":" + part.number(BIT_SIZE, 0) : ""));
        if (!part.name().isEmpty()) {
          facts.put(
              "place of the member " + part.name(),
              part.has(BIT_SIZE) || !part.isNumber(LOCATION)
                  ? "number " + members.size()
                  : "byte " + part.number(LOCATION, 0));
        }
      } else if (part.tag() == METHOD && !part.has(ARTIFICIAL)) {
        String method = part.name() + parameters(part);
        facts.put("result of " + method, spell(part.type()));
        copiesItself |= part.name().startsWith("~") && part.number(VIRTUALITY, 0) == 0;
        if (part.number(VIRTUALITY, 0) != 0) {
          virtuals.add(method);
        }
      }
    }
    // Types with no name share one entry, so only what they declare by name is kept.
    if (!names.getOrDefault(type, "").endsWith("{}")) {
      facts.put("size", type.number(BYTE_SIZE, 0) + " bytes");
      facts.put("list of bases", bases.toString());
      facts.put("list of data members", members.toString());
      facts.put("list of virtual functions", virtuals.toString());
      if (virtuals.isEmpty()) {
        // A destructor decides whether the class is passed in registers.
        facts.put("destructor", copiesItself ? "declared" : "implicit");
      }
    }
    return facts;
  }

  private String parameters(Entry function) {
    return function.children().stream()
        .filter(child -> child.tag() == PARAMETER && !child.has(ARTIFICIAL))
        .map(child -> spell(child.type()))
        .collect(Collectors.joining(", ", "(", ")"));
  }

  private String spell(@Nullable Entry type) {
    if (type == null) {
      return "void";
    } else if (ALIASES.contains(type.tag())) {
      return spell(type.type());
    } else if (POINTERS.contains(type.tag())) {
      return spell(type.type()) + "*";
    } else if (type.tag() == ARRAY) {
      return spell(type.type())
          + type.children().stream()
              .map(
                  range ->
                      range.isNumber(UPPER_BOUND)
                          ? range.number(UPPER_BOUND, 0) + 1
                          : range.isNumber(COUNT) ? range.number(COUNT, 0) : 0)
              .toList();
    }
    return names.getOrDefault(
        type, type.name().isEmpty() ? spell(type.type()) + parameters(type) : type.name());
  }
}
