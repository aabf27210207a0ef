package dev.linkstage.support;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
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
    answers.forEach(
        (question, answer) -> text.append(question).append('\0').append(answer).append('\0'));
    return Optional.of(text.toString());
  }

  /** Whether the machine still gives each answer of a {@link #text}. */
  public static boolean hold(String text) {
    for (int at = 0; at < text.length(); ) {
      int middle = text.indexOf('\0', at);
      int end = text.indexOf('\0', middle + 1);
      String now = answer(QUESTIONS.get(text.charAt(at) - '0'), text.substring(at + 1, middle));
      if (now.length() != end - middle - 1 || !text.startsWith(now, middle + 1)) {
        return false;
      }
      at = end + 1;
    }
    return true;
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
    return Long.toHexString(sum);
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
    return Long.toHexString(Crc64.of(String.join("/", names)));
  }

  /** A checksum, since a variable may hold a secret. */
  private static String variable(@Nullable String value) {
    return value == null ? "" : Long.toHexString(Crc64.of(value));
  }

  private static String key(Question question, Object subject) {
    return (char) ('0' + QUESTIONS.indexOf(question)) + subject.toString();
  }
}
