package dev.linkstage.engine;

import dev.linkstage.model.Command;
import dev.linkstage.state.Inputs;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * What a compiler or linker looks for, beyond the files that it reports. The engine asks after the
 * program has run, and again when a searched folder changes. Must be thread-safe.
 */
public interface Lookups {
  /** For a program that searches only its {@link Action#searchPath}, and reports what it finds. */
  Lookups NONE = (read, scans) -> new Places(List.of(), Set.of(), false);

  /**
   * Where a program looks, and for what.
   *
   * @param folders the program's own folders, also those that do not exist
   * @param names what it may look for without reporting it, such as the operand of {@code
   *     __has_include}
   * @param anyName whether it may look for names that cannot be known
   */
  record Places(List<Path> folders, Set<String> names, boolean anyName) {}

  /** Like {@link Inputs#derive}, but gives an empty string for a file that is gone. */
  interface Scans {
    String derive(Path file, String key, Function<Inputs, String> reader);
  }

  Places places(List<Path> read, Scans scans);

  /**
   * A second command, if the program has embedded files that only this command reports. A compiler
   * cache cannot see those files either, and the command's environment bypasses it.
   */
  default Optional<Command> listEmbedded(List<Path> read, Scans scans) {
    return Optional.empty();
  }

  /** Whether the program may have put the date or the time into its output. */
  default boolean readsClock(List<Path> read, Scans scans) {
    return false;
  }
}
