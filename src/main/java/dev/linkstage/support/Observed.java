package dev.linkstage.support;

import dev.linkstage.support.Observations.Question;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Looks at the machine for code that plans a build. Within {@link Observations#during} each answer
 * is noted, so that a later build can tell that the plan still holds.
 */
public final class Observed {
  /** How far a file system's clock may be behind the JVM's. */
  private static final long CLOCK_LAG_MILLIS = 20;

  private static final ThreadLocal<@Nullable Observations> CURRENT = new ThreadLocal<>();

  private Observed() {}

  public static boolean isRegularFile(Path path) {
    return noted(Question.FILE, path, Files.isRegularFile(path));
  }

  public static boolean isDirectory(Path path) {
    return noted(Question.FOLDER, path, Files.isDirectory(path));
  }

  public static boolean exists(Path path) {
    return noted(Question.EXISTS, path, Files.exists(path));
  }

  public static boolean isProgram(Path path) {
    return noted(Question.PROGRAM, path, Observations.isProgram(path));
  }

  public static boolean isSameFile(Path one, Path other) throws IOException {
    ask(Question.REAL, one);
    ask(Question.REAL, other);
    return Files.isSameFile(one, other);
  }

  public static Path realPath(Path path) throws IOException {
    ask(Question.REAL, path);
    return path.toRealPath();
  }

  /** The names in a folder; none if it cannot be listed. */
  public static List<String> names(Path folder) {
    ask(Question.NAMES, folder);
    String[] names = folder.toFile().list();
    return names == null ? List.of() : List.of(names);
  }

  /** As {@link FileTrees#walk}. */
  public static List<Path> walk(Path root, Predicate<Path> skip) {
    if (CURRENT.get() == null) {
      return FileTrees.walk(root, skip);
    }
    entering(root);
    return FileTrees.walk(
        root,
        folder -> {
          boolean skipped = skip.test(folder);
          if (!skipped) {
            entering(folder);
          }
          return skipped;
        });
  }

  /** A name can stay while what it leads to comes or goes, as with a symbolic link. */
  private static void entering(Path folder) {
    for (String name : names(folder)) {
      try {
        Path entry = folder.resolve(name);
        if (!isRegularFile(entry)) {
          isDirectory(entry);
        }
      } catch (InvalidPathException e) {
        giveUp();
      }
    }
  }

  /** Maven's own value of an environment variable. */
  public static @Nullable String variable(String name) {
    ask(Question.VARIABLE, name);
    return System.getenv(name);
  }

  public static InputStream open(Path file) throws IOException {
    reading(file);
    return Files.newInputStream(file);
  }

  /** Comes before a file is read in another way than by {@link #open}. */
  public static void reading(Path file) {
    if (CURRENT.get() != null) {
      stamp(file);
    }
  }

  /** A checksum that differs after any change to these files, or to the list of them. */
  public static String stamps(Collection<Path> files) {
    Crc64 sum = new Crc64();
    for (Path file : files) {
      sum.add(file.toString());
      sum.add(stamp(file));
    }
    return Long.toHexString(sum.value());
  }

  private static String stamp(Path file) {
    long now = TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis() - CLOCK_LAG_MILLIS);
    FileStamp stamp = FileStamp.find(file);
    if (stamp != null && !stamp.changedBefore(now)) {
      // A second write could still get the same stamp.
      giveUp();
      return Long.toHexString(ThreadLocalRandom.current().nextLong());
    }
    vouchedBy(file, stamp);
    return Observations.answer(stamp);
  }

  /** Notes a stamp that any later write must change; null for a file that is absent. */
  public static void vouchedBy(Path file, @Nullable FileStamp stamp) {
    Observations current = CURRENT.get();
    if (current != null) {
      current.note(Question.STAMP, file, Observations.answer(stamp));
    }
  }

  /** Writes a file that is part of the plan's outcome, and must be written again if it is lost. */
  public static void write(Path file, String text) {
    FileTrees.write(file, text);
    wrote(file);
  }

  /** Comes after such a file was written in another way, or was found to be right. */
  public static void wrote(Path file) {
    Observations current = CURRENT.get();
    if (current != null) {
      current.replace(Question.STAMP, file, Observations.answer(FileStamp.find(file)));
    }
  }

  /** Says that the work in hand depends on something that cannot be noted. */
  public static void giveUp() {
    Observations current = CURRENT.get();
    if (current != null) {
      current.giveUp();
    }
  }

  /** Who is taking notes on this thread. What was learned under another must be asked again. */
  public static @Nullable Observations current() {
    return CURRENT.get();
  }

  /** Does work whose inputs are accounted for already. */
  public static <T> T aside(Supplier<T> work) {
    return notingIn(null, work);
  }

  static <T> T notingIn(@Nullable Observations observations, Supplier<T> work) {
    Observations outer = CURRENT.get();
    CURRENT.set(observations);
    try {
      return work.get();
    } finally {
      CURRENT.set(outer);
    }
  }

  private static boolean noted(Question question, Path path, boolean answer) {
    Observations current = CURRENT.get();
    if (current != null) {
      current.note(question, path, Observations.answer(answer));
    }
    return answer;
  }

  /** Before the caller looks, so that a change in between shows in the next build. */
  private static void ask(Question question, Object subject) {
    Observations current = CURRENT.get();
    if (current != null) {
      current.note(question, subject, Observations.answer(question, subject.toString()));
    }
  }
}
