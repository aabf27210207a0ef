package dev.linkstage.engine;

import dev.linkstage.support.FileStamp;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/**
 * Lets commands that end in quick succession share one look at the headers that they all read.
 *
 * <p>A stamp that is the same before a command and at any time after it shows that the file held
 * still. So the stamp is logged ahead of the first result that relies on it, and is compared when
 * the run ends or, after a kill, when the log is next read. Safe for use by many threads.
 */
final class Reliance {
  /** A link that is turned away and back leaves no trace in a stamp, so a look does not last. */
  private static final long LOOK_LASTS = TimeUnit.MILLISECONDS.toNanos(250);

  private static final String KEY = "relied on";
  private static final String NONE = "";
  private static final String BROKEN = "changed";

  private final FileStates files;
  private final BuildLog log;
  private final Map<TrackedFile, Long> lookedAt = new ConcurrentHashMap<>();

  Reliance(FileStates files, BuildLog log) {
    this.files = files;
    this.log = log;
  }

  /** A file that was read by a command, which began at {@code start} and has just ended. */
  Sighting look(TrackedFile file, FileStates.Moment start) {
    long now = System.nanoTime();
    Long last = lookedAt.get(file);
    if (last != null && now - last < LOOK_LASTS) {
      Sighting seen = files.recent(file);
      if (seen.is(FileStamp.Type.FILE) && seen.settled() && seen.since() <= start.sightings()) {
        relyOn(seen);
        return seen;
      }
    }
    lookedAt.put(file, now);
    Sighting seen = files.fresh(file);
    if (!holds(seen)) {
      mark(file, BROKEN);
    }
    return seen;
  }

  /** Doubts all that read a file whose stamp did not hold. No command may be running. */
  void confirm() {
    lookedAt.clear();
    Set<TrackedFile> marked = new HashSet<>();
    Set<TrackedFile> changed = new HashSet<>();
    for (TrackedFile file : log.files()) {
      if (!markOf(file).equals(NONE)) {
        marked.add(file);
        if (!holds(files.fresh(file))) {
          changed.add(file);
        }
      }
    }
    if (!changed.isEmpty()) {
      log.files().forEach(output -> doubtIfItRead(output, changed));
    }
    marked.forEach(file -> mark(file, NONE));
  }

  private void doubtIfItRead(TrackedFile output, Set<TrackedFile> changed) {
    Result result = output.result;
    if (result != null) {
      result.discovered().stream()
          .filter(version -> changed.contains(version.file))
          .findFirst()
          .ifPresent(
              version -> log.result(output, result.doubting(files.changedMeanwhile(version))));
    }
  }

  private synchronized void relyOn(Sighting seen) {
    if (markOf(seen.version().file).equals(NONE)) {
      mark(seen.version().file, text(seen));
    }
  }

  private synchronized void mark(TrackedFile file, String mark) {
    if (!mark.equals(markOf(file))) {
      log.memo(file, KEY, new TrackedFile.Memo("", mark));
    }
  }

  private static boolean holds(Sighting seen) {
    String mark = markOf(seen.version().file);
    return mark.equals(NONE) || mark.equals(text(seen));
  }

  private static String markOf(TrackedFile file) {
    TrackedFile.Memo memo = file.memos.get(KEY);
    return memo == null ? NONE : memo.value();
  }

  private static String text(Sighting seen) {
    FileStamp stamp = seen.stamp();
    return stamp == null ? "absent" : stamp.checksum();
  }
}
