package dev.linkstage.state;

import dev.linkstage.support.FileTrees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code stat} for a file. Times are in nanoseconds.
 *
 * @param changed the ctime: the last write, rename or metadata change; programs cannot set it on
 *     Unix
 */
public record FileStamp(Type type, long size, long modified, long changed, long inode) {
  private static final long CLOCK_LAG_MILLIS = 20;
  private static final long SECOND = 1_000_000_000;
  private static final long CENTISECOND = SECOND / 100;

  public enum Type {
    FILE,
    FOLDER,
    OTHER
  }

  /** The JVM's time, rounded up: no file that has been written has a later one. */
  public static long now() {
    return TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis() + 1);
  }

  /** A time that the file system's clock, which lags behind the JVM's, has certainly reached. */
  public static long clock() {
    return TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis() - CLOCK_LAG_MILLIS);
  }

  public static FileStamp read(Path file, LinkOption... options) throws IOException {
    if (!FileTrees.hasModes(file)) {
      BasicFileAttributes basic = Files.readAttributes(file, BasicFileAttributes.class, options);
      long modified = nanos(basic.lastModifiedTime());
      return new FileStamp(
          type(basic.isRegularFile(), basic.isDirectory()),
          basic.size(),
          modified,
          Math.max(modified, nanos(basic.creationTime())),
          0);
    }
    Map<String, Object> all =
        Files.readAttributes(file, "unix:mode,size,lastModifiedTime,ctime,ino", options);
    long format = number(all.get("mode")) & 0170000;
    return new FileStamp(
        type(format == 0100000, format == 0040000),
        number(all.get("size")),
        nanos(all.get("lastModifiedTime")),
        nanos(all.get("ctime")),
        number(all.get("ino")));
  }

  /** Like {@link #read}, but null if the file is missing or inaccessible. */
  public static @Nullable FileStamp find(Path file, LinkOption... options) {
    try {
      return read(file, options);
    } catch (IOException e) {
      return null;
    }
  }

  /** Compares everything but the ctime, which also changes when a hard link is created. */
  public boolean sameWrite(FileStamp other) {
    return type == other.type
        && size == other.size
        && modified == other.modified
        && inode == other.inode;
  }

  public boolean same(FileStamp other) {
    return sameWrite(other) && changed == other.changed;
  }

  /**
   * The one rule for trusting a date: a stamp identifies a file's content only if the file changed
   * before the time at which it was read, because until then a second write could get the same
   * stamp. A round timestamp may have been truncated by a coarse file system, so it gets a margin.
   *
   * @param time a reading of the file system's own clock, or else of {@link #clock}
   */
  public boolean changedBefore(long time) {
    long margin = changed % SECOND == 0 ? 2 * SECOND : changed % CENTISECOND == 0 ? CENTISECOND : 0;
    return changed + margin < time;
  }

  private static Type type(boolean file, boolean folder) {
    return file ? Type.FILE : folder ? Type.FOLDER : Type.OTHER;
  }

  private static long number(@Nullable Object value) {
    return ((Number) Objects.requireNonNull(value)).longValue();
  }

  private static long nanos(@Nullable Object time) {
    return ((FileTime) Objects.requireNonNull(time)).to(TimeUnit.NANOSECONDS);
  }

  /** A date in the future is no recent write, and must not cause a new build every time. */
  public boolean changedSince(long start) {
    return !changedBefore(start) && changed() <= now();
  }
}
