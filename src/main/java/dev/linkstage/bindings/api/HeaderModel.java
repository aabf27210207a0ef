package dev.linkstage.bindings.api;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * All that a library's C headers give to a program that includes them.
 *
 * @param enums the enumerators of each enum, in order
 * @param macros the tokens of each macro, in which parameters are numbered
 * @param definitions the tokens of each inline function and initialized variable, in which local
 *     names are numbered
 * @param words every identifier of the preprocessed headers
 */
public record HeaderModel(
    Map<String, CDeclaration> values,
    Map<String, CDeclaration> types,
    List<List<String>> enums,
    Map<String, Code> macros,
    Map<String, Code> definitions,
    Set<String> words) {
  public static final HeaderModel EMPTY =
      new HeaderModel(Map.of(), Map.of(), List.of(), Map.of(), Map.of(), Set.of());

  /** Text that becomes part of each program that uses it. */
  public record Code(boolean takesArguments, List<String> tokens) {}
}
