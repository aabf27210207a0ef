package dev.linkstage.execute;

import dev.linkstage.model.Built;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * How a module's build overlaps with those of its siblings.
 *
 * @param headersReady is given the libraries as planned, once other modules can compile against
 *     them
 * @param unfinished the siblings that the links have reached so far, and that were not built when
 *     this build began
 */
public record Overlap(
    Consumer<Supplier<List<Built>>> headersReady, Supplier<List<Overlap.Sibling>> unfinished) {
  public static final Overlap NONE = new Overlap(libraries -> {}, List::of);

  /** A module whose headers exist, and whose other files will once {@code built} completes. */
  public record Sibling(Path buildDirectory, CompletableFuture<?> built) {}

  CompletableFuture<?> siblingsBuilt() {
    return CompletableFuture.allOf(
        unfinished.get().stream().map(Sibling::built).toArray(CompletableFuture<?>[]::new));
  }
}
