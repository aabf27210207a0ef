package dev.linkstage.bindings.api;

/** A C type on one platform, without its typedefs and qualifiers. Sizes are in bytes. */
public sealed interface CType {
  /** {@code void}. */
  record None() implements CType {}

  /** {@code _Bool}. */
  record Bool() implements CType {}

  /**
   * An integer or an enum.
   *
   * @param javaSize the size of the narrowest Java type for it, which is 8 for any C {@code long}
   */
  record Int(int size, boolean signed, int javaSize) implements CType {}

  /** {@code float} or {@code double}. */
  record Real(int size) implements CType {}

  /** {@code isString} is true for {@code const char *}. */
  record Pointer(boolean isString) implements CType {}

  /** {@code count} is zero where the declaration leaves it open. */
  record Array(CType element, long count) implements CType {}

  /** A struct or a union, by the name of its {@link CDeclaration.Struct}. */
  record Composite(String name) implements CType {}

  /** A type that cannot be bound. {@code what} completes "it has ...". */
  record Unsupported(String what) implements CType {}

  /** A pointer with its target. It and the next three occur only in a {@link BindingSpec#whole}. */
  record Reference(CType target) implements CType {}

  /** What a function pointer points to. */
  record Function(CDeclaration.Signature signature) implements CType {}

  /** A struct or a union that the headers do not define. */
  record Opaque(String name) implements CType {}

  /** An enum, whose sign changes with its enumerators and so is left out. */
  record Enumeration(int size) implements CType {}

  /** The type of an array's innermost elements, or else this type. */
  default CType innermost() {
    return this instanceof Array array ? array.element().innermost() : this;
  }

  /** Types of the same shape can share a Java type. */
  default String shape() {
    if (this instanceof Array array) {
      return "array of " + array.element().shape();
    } else if (this instanceof Composite composite) {
      return "struct " + composite.name();
    } else if (this instanceof Real real) {
      return real.size() == 4 ? "float" : "double";
    } else if (this instanceof Int) {
      return "integer";
    }
    return this instanceof Pointer ? "pointer" : this instanceof Bool ? "bool" : "void";
  }
}
