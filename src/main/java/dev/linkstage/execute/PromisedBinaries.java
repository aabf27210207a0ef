package dev.linkstage.execute;

import dev.linkstage.state.RecordingInputs;
import dev.linkstage.support.FileTrees;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Lets a module be planned before its siblings are linked. The planner looks into their libraries
 * only for what is rare, such as a foreign SONAME. So it is told that nothing was found, and the
 * questions are asked again once the files exist.
 */
final class PromisedBinaries implements RecordingInputs.Derivations {
  private static final Pattern LIBRARY = Pattern.compile(".*\\.(a|lib|dll|dylib|so(\\.[\\d.]+)?)");

  private final RecordingInputs.Derivations real;
  private final Overlap overlap;
  private final List<BooleanSupplier> assumptions = new CopyOnWriteArrayList<>();

  PromisedBinaries(RecordingInputs.Derivations real, Overlap overlap) {
    this.real = real;
    this.overlap = overlap;
  }

  @Override
  public boolean promises(Path file) {
    return overlap.unfinished().get().stream()
            .anyMatch(
                sibling -> !sibling.built().isDone() && file.startsWith(sibling.buildDirectory()))
        && LIBRARY.matcher(FileTrees.name(file)).matches();
  }

  @Override
  public String derive(Path file, String key, Function<Path, String> reader) {
    if (!promises(file)) {
      return real.derive(file, key, reader);
    }
    assumptions.add(() -> List.of("", "false").contains(real.derive(file, key, reader)));
    return "";
  }

  /** Whether the plan stands. Call it when the siblings are built. */
  boolean wereAsAssumed() {
    return assumptions.stream().allMatch(BooleanSupplier::getAsBoolean);
  }
}
