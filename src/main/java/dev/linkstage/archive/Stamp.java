package dev.linkstage.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linkstage.support.Crc64;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.TimeUnit;

/** What {@code stat} says of some files, and any other facts, as one checksum. */
final class Stamp {
  /** The coarsest clock among file systems, FAT's. */
  private static final Duration COARSE_TICK = Duration.ofSeconds(2);

  private static final boolean HAS_CHANGE_TIME =
      FileSystems.getDefault().supportedFileAttributeViews().contains("unix");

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
    try {
      Map<String, Object> stat =
          Files.readAttributes(
              file, HAS_CHANGE_TIME ? "unix:size,lastModifiedTime,ctime" : "size,lastModifiedTime");
      Instant modified =
          ((FileTime) Objects.requireNonNull(stat.get("lastModifiedTime"))).toInstant();
      Instant changed = stat.get("ctime") instanceof FileTime time ? time.toInstant() : modified;
      facts
          .append(file)
          .append('\0')
          .append(stat.get("size"))
          .append(' ')
          .append(modified.getEpochSecond())
          .append(' ')
          .append(modified.getNano())
          .append(' ')
          .append(changed.getEpochSecond())
          .append(' ')
          .append(changed.getNano())
          .append('\0');
      if (changed.getNano() == 0
          && Duration.between(changed, Instant.now()).abs().compareTo(COARSE_TICK) < 0) {
        // It can change again within this tick, unseen: make a stamp that matches no later one.
        fact(UUID.randomUUID());
      }
      return this;
    } catch (IOException e) {
      return fact(file).fact("absent");
    }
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
