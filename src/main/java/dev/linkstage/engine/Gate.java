package dev.linkstage.engine;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Joins one run of a graph to those of other modules.
 *
 * @param holds whether an action reads what another module has yet to make
 * @param opens completes when those actions may be checked and run. If it fails, so does the run.
 * @param made is told the outputs of each action that is up to date, and must return at once
 */
public record Gate(Predicate<Action> holds, CompletableFuture<?> opens, Consumer<List<Path>> made) {
  static final Gate NONE =
      new Gate(action -> false, CompletableFuture.completedFuture(true), outputs -> {});
}
