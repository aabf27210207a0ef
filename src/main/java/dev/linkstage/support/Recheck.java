package dev.linkstage.support;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Puts the questions of an {@link Observations#text} to the machine again. Other threads begin on a
 * long list at once, and the caller joins them when it needs the verdict.
 */
final class Recheck implements Runnable {
  /** Asking so many questions takes longer than waking a thread. */
  private static final int WORTH_A_THREAD = 128;

  /** Each question is followed by its answer. */
  private final String[] parts;

  private final AtomicInteger next = new AtomicInteger();
  private final List<ForkJoinTask<?>> helpers = new ArrayList<>();
  private volatile boolean differs;

  private Recheck(String text) {
    parts = text.split("\0", -1);
  }

  static Recheck start(String text) {
    Recheck check = new Recheck(text);
    int threads =
        Math.min(check.parts.length / 2 / WORTH_A_THREAD, ForkJoinPool.getCommonPoolParallelism());
    for (int i = 0; i < threads; i++) {
      check.helpers.add(ForkJoinPool.commonPool().submit(check));
    }
    return check;
  }

  /** Whether each answer is the same. */
  boolean holds() {
    run();
    for (ForkJoinTask<?> helper : helpers) {
      helper.join();
    }
    return !differs;
  }

  @Override
  public void run() {
    for (int at = next.getAndAdd(2); at + 1 < parts.length && !differs; at = next.getAndAdd(2)) {
      if (!Observations.holds(parts[at], parts[at + 1])) {
        differs = true;
      }
    }
  }
}
