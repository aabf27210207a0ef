package dev.linkstage.jni;

import dev.linkstage.condition.Conditions;
import dev.linkstage.condition.Facts;
import dev.linkstage.execute.NativeBuild;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One item of {@code jniUnchecked}: a package, class or method whose native methods need no
 * function.
 *
 * @param when the condition under which they need none; null for always
 */
public record Unchecked(String name, @Nullable String when) {
  private static final String WHERE = "jniUnchecked: <when>";

  /** The names of the items that apply to a variant. */
  static List<String> in(
      List<Unchecked> items, ModuleSpec spec, Variant variant, NativeBuild build, Log log) {
    Conditions conditions =
        new Conditions(
            new Facts(
                variant,
                spec.symbols(),
                () -> build.toolchain(variant).compiler(),
                () -> build.toolchain(variant).compilerVersion(),
                Set::of,
                Set.of(),
                spec.features()),
            log);
    items.forEach(item -> item.refuseChecks(spec));
    return items.stream()
        .filter(item -> conditions.holds(WHERE, item.when()))
        .map(Unchecked::name)
        .toList();
  }

  /** The answers of checks are not known here, and would count as false. */
  private void refuseChecks(ModuleSpec spec) {
    for (String used : Conditions.names(WHERE, when)) {
      if (!spec.symbols().containsKey(used)
          && (used.startsWith("HAVE_")
              || spec.checks().stream().anyMatch(check -> check.macro().equals(used)))) {
        throw LinkstageException.of(
            "%s of %s uses the check %s, and the methods that a platform needs cannot depend on a check. Use os, cpu, compiler or a symbol.",
            WHERE, name, used);
      }
    }
  }
}
