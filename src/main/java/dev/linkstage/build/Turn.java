package dev.linkstage.build;

import dev.linkstage.engine.Summary;
import dev.linkstage.model.Library;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A module's place in a reactor that compiles ahead.
 *
 * @param stepsAhead how many of its steps ran before its turn
 * @param onSpareJob told when the module is about to leave a job idle, with its library in each
 *     variant as far as compiling against it goes, or with none if that is not ready
 */
public record Turn(int stepsAhead, @Nullable Consumer<List<Library>> onSpareJob) {
  public static final Turn ALONE = new Turn(0, null);

  void spareJob(List<Library> libraries) {
    if (onSpareJob != null) {
      onSpareJob.accept(libraries);
    }
  }

  /** To the user, a step that ran ahead has run, and was not up to date. */
  Summary counted(Summary summary) {
    return new Summary(summary.ran() + stepsAhead, Math.max(0, summary.upToDate() - stepsAhead));
  }
}
