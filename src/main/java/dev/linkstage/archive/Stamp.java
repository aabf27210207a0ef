package dev.linkstage.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linkstage.support.Crc64;
import dev.linkstage.support.FileStamp;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import java.util.concurrent.TimeUnit;

/** What {@code stat} says of some files, and any other facts, as one checksum. */
final class Stamp {
  /** The coarsest clock among file systems, FAT's. A time further ahead is from another clock. */
  private static final long COARSE_TICK = TimeUnit.SECONDS.toNanos(2);

  private final StringBuilder facts = new StringBuilder();

  Stamp fact(Object fact) {
    facts.append(fact).append('\0');
    return this;
  }

  /** Adds a file that only Linkstage writes. A new hard link to it is no change. */
  Stamp output(Path file) {
    try {
      BasicFileAttributes stat = Files.readAttributes(file, BasicFileAttributes.class);
      return fact(file).fact(stat.size()).fact(stat.lastModifiedTime().to(TimeUnit.NANOSECONDS));
    } catch (IOException e) {
      return fact(file).fact("absent");
    }
  }

  /** Adds a file that anyone may write, even with a tool that puts its old time back. */
  Stamp input(Path file) {
    FileStamp stat = FileStamp.find(file);
    if (stat == null) {
      return fact(file).fact("absent");
    }
    long now = Instant.EPOCH.until(Instant.now(), ChronoUnit.NANOS);
    if (!stat.changedBefore(now) && stat.changed() < now + COARSE_TICK) {
      // It can change again within this tick, unseen: make a stamp that matches no later one.
      fact(UUID.randomUUID());
    }
    return fact(file).fact(stat.size()).fact(stat.modified()).fact(stat.changed());
  }

  String hash() {
    return Crc64.hex(facts.toString());
  }

  /** The content of a small record that may be lost at any time; empty if it cannot be read. */
  static String recorded(Path record) {
    try (InputStream in = Files.newInputStream(record)) {
      return new String(in.readNBytes(1024), UTF_8);
    } catch (IOException e) {
      return "";
    }
  }
}
