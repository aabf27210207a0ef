package dev.linkstage.engine;

import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Threads;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The worker threads of one run. They start lazily, and none outlives the run. */
final class Workers {
  private static final long SHUTDOWN_MILLIS = 3000;

  private final Runnable onShutdown;
  private final List<Thread> threads = new ArrayList<>();
  private @Nullable Thread hook;

  /** On JVM shutdown, runs {@code onShutdown} and then interrupts the threads. */
  Workers(Runnable onShutdown) {
    this.onShutdown = onShutdown;
  }

  synchronized void start(Runnable work) {
    if (hook == null) {
      hook = new Thread(this::shutDown, "linkstage-shutdown");
      try {
        Runtime.getRuntime().addShutdownHook(hook);
      } catch (IllegalStateException e) {
        throw new LinkstageException("Interrupted.", e);
      }
    }
    Thread thread = new Thread(work, "linkstage-job");
    thread.setDaemon(true);
    threads.removeIf(old -> !old.isAlive());
    threads.add(thread);
    thread.start();
  }

  /** Interrupts the threads and joins them, even if the caller is interrupted meanwhile. */
  void stop() {
    interruptAll().forEach(Threads::join);
    removeHook();
  }

  private synchronized List<Thread> interruptAll() {
    for (Thread thread : threads) {
      thread.interrupt();
    }
    return List.copyOf(threads);
  }

  private synchronized void removeHook() {
    try {
      if (hook != null) {
        Runtime.getRuntime().removeShutdownHook(hook);
      }
    } catch (IllegalStateException e) {
      // The JVM is shutting down, so the hook is already running.
    }
  }

  private void shutDown() {
    onShutdown.run();
    try {
      for (Thread thread : interruptAll()) {
        thread.join(SHUTDOWN_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
