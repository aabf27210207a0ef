package dev.linkstage.abi;

import com.google.errorprone.annotations.FormatMethod;
import com.google.errorprone.annotations.FormatString;
import dev.linkstage.abi.AbiChange.Effect;
import dev.linkstage.bindings.api.CDeclaration;
import dev.linkstage.bindings.api.CDeclaration.Field;
import dev.linkstage.bindings.api.CDeclaration.Signature;
import dev.linkstage.bindings.api.CDeclaration.Struct;
import dev.linkstage.bindings.api.CType;
import dev.linkstage.bindings.api.HeaderModel;
import dev.linkstage.bindings.api.PlatformApi;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Compares C types by their layout, so a new name or typedef is no break. A struct's changes are
 * reported once, under its own name, and not for each declaration that uses it.
 */
final class TypeChanges {
  private static final Pattern RESERVED =
      Pattern.compile("(?i)(\\w*_)?(reserved|padding|unused|spare)\\w*|_*pad[_\\d]*");

  private record Pair(Struct old, Struct fresh) {}

  private final HeaderModel old;
  private final HeaderModel fresh;
  private final List<AbiChange> changes;
  private final Set<List<String>> seen = new HashSet<>();
  private final Deque<Pair> waiting = new ArrayDeque<>();

  TypeChanges(HeaderModel old, HeaderModel fresh, List<AbiChange> changes) {
    this.old = old;
    this.fresh = fresh;
    this.changes = changes;
  }

  /** Compares the named types, and the structs that earlier questions have led to. */
  void finish() {
    for (CDeclaration was : old.types().values()) {
      CDeclaration now = fresh.types().get(was.name());
      String name = was.name();
      if (now == null) {
        if (old.words().contains(name) && !fresh.words().contains(name)) {
          add(Effect.SOURCE, name, "the type %s was removed", name);
        } else if (was instanceof Struct struct && struct.base() == null && isOpaqueNow(name)) {
          add(Effect.UNDECIDED, name, "%s no longer shows its members", struct.spelling());
        }
      } else if (!same(typeOf(was), typeOf(now), true)) {
        add(Effect.BREAK, name, "%s", AbiChange.retyped("the type " + name, was.doc(), now.doc()));
      }
    }
    while (!waiting.isEmpty()) {
      Pair pair = waiting.remove();
      compare(pair.old(), pair.fresh());
    }
  }

  private boolean isOpaqueNow(String name) {
    return old.words().contains(name) && seen.stream().noneMatch(pair -> pair.get(0).equals(name));
  }

  private static CType typeOf(CDeclaration type) {
    return type instanceof CDeclaration.Scalar scalar
        ? scalar.type()
        : new CType.Composite(type.name());
  }

  /** A caller that expects no result may ignore one, unless it must make room for it. */
  boolean canCall(Signature was, Signature now) {
    boolean gainsResult =
        was.result() instanceof CType.None
            && !(now.result() instanceof CType.Composite)
            && !(now.result() instanceof CType.Unsupported);
    return same(
        gainsResult ? new Signature(now.result(), was.parameters(), was.variadic()) : was, now);
  }

  private boolean same(Signature was, Signature now) {
    boolean same =
        was.variadic() == now.variadic() && was.parameters().size() == now.parameters().size();
    for (int i = 0; same && i < was.types().size(); i++) {
      same = same(was.types().get(i), now.types().get(i), false);
    }
    return same;
  }

  /** {@code isTarget} is true behind a pointer, where the sign of a byte does not matter. */
  boolean same(CType was, CType now, boolean isTarget) {
    if (was instanceof CType.Reference one && now instanceof CType.Reference other) {
      return one.target() instanceof CType.None
          || other.target() instanceof CType.None
          || same(one.target(), other.target(), true);
    } else if (was instanceof CType.Function one && now instanceof CType.Function other) {
      return same(one.signature(), other.signature());
    } else if (was instanceof CType.Array one && now instanceof CType.Array other) {
      return one.count() == other.count() && same(one.element(), other.element(), true);
    } else if (was instanceof CType.Int one && now instanceof CType.Int other) {
      return one.size() == other.size()
          && (one.signed() == other.signed() || (isTarget && one.size() == 1));
    } else if (isInteger(was) && isInteger(now)) {
      return PlatformApi.size(was, old.types()) == PlatformApi.size(now, fresh.types());
    } else if (was instanceof CType.Composite one && now instanceof CType.Composite other) {
      return sameStruct(one.name(), other.name());
    } else if (was instanceof CType.Opaque one && now instanceof CType.Opaque other) {
      return isRenamed(one.name(), other.name());
    } else if (was instanceof CType.Opaque one && now instanceof CType.Composite other) {
      Struct struct = struct(fresh, other.name());
      return struct != null
          && isRenamed(one.name(), struct.doc().code().replaceFirst("^\\w+ ", ""));
    } else if (was instanceof CType.Composite one && now instanceof CType.Opaque other) {
      Struct struct = struct(old, one.name());
      if (struct != null && seen.add(List.of(struct.name(), ""))) {
        add(Effect.UNDECIDED, struct.name(), "%s no longer shows its members", struct.spelling());
      }
      return struct != null
          && isRenamed(struct.doc().code().replaceFirst("^\\w+ ", ""), other.name());
    }
    return was.equals(now);
  }

