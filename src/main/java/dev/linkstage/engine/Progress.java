package dev.linkstage.engine;

import dev.linkstage.support.ArgumentEncoding;
import dev.linkstage.support.Log;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Shows build progress: in place on a terminal, otherwise as an occasional log line. */
final class Progress {
  static final long QUIET_MILLIS = 10_000;
  private static final int WIDTH = 78;
  private static final String ERASE = "\r\u001b[K";

  private final Log log;
  private final @Nullable PrintStream terminal;
  private final LongSupplier millis;
  private long lastLine;
  private boolean drawn;

  Progress(Log log, @Nullable PrintStream terminal, LongSupplier millis) {
    this.log = log;
    this.terminal = terminal;
    this.millis = millis;
    lastLine = millis.getAsLong();
  }

  /** The process's own output. Maven 4 turns {@code System.out} into log lines, which come late. */
  static PrintStream screen() {
    return new PrintStream(
        new FileOutputStream(FileDescriptor.out), false, ArgumentEncoding.charset());
  }

  /** Reports that an action starts. {@code total} is an upper bound on the actions known so far. */
  synchronized void started(int number, int total, String label) {
    if (log.isHeld() || (terminal == null && millis.getAsLong() - lastLine < QUIET_MILLIS)) {
      return;
    }
    String line = "[" + number + "/" + total + "] " + label;
    if (terminal == null) {
      lastLine = millis.getAsLong();
      log.write(Log.Level.PROGRESS, line);
    } else {
      // A wrapped line cannot be erased. The final \r lets other modules' output overwrite this.
      terminal.print(ERASE + shortened(line) + "\r");
      terminal.flush();
      drawn = true;
    }
  }

  /** Cuts the middle, to keep the count at the start and the file name at the end. */
  private static String shortened(String line) {
    int head = WIDTH / 4;
    return line.length() <= WIDTH
        ? line
        : line.substring(0, head) + "..." + line.substring(line.length() - (WIDTH - head - 3));
  }

  synchronized void write(Log.Level level, String message) {
    erase();
    log.write(level, message);
  }

  synchronized void erase() {
    if (drawn && terminal != null) {
      terminal.print(ERASE);
      terminal.flush();
      drawn = false;
    }
  }
}
