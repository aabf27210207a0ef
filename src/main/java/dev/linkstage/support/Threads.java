package dev.linkstage.support;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.Future;

/** Starts and awaits background threads. */
public final class Threads {
  private Threads() {}

  /** Starts a thread that does not keep the JVM alive. */
  public static Thread start(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  /** The future's value, or its failure. Unlike {@code join}, this can be interrupted. */
  public static <T> T await(Future<T> future) {
    try {
      return future.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new LinkstageException("Interrupted.", e);
    }
  }

  /**
   * Runs the tasks at once. The first failure interrupts the others, and is thrown once they have
   * ended.
   */
  public static void runAll(String name, List<Runnable> tasks) {
    List<Thread> threads = new ArrayList<>();
    CompletionService<Boolean> ended =
        new ExecutorCompletionService<>(task -> threads.add(start(name, task)));
    try {
      for (int left = tasks.stream().map(task -> ended.submit(task, true)).toList().size();
          left > 0;
          left--) {
        await(ended.take());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new LinkstageException("Interrupted.", e);
    } finally {
      threads.forEach(Thread::interrupt);
      threads.forEach(Threads::join);
    }
  }

  /** Waits until a thread has ended, even if the caller is interrupted, which it then still is. */
  public static void join(Thread thread) {
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
