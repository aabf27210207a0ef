package dev.linkstage.engine;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Hands out a semaphore's permits by rank, lowest first. Other class loaders share only the
 * semaphore, so one waiting thread at a time takes a permit from it, and gives that permit to
 * whichever thread is first by then.
 */
final class SlotQueue {
  private record Waiter(int rank, long arrival, Condition woken) {}

  final Semaphore permits;

  /** How many jobservers have no token left. */
  final AtomicInteger emptyJobservers = new AtomicInteger();

  private final ReentrantLock lock = new ReentrantLock();
  private final PriorityQueue<Waiter> waiting =
      new PriorityQueue<>(Comparator.comparingInt(Waiter::rank).thenComparingLong(Waiter::arrival));
  private long arrivals;
  private boolean fetching;

  SlotQueue(Semaphore permits) {
    this.permits = permits;
  }

  void acquire(int rank) throws InterruptedException {
    lock.lockInterruptibly();
    try {
      Waiter self = new Waiter(rank, arrivals++, lock.newCondition());
      waiting.add(self);
      try {
        while (waiting.contains(self)) {
          if (fetching) {
            self.woken().await();
          } else {
            fetch();
          }
        }
      } catch (InterruptedException e) {
        if (!waiting.remove(self)) {
          permits.release();
        }
        throw e;
      } finally {
        if (!fetching && !waiting.isEmpty()) {
          waiting.element().woken().signal();
        }
      }
    } finally {
      lock.unlock();
    }
  }

  @SuppressWarnings("LockNotBeforeTry") // The caller holds the lock, before and after.
  private void fetch() throws InterruptedException {
    fetching = true;
    lock.unlock();
    try {
      permits.acquire();
    } finally {
      lock.lock();
      fetching = false;
    }
    waiting.remove().woken().signal();
  }

  /** Whether a thread waits for a permit, in any class loader. */
  boolean isWanted() {
    lock.lock();
    try {
      return !waiting.isEmpty() || permits.hasQueuedThreads();
    } finally {
      lock.unlock();
    }
  }

  /** Takes a permit if one is free and no thread waits. */
  boolean takeSpare() throws InterruptedException {
    return !isWanted() && permits.tryAcquire(0, TimeUnit.SECONDS);
  }
}
