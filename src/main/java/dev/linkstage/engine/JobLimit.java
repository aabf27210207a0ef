package dev.linkstage.engine;

import dev.linkstage.support.LinkstageException;
import java.nio.file.Path;
import java.util.concurrent.Semaphore;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** Limits concurrent work to a number of job slots. A module that comes earlier gets one first. */
public final class JobLimit {
  private static final ThreadLocal<Semaphore> HELD = new ThreadLocal<>();

  private final Semaphore permits;
  private final int size;
  private final SlotQueue queue;
  private final int rank;
  private final Runnable onDemand;

  private JobLimit(SlotQueue queue, int size, int rank, Runnable onDemand) {
    if (size < 1) {
      throw new LinkstageException("jobs is " + size + ". Set it to 1 or more.");
    }
    this.queue = queue;
    this.permits = queue.permits;
    this.rank = rank;
    this.onDemand = onDemand;
    this.size = size;
  }

  public static JobLimit of(int jobs) {
    return shared(new Semaphore(jobs, true), jobs);
  }

  /** A limit shared by every user of the semaphore, which must have {@code jobs} permits. */
  public static JobLimit shared(Semaphore permits, int jobs) {
    return new JobLimit(new SlotQueue(permits), jobs, 0, () -> {});
  }

  /**
   * The same slots, for the module at this place in the reactor.
   *
   * @param onDemand runs whenever the module asks for a slot, so never in a build with no change
   */
  public JobLimit forModule(int place, Runnable onDemand) {
    return new JobLimit(queue, size, place, onDemand);
  }

  /** Whether this thread may start others that need slots, and wait for them. */
  public boolean allowsOverlap() {
    return size > 1 && !permits.equals(HELD.get());
  }

  /** Lends spare slots through a named pipe, to a program that runs in a slot of its own. */
  public Jobserver serve(Path pipe) {
    return Jobserver.open(queue, size - 1, pipe);
  }

  public int size() {
    return size;
  }

  /** Runs the work in a job slot, waiting for one unless this thread already holds one. */
  public <T> T call(Supplier<T> work) {
    if (permits.equals(HELD.get())) {
      return work.get();
    }
    try {
      acquire();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new LinkstageException("Interrupted.", e);
    }
    try {
      return work.get();
    } finally {
      release();
    }
  }

  /**
   * Runs a tool that has jobs of its own, and takes no jobserver. Waits for half of the slots, adds
   * those that are free, and tells the work how many it has. A thread that already holds a slot
   * gets only that one.
   */
  public <T> T callWithFreeSlots(IntFunction<T> work) {
    if (permits.equals(HELD.get())) {
      return work.apply(1);
    }
    onDemand.run();
    int taken = (size + 1) / 2;
    try {
      permits.acquire(taken);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new LinkstageException("Interrupted.", e);
    }
    while (taken < size && permits.tryAcquire()) {
      taken++;
    }
    HELD.set(permits);
    try {
      return work.apply(taken);
    } finally {
      HELD.remove();
      permits.release(taken);
    }
  }

  /** As {@link #call}, for work that has no result. */
  public void run(Runnable work) {
    call(
        () -> {
          work.run();
          return true;
        });
  }

  void acquire() throws InterruptedException {
    onDemand.run();
    queue.acquire(rank);
    HELD.set(permits);
  }

  void release() {
    HELD.remove();
    permits.release();
  }

  /** An id for the build. Everything that shares the semaphore counts as one build. */
  String build() {
    return ProcessHandle.current().pid() + "-" + System.identityHashCode(permits);
  }
}
