package dev.linkstage.state;

import dev.linkstage.state.SharedCache.Bucket;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Sha256;
import dev.linkstage.support.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.Deflater;
import org.jspecify.annotations.Nullable;

/**
 * The results that outlive {@code mvn clean}. A key stands for what is known before the work runs.
 * What the work then read may differ, so a key has several entries, and the caller checks each. An
 * entry is one file that is written by a rename and only ever copied from, so it needs no lock. A
 * failure of the cache is a miss. Thread-safe.
 */
public final class ResultCache {
  public static final int DEFAULT_GIB = 10;

  private static final int MAX_ENTRIES_OF_KEY = 16;

  private static final String REMOTE_COPY = "remote.zip";

  /** Holds the sum of the entries' sizes. The daily sweep deletes it, which causes a new count. */
  private static final String SIZE = "size";

  /** Restores an entry's result if that holds on this machine. */
  public interface Use<T> {
    Optional<T> apply(CacheEntry entry) throws IOException;
  }

  private record Stored(Path file, FileStamp stamp) {}

  private final SharedCache cache;
  private final Path root;
  private final Path scratch;
  private final long maxBytes;
  private final @Nullable RemoteStore remote;
  private final Log log;
  private final AtomicLong uncounted = new AtomicLong();
  private @Nullable ResultBundle bundle;

  ResultCache(SharedCache cache, long maxBytes, @Nullable RemoteStore remote, Log log) {
    this.cache = cache;
    this.remote = remote;
    this.scratch = cache.folder(Bucket.SCRATCH);
    this.root = cache.folder(Bucket.RESULTS);
    this.maxBytes = maxBytes;
    this.log = log;
  }

  /** This cache, which tells a bundle of each entry that is used or stored. */
  ResultCache noting(ResultBundle listener) {
    ResultCache copy = new ResultCache(cache, maxBytes, remote, log);
    copy.bundle = listener;
    return copy;
  }

  /** The folder of the shared cache, which holds the files of dependencies too. */
  public Path sharedFolder() {
    return cache.root();
  }

  /** A key for this text and this build of the plugin. */
  public static String key(String values) {
    return Sha256.of(RecordCodec.digest() + values).substring(0, 40);
  }

