package dev.linkstage.state;

import dev.linkstage.state.SharedCache.Bucket;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;

/**
 * Removes the entries of the shared cache that no build has used for some time. Each build holds a
 * shared lock on the cache, and a sweep needs the lock alone. Projects may ask for different times,
 * so the longest counts until no build has asked for it for that long.
 */
public final class CacheSweep {
  public static final int DEFAULT_DAYS = 30;

  /** Has an empty file for each value of {@code cacheDays}, dated when a build last had it. */
  private static final String RETENTION = "days";

  private static final String LOCK = "lock";

  private CacheSweep() {}

  /**
   * Keeps sweeps away until the channel is closed or the process ends. Waits for a sweep that is
   * under way. Empty if the cache cannot be locked, and so cannot be swept.
   */
  public static Optional<FileChannel> protect(SharedCache cache) {
    return lock(cache.root(), true);
  }

  /** Notes that what this build uses must stay for so many days, whoever sweeps. */
  public static void retain(SharedCache cache, int days) {
    SharedCache.renew(cache.root().resolve(RETENTION).resolve(Integer.toString(days)));
  }

  /**
   * Sweeps, unless that was done in the last day or a build is running. Returns the number of
   * entries removed.
   */
  public static int run(SharedCache cache) {
    Path root = cache.root();
    Path stamp = root.resolve("swept");
    if (!SharedCache.isOlderThanADay(stamp.toFile())) {
      return 0;
    }
    Optional<FileChannel> alone = lock(root, false);
    if (alone.isEmpty()) {
      return 0;
    }
    try {
      long limit = oldestKept(longestRetention(root.resolve(RETENTION)));
      int removed = 0;
      for (Bucket bucket : Bucket.values()) {
        Path folder = cache.folder(bucket);
        removed +=
            bucket == Bucket.BUILT || bucket == Bucket.RESULTS
                ? sweepEach(folder, limit)
                : sweep(folder, limit);
      }
      SharedCache.renew(stamp);
      return removed;
    } finally {
      release(alone.get());
    }
  }

  public static void release(FileChannel channel) {
    try {
      channel.close();
    } catch (IOException e) {
      // The lock ends with the process.
    }
  }

  private static int longestRetention(Path folder) {
    return Inputs.MACHINE.list(folder).stream()
        .filter(name -> name.matches("[1-9]\\d{0,9}") && Long.parseLong(name) <= Integer.MAX_VALUE)
        .mapToInt(Integer::parseInt)
        .filter(
            days ->
                folder.resolve(Integer.toString(days)).toFile().lastModified() >= oldestKept(days))
        .max()
        .orElse(DEFAULT_DAYS);
  }

  /** A mark may be a day older than the last use. */
  private static long oldestKept(int days) {
    return System.currentTimeMillis() - (days + 1L) * SharedCache.DAY_MILLIS;
  }

  private static int sweepEach(Path parent, long limit) {
    int removed = 0;
    for (String name : Inputs.MACHINE.list(parent)) {
      removed += sweep(parent.resolve(name), limit);
      // Succeeds only if the folder is now empty.
      parent.resolve(name).toFile().delete();
    }
    return removed;
  }

  private static int sweep(Path folder, long limit) {
    int removed = 0;
    for (String name :
        Files.isSymbolicLink(folder) ? List.<String>of() : Inputs.MACHINE.list(folder)) {
      try {
        Path entry = folder.resolve(name);
        if (Files.getLastModifiedTime(entry, LinkOption.NOFOLLOW_LINKS).toMillis() < limit) {
          FileTrees.delete(entry);
          removed++;
        }
      } catch (IOException | InvalidPathException | LinkstageException e) {
        // Another user's entry, or one that is open on Windows. A later use checks what is left of
        // it.
      }
    }
    return removed;
  }

  private static Optional<FileChannel> lock(Path root, boolean shared) {
    FileChannel channel = null;
    try {
      FileTrees.createFolder(root);
      channel =
          FileChannel.open(
              root.resolve(LOCK),
              StandardOpenOption.CREATE,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE);
      if ((shared ? channel.lock(0, Long.MAX_VALUE, true) : channel.tryLock()) != null) {
        return Optional.of(channel);
      }
    } catch (IOException | OverlappingFileLockException e) {
      // The cache is read-only, or another build in this JVM has the lock.
    }
    if (channel != null) {
      release(channel);
    }
    return Optional.empty();
  }
}
