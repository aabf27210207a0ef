package dev.linkstage.support;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The questions that some work put to the machine, with the answers. While the machine answers the
 * same, that work would come out the same. {@link Observed} asks them.
 */
public final class Observations {
  /** What can be asked of a path, or of a variable's name. */
  enum Question {
    FILE,
    FOLDER,
    EXISTS,
    PROGRAM,
    REAL,
    STAMP,
    NAMES,
    VARIABLE
  }

  private static final List<Question> QUESTIONS = List.of(Question.values());

  /** Starts the answer that is the stamp of a regular file. */
  private static final String REGULAR = "-";

  /** By the question's number and its subject. */
  private final Map<String, String> answers = new LinkedHashMap<>();

  private boolean repeatable = true;

  /** Does work on this thread, and notes all that it asks through {@link Observed}. */
  public <T> T during(Supplier<T> work) {
    return Observed.notingIn(this, work);
  }

  /** Says that the work did something that no answer vouches for. */
  public synchronized void giveUp() {
    repeatable = false;
  }

  /** All as one text; none if the work must be done again. */
  public synchronized Optional<String> text() {
    if (!repeatable) {
      return Optional.empty();
    }
    StringBuilder text = new StringBuilder();
    for (Map.Entry<String, String> each : answers.entrySet()) {
      if (!followsFromStamp(each.getKey(), each.getValue())) {
        text.append(each.getKey()).append('\0').append(each.getValue()).append('\0');
      }
    }
    return Optional.of(text.toString());
  }

  /** A source is both listed and read, and one look at it is enough. */
  private boolean followsFromStamp(String key, String answer) {
    return question(key) == Question.FILE
        && !answer.isEmpty()
        && answers.getOrDefault(key(Question.STAMP, key.substring(1)), "").startsWith(REGULAR);
  }

  /** Whether the machine still gives each answer of a {@link #text}. */
  public static boolean hold(String text) {
    return Recheck.start(text).holds();
  }

  static boolean holds(String key, String answer) {
    try {
      return answer(question(key), key.substring(1)).equals(answer);
    } catch (InvalidPathException e) {
      // It was noted in another locale.
      return false;
    }
  }

  /** Two answers to one question show that the machine changed under the work. */
  synchronized void note(Question question, Object subject, String answer) {
    String earlier = answers.putIfAbsent(key(question, subject), answer);
    repeatable &= earlier == null || earlier.equals(answer);
  }

  /** For a change that the work made itself. */
  synchronized void replace(Question question, Object subject, String answer) {
    answers.put(key(question, subject), answer);
  }

  static String answer(Question question, String subject) {
    return switch (question) {
      case FILE -> answer(Files.isRegularFile(Path.of(subject)));
      case FOLDER -> answer(Files.isDirectory(Path.of(subject)));
      case EXISTS -> answer(Files.exists(Path.of(subject)));
      case PROGRAM -> answer(isProgram(Path.of(subject)));
      case REAL -> real(Path.of(subject));
      case STAMP -> answer(FileStamp.find(Path.of(subject)));
      case NAMES -> names(new File(subject));
      case VARIABLE -> variable(System.getenv(subject));
    };
  }

  static String answer(boolean yes) {
    return yes ? "y" : "";
  }

  static String answer(@Nullable FileStamp stamp) {
    if (stamp == null) {
      return "";
    }
    long sum = 0;
    for (long part : new long[] {stamp.size(), stamp.modified(), stamp.changed(), stamp.inode()}) {
      sum = (sum ^ part) * 0x9e3779b97f4a7c15L;
      sum ^= sum >>> 29;
    }
    return (stamp.type() == FileStamp.Type.FILE ? REGULAR : "") + Long.toHexString(sum);
  }

  static boolean isProgram(Path file) {
    return Files.isRegularFile(file) && Files.isExecutable(file);
  }

  private static String real(Path path) {
    try {
      return path.toRealPath().toString();
    } catch (IOException e) {
      return "";
    }
  }

  private static String names(File folder) {
    String[] names = Objects.requireNonNullElse(folder.list(), new String[0]);
    Arrays.sort(names);
    return Crc64.hex(String.join("/", names));
  }

  /** A checksum, since a variable may hold a secret. */
  private static String variable(@Nullable String value) {
    return value == null ? "" : Crc64.hex(value);
  }

  private static Question question(String key) {
    return QUESTIONS.get(key.charAt(0) - '0');
  }

  private static String key(Question question, Object subject) {
    return (char) ('0' + QUESTIONS.indexOf(question)) + subject.toString();
  }
}
