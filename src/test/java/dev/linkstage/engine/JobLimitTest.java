package dev.linkstage.engine;

import static org.junit.Assert.assertEquals;

import dev.linkstage.support.Threads;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.junit.Rule;
import org.junit.Test;

/** Who gets a job slot, and that none is lost. */
public class JobLimitTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test(timeout = 120_000)
  public void anEarlierModuleIsServedFirstAndAnInterruptedOneLosesNoSlot()
      throws InterruptedException {
    Semaphore permits = new Semaphore(1, true);
    JobLimit limit = JobLimit.shared(permits, 1);
    List<Integer> served = new CopyOnWriteArrayList<>();
    List<Thread> threads = new ArrayList<>();
    permits.acquire();
    for (int place : List.of(0, 3, 1, 2)) {
      Thread thread =
          Threads.start(
              "module",
              () -> {
                try {
                  limit.forModule(place, () -> {}).acquire();
                  served.add(place);
                  limit.release();
                } catch (InterruptedException e) {
                  served.add(-1);
                }
              });
      threads.add(thread);
      while (thread.getState() != Thread.State.WAITING) {
        Thread.sleep(1);
      }
    }
    threads.get(0).interrupt();
    Threads.join(threads.get(0));
    permits.release();
    threads.forEach(Threads::join);
    assertEquals(List.of(-1, 1, 2, 3), served);
    assertEquals(1, permits.availablePermits());
  }

  @Test(timeout = 120_000)
  public void aJobserverGivesUpIdleSlotsAndRecoversThoseOfAKilledClient()
      throws IOException, InterruptedException {
    Path pipe = sandbox.path("pipe");
    Tools.run(sandbox.path(""), Tools.require("mkfifo"), pipe);
    Semaphore permits = new Semaphore(3, true);
    JobLimit limit = JobLimit.shared(permits, 3);
    permits.acquire();
    Jobserver server = limit.serve(pipe);
    try (server;
        RandomAccessFile client = new RandomAccessFile(pipe.toFile(), "rw")) {
      assertEquals('+', client.read());
      while (permits.availablePermits() > 0) {
        Thread.sleep(1);
      }
      assertEquals("ran", limit.call(() -> "ran"));
      assertEquals('+', client.read());
    }
    assertEquals(2, permits.availablePermits());
  }
}