  private static boolean isInteger(CType type) {
    return type instanceof CType.Int || type instanceof CType.Enumeration;
  }

  /** Two names are one type unless a version has them both. */
  private boolean isRenamed(String was, String now) {
    return was.equals(now) || !fresh.words().contains(was) || !old.words().contains(now);
  }

  private boolean sameStruct(String wasName, String nowName) {
    Struct was = struct(old, wasName);
    Struct now = struct(fresh, nowName);
    if (was == null || now == null) {
      if (seen.add(List.of(wasName, nowName))) {
        add(Effect.GAP, wasName, "the compiler does not confirm the layout of %s", wasName);
      }
      return true;
    }
    if (!was.name().equals(now.name())
        && fresh.types().get(was.name()) instanceof Struct kept
        && kept.base() == null
        && old.types().get(now.name()) instanceof Struct known
        && known.base() == null) {
      return false;
    }
    if (seen.add(List.of(was.name(), now.name()))) {
      waiting.add(new Pair(was, now));
    }
    return true;
  }

  /** The struct that a name stands for, also through a typedef. */
  private static @Nullable Struct struct(HeaderModel model, String name) {
    return model.types().get(name) instanceof Struct named
            && model.types().get(Objects.requireNonNullElse(named.base(), name))
                instanceof Struct base
        ? base
        : null;
  }

  private void compare(Struct was, Struct now) {
    String name = was.name();
    String shown = was.spelling().startsWith("__typeof__") ? name : was.spelling();
    if (was.size() != now.size()) {
      add(
          Effect.BREAK,
          name,
          "the size of %s changed from %s to %s bytes",
          shown,
          was.size(),
          now.size());
    } else if (was.alignment() != now.alignment()) {
      add(
          Effect.BREAK,
          name,
          "the alignment of %s changed from %s to %s bytes",
          shown,
          was.alignment(),
          now.alignment());
    }
    Set<String> matched = new HashSet<>();
    for (Field field : was.fields()) {
      if (isReserved(field)) {
        continue;
      }
      String member = "the member %s of %s".formatted(field.name(), shown);
      Field other = find(now, field.name());
      if (other == null) {
        other = successor(field, was, now);
        if (other == null) {
          add(Effect.BREAK, name, "%s was removed", member);
          continue;
        }
        add(Effect.SOURCE, name, "%s is now called %s", member, other.name());
      }
      matched.add(other.name());
      if (field.width() != other.width() || !same(field.type(), other.type(), false)) {
        add(Effect.BREAK, name, "%s", AbiChange.retyped(member, field.doc(), other.doc()));
      } else if (field.position() != other.position()) {
        add(Effect.BREAK, name, "%s moved from %s to %s", member, place(field), place(other));
      }
    }
    for (Field field : now.fields()) {
      if (!matched.contains(field.name()) && !isReserved(field)) {
        // An old program does not set a member that takes the place of padding.
        boolean hasRoom =
            was.size() == now.size()
                && (was.doc().code().startsWith("union")
                    || was.fields().stream().anyMatch(room -> covers(room, field)));
        add(
            hasRoom ? Effect.ADDITION : Effect.BREAK,
            name,
            "%s has the new member %s, at %s",
            shown,
            field.name(),
            place(field));
      }
    }
  }

  /** A member with a new name in the same place, and of the same type. */
  private @Nullable Field successor(Field field, Struct was, Struct now) {
    return now.fields().stream()
        .filter(other -> other.position() == field.position() && other.width() == field.width())
        .filter(other -> find(was, other.name()) == null || isReserved(other))
        .filter(other -> same(field.type(), other.type(), false))
        .findFirst()
        .orElse(null);
  }

  private boolean covers(Field room, Field field) {
    long bits = room.width() > 0 ? room.width() : 8 * PlatformApi.size(room.type(), old.types());
    return room.position() <= field.position() && field.position() < room.position() + bits;
  }

  private static boolean isReserved(Field field) {
    return RESERVED.matcher(field.name()).matches();
  }

  private static @Nullable Field find(Struct struct, String name) {
    return struct.fields().stream().filter(one -> one.name().equals(name)).findFirst().orElse(null);
  }

  private static String place(Field field) {
    return field.width() > 0 ? "bit " + field.position() : "byte " + field.offset();
  }

  @FormatMethod
  private void add(Effect effect, String name, @FormatString String format, Object... values) {
    changes.add(AbiChange.of(effect, name, format, values));
  }
}
