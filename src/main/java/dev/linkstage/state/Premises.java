package dev.linkstage.state;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The answers that a {@link Memo} would keep, in a form that another checkout or machine can check.
 *
 * @param text questions and answers in turn, each followed by a NUL
 */
public record Premises(String text) {
  /**
   * Empty if the inputs were marked uncacheable, or a file has changed since it was recorded.
   *
   * @param moves whether the work reached a path through its folder's name. Any other path in such
   *     a folder may have been spelled out, so it is checked both there and here.
   */
  public static Optional<Premises> of(
      RecordingInputs inputs, PortablePaths paths, Predicate<Path> moves) {
    Map<String, String> answers = inputs.answers().orElse(null);
    if (answers == null) {
      return Optional.empty();
    }
    Map<String, String> portable = new TreeMap<>();
    for (Map.Entry<String, String> entry : answers.entrySet()) {
      String question = entry.getKey();
      String subject = question.substring(1);
      String answer = entry.getValue();
      if (Question.of(question) == Question.CONTENT) {
        // A stamp holds on this machine only.
        answer = ContentStamp.withChecksum(Path.of(subject));
        if (ContentStamp.recheck(Path.of(subject), entry.getValue()) == null) {
          return Optional.empty();
        }
      }
      String hidden = paths.hide(question);
      portable.put(hidden, paths.hide(answer));
      if (!hidden.equals(question) && !moves.test(Path.of(subject))) {
        portable.put(question, answer);
      }
    }

    StringBuilder text = new StringBuilder();
    portable.forEach(
        (question, answer) -> text.append(question).append('\0').append(answer).append('\0'));
    return Optional.of(new Premises(text.toString()));
  }

  /** Describes an answer that is different here; null if none is. */
  public @Nullable String change(PortablePaths paths) {
    return Recheck.start(Inputs.MACHINE, paths.show(text)).change();
  }
}
