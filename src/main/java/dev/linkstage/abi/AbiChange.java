package dev.linkstage.abi;

import com.google.errorprone.annotations.FormatMethod;
import com.google.errorprone.annotations.FormatString;
import dev.linkstage.bindings.api.CDeclaration;

/**
 * One difference between two versions of a library.
 *
 * @param name what changed, as an accepted break names it
 * @param symbol the symbol or shared library that a binary must use to be affected; empty if any
 *     binary may be
 */
record AbiChange(Effect effect, String name, String symbol, String text) {
  /** What a change means for a program that was compiled against the older version. */
  enum Effect {
    /** The program does not start, or disagrees with the library. */
    BREAK,
    /** Only the library's author can tell. */
    UNDECIDED,
    /** Text changed of which only a part was compared. */
    GAP,
    /** The program runs, but its source may no longer compile. */
    SOURCE,
    ADDITION
  }

  @FormatMethod
  static AbiChange of(Effect effect, String name, @FormatString String format, Object... values) {
    return new AbiChange(effect, name, "", format.formatted(values));
  }

  /** The words for a declaration with another type. Its text may be the same, through a typedef. */
  static String retyped(String subject, CDeclaration.Doc was, CDeclaration.Doc now) {
    return was.code().equals(now.code())
        ? "%s has a type that changed, in '%s'".formatted(subject, was.code())
        : "%s changed from '%s' to '%s'".formatted(subject, was.code(), now.code());
  }

  AbiChange affecting(String usersOf) {
    return new AbiChange(effect, name, usersOf, text);
  }
}
