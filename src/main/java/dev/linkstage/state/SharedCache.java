package dev.linkstage.state;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Log;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The cache in the local repository, which all projects and concurrent builds share. Any part of it
 * may be deleted between builds. An entry's modification time is the time of its last use, by which
 * {@link CacheSweep} removes it.
 *
 * @param results null if the results of commands and external builds are not to be cached
 */
public record SharedCache(Path root, @Nullable ResultCache results) {
  /** An entry is marked at most once in this time, so that most builds write nothing. */
  static final long DAY_MILLIS = 24L * 60 * 60 * 1000;

  /**
   * The folders whose children are entries. Raise a folder's number when the same name would stand
   * for other content. A folder that is not listed may belong to a newer Linkstage.
   */
  public enum Bucket {
    ARCHIVES("archives-1"),
    DOWNLOADED_FILES("downloads-1/files"),
    DOWNLOADED_TREES("downloads-1/trees"),
    DOWNLOAD_RECORDS("downloads-1/records"),
    /** Has a folder of entries for each recipe, variant and toolchain. */
    BUILT("built-1"),
    /** Has a folder of entries for each key of the {@link ResultCache}. */
    RESULTS("results-1"),
    INTERFACES("probes/interfaces-1"),
    TOOL_PROBES("probes/probes-2"),
    TOOLCHAINS("probes/toolchains-1"),
    CHECK_PROBES("probes/checks-1/probes"),
    CHECK_RUNS("probes/checks-1/runs"),
    ZIG_SCRIPTS("probes/zig-1"),
    /** Folders that a running probe works in, and that a killed one leaves behind. */
    SCRATCH("probes/probing"),
    LOCKS("downloads-1/locks");

    private final String path;

    Bucket(String path) {
      this.path = path;
    }
  }

  public SharedCache {
    root = root.toAbsolutePath().normalize();
  }

  public SharedCache(Path root) {
    this(root, null);
  }

  public SharedCache withResults(long maxBytes, @Nullable RemoteStore remote, Log log) {
    return new SharedCache(root, new ResultCache(this, maxBytes, remote, log));
  }

  public static SharedCache in(Path localRepository) {
    return new SharedCache(localRepository.resolve(".cache/linkstage"));
  }

  public Path folder(Bucket bucket) {
    return root.resolve(bucket.path);
  }

  /** The path of an entry, which is marked as used if it exists and the cache is writable. */
  public Path use(Bucket bucket, String name) {
    Path entry = folder(bucket).resolve(name);
    if (isOlderThanADay(entry.toFile())) {
      entry.toFile().setLastModified(System.currentTimeMillis());
    }
    return entry;
  }

  /** Runs work that writes the entry of this name, while no other thread or build does. */
  public <T> T locked(String name, Log log, Supplier<T> work) {
    return LockFile.exclusive(use(Bucket.LOCKS, name), log, work);
  }

  /** True once a day for each name. */
  public boolean isDue(Bucket bucket, String name) {
    return renew(folder(bucket).resolve(name));
  }

  /** Creates an empty file or gives it today's date, and returns whether that was needed. */
  static boolean renew(Path stamp) {
    File file = stamp.toFile();
    if (!isOlderThanADay(file)) {
      return false;
    }
    try {
      FileTrees.createFolder(FileTrees.parent(stamp));
      return file.createNewFile() || file.setLastModified(System.currentTimeMillis());
    } catch (IOException readOnly) {
      return false;
    }
  }

  static boolean isOlderThanADay(File file) {
    return Math.abs(System.currentTimeMillis() - file.lastModified()) > DAY_MILLIS;
  }
}
