package dev.linkstage.plan;

import dev.linkstage.condition.Conditions;
import dev.linkstage.condition.Facts;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.toolchain.Toolchains;
import java.util.Set;
import java.util.function.Supplier;

/** Decides a module's {@code supports}, with nothing that needs a download or a dependency. */
public final class Supported {
  private Supported() {}

  /** Throws if the module says that it cannot be built in this variant. */
  public static void require(
      ModuleSpec spec, Variant variant, Supplier<Toolchains> toolchains, Log log) {
    Facts facts =
        new Facts(
            variant,
            spec.symbols(),
            () -> toolchains.get().forVariant(variant).compiler(),
            () -> toolchains.get().forVariant(variant).compilerVersion(),
            () -> {
              throw new LinkstageException(
                  "supports: this is decided before any dependency is taken, so it cannot ask for a C++ module. Remove defined(module ...).");
            },
            Set.of(),
            spec.features());
    if (!new Conditions(facts, log).holds("supports", spec.supports())) {
      throw LinkstageException.of(
          "%s does not support %s: it needs <supports>%s</supports>. Build for another variant, or leave it out there with a <when> on the <link> to it.",
          spec.coordinates(), variant, spec.supports());
    }
  }
}
