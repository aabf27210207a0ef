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
   * Empty if the inputs were marked uncacheable.
   *
   * @param moves whether the work reached a path through its folder's name. Any other path in such
   *     a folder may have been spelled out, so it is checked both there and here.
   */
  public static Optional<Premises> of(
      RecordingInputs inputs, PortablePaths paths, Predicate<Path> moves) {
    return inputs
        .answers()
        .map(
            answers -> {
              Map<String, String> portable = new TreeMap<>();
              answers.forEach(
                  (question, answer) -> {
                    String hidden = paths.hide(question);
                    portable.put(hidden, paths.hide(answer));
                    if (!hidden.equals(question) && !moves.test(Path.of(question.substring(1)))) {
                      portable.put(question, answer);
                    }
                  });
              StringBuilder text = new StringBuilder();
              portable.forEach(
                  (question, answer) ->
                      text.append(question).append('\0').append(answer).append('\0'));
              return new Premises(text.toString());
            });
  }

  /** Describes an answer that is different here; null if none is. */
  public @Nullable String change(PortablePaths paths) {
    return Recheck.start(Inputs.MACHINE, paths.show(text)).change();
  }

  /** Like {@link #change}. If all hold, the answers are added to {@code inputs}. */
  public @Nullable String adopt(PortablePaths paths, RecordingInputs inputs) {
    Recheck check = Recheck.start(Inputs.MACHINE, paths.show(text));
    String change = check.change();
    if (change == null) {
      check.answers().forEach(inputs::record);
    }
    return change;
  }
}
