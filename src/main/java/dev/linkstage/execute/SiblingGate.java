package dev.linkstage.execute;

import dev.linkstage.engine.Action;
import dev.linkstage.engine.Gate;
import dev.linkstage.model.Built;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Role;
import dev.linkstage.plan.ModulePlan;
import dev.linkstage.plan.VariantPlan;
import dev.linkstage.support.FileTrees;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Decides which of a plan's actions wait for siblings, and when siblings may use its headers. */
final class SiblingGate {
  private SiblingGate() {}

  /**
   * Offers the {@code planned} libraries at once if their headers are all sources.
   *
   * @param base the folder in which commands run
   */
  static Gate of(ModulePlan plan, Path base, Overlap overlap, Supplier<List<Built>> planned) {
    // A library's C++ modules are known only after its scans.
    boolean offers = plan.variants().stream().noneMatch(VariantPlan::mayHaveModules);
    Set<Path> awaited = offers ? madeHeaders(plan) : new HashSet<>();
    if (offers && awaited.isEmpty()) {
      overlap.headersReady().accept(planned);
    }
    List<Path> folders =
        overlap.unfinished().get().stream().map(Overlap.Sibling::buildDirectory).toList();
    return new Gate(
        action -> !folders.isEmpty() && readsFrom(action, base, folders),
        overlap.siblingsBuilt(),
        outputs -> {
          if (!awaited.isEmpty() && awaited.removeAll(Set.copyOf(outputs)) && awaited.isEmpty()) {
            overlap.headersReady().accept(planned);
          }
        });
  }

  private static Set<Path> madeHeaders(ModulePlan plan) {
    List<Path> outputs =
        plan.graph().actions().stream().flatMap(action -> action.outputs().stream()).toList();
    Set<Path> headers = new HashSet<>();
    for (VariantPlan variant : plan.variants()) {
      variant.library().files(Role.GENERATED).stream()
          .map(LibraryFile::source)
          .forEach(headers::add);
      for (Path folder : variant.library().includeDirs()) {
        // A folder that holds the whole build has no header of its own there.
        if (!variant.objectFolder().startsWith(folder)) {
          outputs.stream().filter(file -> file.startsWith(folder)).forEach(headers::add);
        }
      }
    }
    return headers;
  }

  /** A generator may be given a sibling's file as an argument alone. */
  private static boolean readsFrom(Action action, Path base, List<Path> folders) {
    return action.compilations().isEmpty()
        && Stream.concat(
                action.needs().stream(),
                action.arguments().stream()
                    .flatMap(
                        word -> FileTrees.parse(word.substring(word.indexOf('=') + 1)).stream())
                    .map(path -> base.resolve(path).normalize()))
            .anyMatch(file -> folders.stream().anyMatch(file::startsWith));
  }
}
