package dev.linkstage.engine;

import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Threads;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The server's side of GNU make's jobserver protocol, on a named pipe. Each byte in the pipe is a
 * job slot that nothing else wants. The client reads one for each job beyond its first, and writes
 * it back afterwards.
 *
 * <p>Slots are offered before they are asked for, because Ninja looks only when one of its commands
 * ends. A read may block, so taking slots back has its own thread.
 */
public final class Jobserver implements AutoCloseable {
  private static final long TICK_MILLIS = 10;
  private static final int TOKEN = '+';

  private interface Tick {
    void run() throws IOException, InterruptedException;
  }

  private final SlotQueue slots;
  private final int most;
  private final Path path;
  private final RandomAccessFile pipe;
  private final InputStream tokens;
  private final AtomicInteger lent = new AtomicInteger();
  private final Thread lender = new Thread(() -> repeat(this::lend), "linkstage-jobserver");
  private final Thread collector = new Thread(() -> repeat(this::collect), "linkstage-jobserver");
  private boolean empty;
  private volatile boolean closed;

  private Jobserver(SlotQueue slots, int most, Path path) throws IOException {
    this.slots = slots;
    this.most = most;
    this.path = path;
    // Opened for both directions, a pipe neither waits for its other end nor ever ends.
    pipe = new RandomAccessFile(path.toFile(), "rw");
    tokens = new FileInputStream(pipe.getFD());
  }

  static Jobserver open(SlotQueue slots, int most, Path path) {
    try {
      Jobserver server = new Jobserver(slots, most, path);
      server.lender.setDaemon(true);
      server.collector.setDaemon(true);
      server.lender.start();
      server.collector.start();
      return server;
    } catch (IOException e) {
      throw LinkstageException.io("open", path, e);
    }
  }

  /** A free slot goes to a client that has used all of its own, if there is one. */
  private void lend() throws IOException, InterruptedException {
    noteEmpty(lent.get() < most && tokens.available() == 0);
    while (lent.get() < most && (empty || slots.emptyJobservers.get() == 0) && slots.takeSpare()) {
      lent.incrementAndGet();
      pipe.write(TOKEN);
      noteEmpty(false);
    }
  }

  private void noteEmpty(boolean now) {
    if (now != empty) {
      empty = now;
      slots.emptyJobservers.addAndGet(now ? 1 : -1);
    }
  }

  /** Competes with the client for its tokens while another command waits for a slot. */
  private void collect() throws IOException {
    while (!closed
        && lent.get() > 0
        && (slots.isWanted()
            || (slots.emptyJobservers.get() > slots.permits.availablePermits()
                && tokens.available() > 0))
        && tokens.read() >= 0
        && !closed) {
      lent.decrementAndGet();
      slots.permits.release();
    }
  }

  private void repeat(Tick tick) {
    try {
      while (!closed) {
        tick.run();
        Thread.sleep(TICK_MILLIS);
      }
    } catch (IOException | InterruptedException e) {
      // The client goes on with the slots that it has, and closing returns them.
    }
  }

  /** Takes back every slot, also those that a killed client did not return. */
  @Override
  public void close() {
    closed = true;
    try (pipe) {
      end(lender);
      noteEmpty(false);
      pipe.write(TOKEN);
      end(collector);
    } catch (IOException e) {
      throw LinkstageException.io("write", path, e);
    } finally {
      slots.permits.release(lent.getAndSet(0));
    }
  }

  private static void end(Thread thread) {
    thread.interrupt();
    Threads.join(thread);
  }
}