  /** Offers the key's entries, the last used first, until one is taken. */
  public <T> Optional<T> find(String key, Use<T> use) {
    for (Stored stored : entries(root.resolve(key))) {
      if (!FileTrees.name(stored.file()).endsWith(".zip")) {
        continue;
      }
      try {
        Optional<T> found = read(stored.file(), key, stored.file().endsWith(REMOTE_COPY), use);
        if (found.isPresent()) {
          markUsed(stored.file());
          if (bundle != null) {
            bundle.note(key, stored.file(), false);
          }
          return found;
        }
      } catch (IOException e) {
        log.debug("Passing over " + stored.file() + ": " + e.getMessage());
        if (e instanceof CacheEntry.Damaged) {
          delete(stored.file());
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Like {@link #find}, but then asks the team's store too, and keeps a copy of what it takes.
   *
   * @param subject the work, for messages
   */
  public <T> Optional<T> findShared(String key, String subject, Use<T> use) {
    Optional<T> local = find(key, use);
    if (local.isPresent()) {
      log.info("Took " + subject + " from the cache");
      return local;
    }
    return findRemote(key, subject, use, true);
  }

  /** Asks only the team's store. */
  <T> Optional<T> findRemote(String key, String subject, Use<T> use) {
    return findRemote(key, subject, use, false);
  }

  private <T> Optional<T> findRemote(String key, String subject, Use<T> use, boolean keep) {
    if (remote == null) {
      return Optional.empty();
    }
    Path file = scratch.resolve(UUID.randomUUID().toString());
    try {
      FileTrees.createFolder(scratch);
      Optional<T> found =
          remote.get(remoteName(key), file) ? read(file, key, true, use) : Optional.empty();
      if (found.isPresent()) {
        log.info("Took " + subject + " from the remote cache");
        if (keep) {
          keep(file, key + "/" + REMOTE_COPY);
          trim();
        }
      }
      return found;
    } catch (IOException e) {
      log.warn(
          "remoteCache: %s is built here, since the entry %s cannot be used: %s."
              .formatted(
                  subject, remoteName(key), LinkstageException.reason(e).replaceFirst("\\.$", "")));
      return Optional.empty();
    } finally {
      delete(file);
    }
  }

  /** Like {@link #store}, but also uploads the result if the team's store takes uploads. */
  public void storeShared(
      String key, String subject, String premises, String description, List<Path> files) {
    store(key, premises, description, files);
    trim();
    upload(key, subject, description, files);
  }

  /** A key has one entry in the team's store, which a later upload replaces. */
  void upload(String key, String subject, String description, List<Path> files) {
    if (remote == null || !remote.takesUploads()) {
      return;
    }
    Path file = scratch.resolve(UUID.randomUUID().toString());
    try {
      FileTrees.createFolder(scratch);
      CacheEntry.write(file, key, description, files, Deflater.BEST_SPEED);
      if (remote.put(remoteName(key), file)) {
        log.info("Uploaded " + subject + " to the remote cache");
      }
    } catch (IOException e) {
      log.warn("remoteCache: " + subject + " was not uploaded: " + LinkstageException.reason(e));
    } finally {
      delete(file);
    }
  }

  private static String remoteName(String key) {
    return "linkstage-1-" + key + ".zip";
  }

  void keep(Path downloaded, String name) {
    Path entry = root.resolve(name);
    try {
      if (Files.size(downloaded) <= maxBytes / 2) {
        FileTrees.copy(downloaded, entry);
        uncounted.addAndGet(Files.size(entry));
      }
    } catch (IOException | LinkstageException e) {
      log.debug("The result was not stored in " + entry + ": " + e.getMessage());
    }
  }

  private static <T> Optional<T> read(Path file, String key, boolean isRemote, Use<T> use)
      throws IOException {
    try (CacheEntry entry = CacheEntry.open(file, key, isRemote)) {
      return use.apply(entry);
    } catch (IllegalArgumentException | ClassCastException | IndexOutOfBoundsException e) {
      throw new CacheEntry.Damaged("its description is not valid");
    }
  }

  /**
   * Stores a result. Call {@link #trim} after the last one.
   *
   * @param premises what the work read. An entry with the same premises is replaced.
   */
  public void store(String key, String premises, String description, List<Path> files) {
    Path file = root.resolve(key).resolve(Sha256.of(premises).substring(0, 16) + ".zip");
    try {
      long size = 0;
      for (Path member : files) {
        size += Files.size(member);
      }
      if (size > maxBytes / 2) {
        log.debug("Not storing a result that is larger than half of cacheSize");
        return;
      }
      FileTrees.replaceFile(
          file,
          temporary ->
              CacheEntry.write(temporary, key, description, files, Deflater.NO_COMPRESSION));
      uncounted.addAndGet(Files.size(file));
      if (bundle != null) {
        bundle.note(key, file, true);
      }
      entries(FileTrees.parent(file)).stream()
          .skip(MAX_ENTRIES_OF_KEY)
          .forEach(old -> delete(old.file()));
    } catch (IOException | LinkstageException e) {
      log.debug("The result was not stored in " + file + ": " + e.getMessage());
    }
  }

  /** Removes the entries that were used longest ago, if the new ones made the cache too large. */
  public void trim() {
    long added = uncounted.getAndSet(0);
    if (added == 0) {
      return;
    }
    Path counter = root.resolve(SIZE);
    try {
      LockFile.exclusive(
          root.resolveSibling("results.lock"),
          Log.NONE,
          () -> {
            String known = Files.isRegularFile(counter) ? Text.ofTool(counter) : "";
            long total = known.matches("\\d{1,18}") ? Long.parseLong(known) + added : -1;
            return FileTrees.write(
                counter, Long.toString(total < 0 || total > maxBytes ? shrink() : total));
          });
    } catch (LinkstageException e) {
      log.debug("The cache was not trimmed: " + e.getMessage());
    }
  }

  /** Leaves a fifth free, so that the next builds need not count again. Returns the size. */
  private long shrink() {
    List<Stored> all = new ArrayList<>();
    FileTrees.names(root).forEach(key -> all.addAll(entries(root.resolve(key))));
    all.sort(Comparator.comparingLong(stored -> stored.stamp().modified()));
    long total = all.stream().mapToLong(stored -> stored.stamp().size()).sum();
    long wanted = total > maxBytes ? maxBytes / 5 * 4 : total;
    for (Stored stored : all) {
      if (total > wanted && delete(stored.file())) {
        total -= stored.stamp().size();
        // Succeeds only if the folder is now empty.
        delete(FileTrees.parent(stored.file()));
      }
    }
    return total;
  }

  /** The files in a key's folder, the last used first. */
  private static List<Stored> entries(Path folder) {
    List<Stored> found = new ArrayList<>();
    for (String name : FileTrees.names(folder)) {
      FileStamp stamp = FileStamp.find(folder.resolve(name));
      if (stamp != null) {
        found.add(new Stored(folder.resolve(name), stamp));
      }
    }
    found.sort(Comparator.comparingLong(stored -> -stored.stamp().modified()));
    return found;
  }

  private void markUsed(Path file) {
    try {
      Files.setLastModifiedTime(file, FileTime.fromMillis(System.currentTimeMillis()));
    } catch (IOException e) {
      log.debug("Cannot mark " + file + " as used: " + e.getMessage());
    }
  }

  private static boolean delete(Path file) {
    try {
      return Files.deleteIfExists(file);
    } catch (IOException e) {
      // Another user's entry, one that is open on Windows, or a folder that is not empty.
      return false;
    }
  }
}
