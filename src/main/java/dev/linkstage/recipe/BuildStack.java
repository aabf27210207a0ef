package dev.linkstage.recipe;

import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Variant;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Threads;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The builds from source that are under way, and which of them waits for which. */
final class BuildStack {
  /**
   * A failure that already names its dependency, and so passes through the builds that wait for it.
   */
  private static final class Failure extends LinkstageException {
    private static final long serialVersionUID = 1L;

    Failure(String message, Throwable cause) {
      super(message, cause);
    }
  }

  private record Entry(Coordinates library, Variant variant) {}

  private record Need(Entry by, Entry of) {}

  /** Of all modules, since they wait for the same locks in the cache. */
  private static final List<Need> NEEDS = new ArrayList<>();

  /** Inherited, because a build starts a thread for each of its dependencies. */
  @SuppressWarnings("ThreadLocalUsage") // The threads of another module belong to no build here.
  private final InheritableThreadLocal<@Nullable Entry> current = new InheritableThreadLocal<>();

  private final Map<Entry, CompletableFuture<Boolean>> running = new ConcurrentHashMap<>();

  /**
   * Runs work for a dependency, and names that dependency in its errors. Refuses a dependency
   * cycle. If another thread is at the same work, waits for it first and shares its failure.
   */
  <T> T run(PublishedRecipe published, Variant variant, String verb, Supplier<T> work) {
    Entry entry = new Entry(published.coordinates(), variant);
    Entry outer = current.get();
    Optional<Need> need = Optional.ofNullable(outer).map(by -> new Need(by, entry));
    need.ifPresent(BuildStack::add);
    current.set(entry);
    try {
      return alone(entry, () -> named(published, variant, verb, work));
    } finally {
      current.set(outer);
      synchronized (NEEDS) {
        need.ifPresent(NEEDS::remove);
      }
    }
  }

  private <T> T alone(Entry entry, Supplier<T> work) {
    CompletableFuture<Boolean> own = new CompletableFuture<>();
    for (CompletableFuture<Boolean> other = running.putIfAbsent(entry, own);
        other != null;
        other = running.putIfAbsent(entry, own)) {
      Threads.await(other);
    }
    try {
      return work.get();
    } catch (Failure e) {
      if (!Thread.currentThread().isInterrupted()) {
        own.completeExceptionally(e);
      }
      throw e;
    } finally {
      running.remove(entry);
      own.complete(true);
    }
  }

  private static <T> T named(
      PublishedRecipe published, Variant variant, String verb, Supplier<T> work) {
    try {
      return work.get();
    } catch (Failure e) {
      throw e;
    } catch (LinkstageException | InvalidPathException | UncheckedIOException e) {
      throw new Failure(
          "Cannot %s %s (%s) from source. It is needed through %s.\n%s"
              .formatted(verb, published.coordinates(), variant, published.route(), e.getMessage()),
          e);
    }
  }

  private static void add(Need need) {
    synchronized (NEEDS) {
      List<Entry> chain = chain(need.of(), need.by(), new HashSet<>());
      if (!chain.isEmpty()) {
        throw cycle(chain);
      }
      NEEDS.add(need);
    }
  }

  /** The builds from one to another, of which each waits for the next; empty if there are none. */
  private static List<Entry> chain(Entry from, Entry to, Set<Entry> seen) {
    if (from.equals(to)) {
      return List.of(from);
    }
    for (Need need : NEEDS) {
      List<Entry> rest =
          need.by().equals(from) && seen.add(need.of()) ? chain(need.of(), to, seen) : List.of();
      if (!rest.isEmpty()) {
        return Stream.concat(Stream.of(from), rest.stream()).toList();
      }
    }
    return List.of();
  }

  private static LinkstageException cycle(List<Entry> cycle) {
    return LinkstageException.of(
        "These libraries form a dependency cycle, in which each needs the next to be built first:\n  %s\nIn <dependencyManagement>, choose a version of one of them that does not depend on the next. Or publish the variant of one of them, and use -Dlinkstage.fromSource=missing.",
        Stream.concat(cycle.stream(), Stream.of(cycle.get(0)))
            .map(entry -> entry.library() + " (" + entry.variant() + ")")
            .collect(Collectors.joining("\n  -> ")));
  }
}
