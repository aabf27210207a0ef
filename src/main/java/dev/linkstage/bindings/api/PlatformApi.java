package dev.linkstage.bindings.api;

import dev.linkstage.bindings.api.CDeclaration.Field;
import dev.linkstage.bindings.api.CDeclaration.Struct;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What one binding has on one platform. The maps are in the order of the headers.
 *
 * @param platform such as {@code linux-x86_64}
 * @param values the functions, variables and constants
 * @param leftOut the reason for each name that is selected and cannot be bound
 * @param names every name that a pattern could have selected
 * @param shadowed the names in the structs' spellings that are also macros
 * @param inline the inline functions that no library defines, and so the glue must
 */
public record PlatformApi(
    String platform,
    Map<String, CDeclaration> values,
    Map<String, CDeclaration> types,
    Map<String, String> leftOut,
    Set<String> names,
    Set<String> shadowed,
    List<String> inline) {

  public Struct struct(CType.Composite type) {
    return (Struct) Objects.requireNonNull(types.get(type.name()));
  }

  /** All that compiled code depends on, without comments and the names of parameters. */
  public String abi() {
    StringBuilder text = new StringBuilder();
    for (CDeclaration one :
        Stream.concat(values.values().stream(), types.values().stream()).toList()) {
      text.append('\n').append(one.name()).append(one.shape());
      if (one instanceof CDeclaration.Routine routine) {
        text.append(routine.signature().types()).append(routine.keepsErrno());
      } else if (one instanceof CDeclaration.Callback callback) {
        text.append(callback.signature().types());
      } else if (one instanceof CDeclaration.Variable variable) {
        text.append(variable.type());
      } else if (one instanceof CDeclaration.Numeral numeral) {
        text.append(numeral.bits());
      } else if (one instanceof Struct struct) {
        text.append(List.of(struct.size(), struct.alignment()));
        struct
            .fields()
            .forEach(
                field ->
                    text.append(
                        List.of(field.name(), field.type(), field.position(), field.width())));
      }
    }
    return text.toString();
  }

  public long size(CType type) {
    return size(type, types);
  }

  /** Negative for a struct that is not among the {@code types}. */
  public static long size(CType type, Map<String, CDeclaration> types) {
    if (type instanceof CType.Array array) {
      return array.count() * size(array.element(), types);
    } else if (type instanceof CType.Composite composite) {
      return types.get(composite.name()) instanceof Struct struct ? struct.size() : -1;
    } else if (type instanceof CType.Int integer) {
      return integer.size();
    } else if (type instanceof CType.Real real) {
      return real.size();
    } else if (type instanceof CType.Enumeration enumeration) {
      return enumeration.size();
    }
    return type instanceof CType.Bool ? 1 : 8;
  }

  public long alignment(CType type) {
    return type.innermost() instanceof CType.Composite composite
        ? struct(composite).alignment()
        : size(type.innermost());
  }

  /**
   * Whether the JVM is sure to pass the type as the compiler does. That needs members in their
   * natural places, without unions or bit fields.
   */
  public boolean isPlain(CType type) {
    if (type instanceof CType.Array array) {
      return array.count() > 0 && isPlain(array.element());
    }
    if (!(type instanceof CType.Composite composite)) {
      return true;
    }
    Struct struct = struct(composite);
    long end = 0;
    long alignment = 1;
    for (Field field : struct.fields()) {
      long own = alignment(field.type());
      if (field.width() > 0 || !isPlain(field.type()) || field.offset() != roundUp(end, own)) {
        return false;
      }
      end = field.offset() + size(field.type());
      alignment = Math.max(alignment, own);
    }
    return struct.isWhole()
        && end > 0
        && struct.alignment() == alignment
        && struct.size() == roundUp(end, alignment);
  }

  private static long roundUp(long size, long alignment) {
    return (size + alignment - 1) / alignment * alignment;
  }
}
