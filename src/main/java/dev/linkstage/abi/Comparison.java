package dev.linkstage.abi;

import dev.linkstage.abi.AbiChange.Effect;
import dev.linkstage.abi.Headers.Coverage;
import dev.linkstage.abi.Headers.Header;
import dev.linkstage.bindings.api.CDeclaration;
import dev.linkstage.model.Built;
import dev.linkstage.support.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The differences between two versions of a library in one variant.
 *
 * @param scope what was compared, in words
 * @param hasCxx whether the old version has C++ headers
 */
record Comparison(List<AbiChange> changes, String scope, boolean hasCxx) {
  /**
   * @param relinks whether the code that was compiled against {@code old} is linked again
   */
  static Comparison of(InterfaceReader reader, Built old, Built fresh, boolean relinks) {
    Headers was = reader.read(old);
    Headers now = reader.read(fresh);
    List<AbiChange> changes = new ArrayList<>();
    TypeChanges types = new TypeChanges(was.c(), now.c(), changes);
    SymbolChanges symbols = new SymbolChanges(was, now, changes);
    symbols.compareFiles(old.library(), fresh.library());
    symbols.compareDeclarations(types, relinks);
    types.finish();
    new ConstantChanges(was.c(), now.c(), fresh.library().coordinates().version(), changes)
        .compare(old.library(), fresh.library());
    changes.addAll(ClassLayouts.compare(was.classes(), now.classes()));
    new TreeMap<>(was.files())
        .forEach((name, header) -> compare(name, header, now.files().get(name), changes));
    return new Comparison(
        changes.stream().distinct().toList(),
        scope(was, symbols.count()),
        was.count(Coverage.CXX) > 0 || !was.classes().isEmpty());
  }

  /** Reports a change in text that the other comparisons do not cover. */
  private static void compare(
      String name, Header was, @Nullable Header now, List<AbiChange> changes) {
    if (now == null) {
      changes.add(
          AbiChange.of(
              was.coverage() == Coverage.C ? Effect.SOURCE : Effect.GAP,
              name,
              "the header %s was removed",
              name));
      return;
    }
    boolean same = was.digest().equals(now.digest());
    if (same && was.coverage() == now.coverage()) {
      return;
    }
    if (was.coverage() == Coverage.UNREAD
        || now.coverage() == Coverage.UNREAD
        || (was.coverage() == Coverage.C && now.coverage() != Coverage.C)) {
      String reason = was.reason().isEmpty() ? now.reason() : was.reason();
      changes.add(
          AbiChange.of(
              Effect.UNDECIDED,
              name,
              "%s changed, and cannot be compared: %s",
              name,
              reason.isEmpty() ? "it no longer compiles as C" : reason));
    } else if (was.coverage() == Coverage.CXX) {
      changes.add(
          AbiChange.of(
              Effect.GAP,
              name,
              "%s changed, and its inline code, templates, macros and the results of its overloaded free functions were not compared",
              name));
    } else if (was.coverage() == Coverage.UNUSED || !was.hidden().equals(now.hidden())) {
      changes.add(
          AbiChange.of(
              Effect.GAP,
              name,
              "%s changed under an #if that is false here, which <abiDefines> can make true",
              name));
    }
  }

  private static String scope(Headers headers, int symbols) {
    List<String> parts = new ArrayList<>(List.of(Text.count(symbols, "symbol")));
    if (headers.count(Coverage.C) > 0) {
      long functions =
          headers.c().values().values().stream()
              .filter(CDeclaration.Routine.class::isInstance)
              .count();
      parts.add(
          "%s, %s and %s in %s"
              .formatted(
                  Text.count(functions, "function"),
                  Text.count(headers.c().types().size(), "type"),
                  Text.count(headers.c().values().size() - functions, "value"),
                  Text.count(headers.count(Coverage.C), "C header")));
    }
    if (headers.count(Coverage.CXX) > 0 || !headers.classes().isEmpty()) {
      parts.add(Text.count(headers.classes().size(), "C++ declaration"));
    }
    long unread = headers.count(Coverage.UNREAD) + headers.count(Coverage.UNUSED);
    if (unread > 0) {
      parts.add("only the text of " + Text.count(unread, "header"));
    }
    if (headers.files().isEmpty()) {
      parts.add("no types, since the library has no public header");
    }
    return String.join("; ", parts);
  }
}
