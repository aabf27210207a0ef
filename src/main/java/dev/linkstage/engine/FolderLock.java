package dev.linkstage.engine;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Keeps other builds out of a folder. The system frees it when its holder dies. */
final class FolderLock {
  private static final long RETRY_MILLIS = 50;

  /** Closing any channel frees all the locks of a process on that file, so threads queue here. */
  private static final Map<Path, Thread> HOLDERS = new ConcurrentHashMap<>();

  private final Path file;
  private final Log log;
  private @Nullable FileChannel channel;
  private boolean told;

  private FolderLock(Path file, Log log) {
    this.file = file;
    this.log = log;
  }

  /** Makes the folder, and waits for as long as another build has it. */
  static FolderLock acquire(Path folder, Log log) {
    try {
      FileTrees.createFolder(folder);
      FolderLock lock = new FolderLock(folder.resolve("lock"), log);
      lock.take();
      return lock;
    } catch (IOException e) {
      throw LinkstageException.io("lock", folder, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new LinkstageException("Interrupted.", e);
    }
  }

  void release() {
    try {
      if (channel != null) {
        channel.close();
      }
    } catch (IOException e) {
      throw LinkstageException.io("unlock", file, e);
    } finally {
      HOLDERS.remove(file);
    }
  }

  private void take() throws IOException, InterruptedException {
    if (Thread.currentThread().equals(HOLDERS.get(file))) {
      throw new IllegalStateException(
          "This thread holds " + file + " already, and would wait for ever");
    }
    while (HOLDERS.putIfAbsent(file, Thread.currentThread()) != null) {
      pause();
    }
    try {
      channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      while (!tryLock(channel)) {
        pause();
      }
    } catch (IOException | InterruptedException e) {
      release();
      throw e;
    }
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      // Another class loader's copy of the plugin has it.
      return false;
    }
  }

  private void pause() throws InterruptedException {
    if (!told) {
      told = true;
      log.info("Waiting for another build that is using " + FileTrees.parent(file));
    }
    Thread.sleep(RETRY_MILLIS);
  }
}
