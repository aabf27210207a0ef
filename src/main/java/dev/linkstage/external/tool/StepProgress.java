package dev.linkstage.external.tool;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linkstage.support.Log;
import dev.linkstage.support.Threads;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Supplier;

/** Reports a long step now and then, with the last line of its log. */
record StepProgress(String label, Path file, Log log, Duration interval) {
  static final Duration INTERVAL = Duration.ofSeconds(10);
  private static final int TAIL_BYTES = 16 << 10;
  private static final int WIDTH = 80;

  <T> T during(Supplier<T> step) {
    Thread reporter = Threads.start("linkstage-progress", this::report);
    try {
      return step.get();
    } finally {
      reporter.interrupt();
      Threads.join(reporter);
    }
  }

  private void report() {
    try {
      for (Duration spent = interval; ; spent = spent.plus(interval)) {
        Thread.sleep(interval.toMillis());
        String line = lastLine();
        log.write(
            Log.Level.PROGRESS,
            label + ", " + spent.toSeconds() + " s" + (line.isEmpty() ? "" : ": " + line));
      }
    } catch (InterruptedException e) {
      // The step has ended.
    }
  }

  private String lastLine() {
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      long length = in.length();
      byte[] tail = new byte[(int) Math.min(length, TAIL_BYTES)];
      in.seek(length - tail.length);
      in.readFully(tail);
      String line =
          new String(tail, UTF_8)
              .strip()
              .lines()
              .reduce("", (earlier, later) -> later)
              .replaceAll("\u001b\\[[\\d;]*[A-Za-z]", "")
              .replaceAll("[\\p{Cntrl} ]+", " ")
              .strip();
      // A compile's command ends with its source, and a counter comes first.
      return line.length() <= WIDTH
          ? line
          : line.substring(0, WIDTH / 2) + "..." + line.substring(line.length() - WIDTH / 2);
    } catch (IOException e) {
      return "";
    }
  }
}
