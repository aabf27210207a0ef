package dev.linkstage.engine;

import java.nio.file.Path;
import java.util.List;

/**
 * Whether the shared cache may hold an action's result.
 *
 * @param obstacle why it may not; empty if it may
 * @param portable whether the result may serve another checkout, provided that it names no folder
 *     of this one. False if such a name could be hidden, as in compressed data.
 * @param alsoReads files that can only make the command fail, and whose change does not rerun it
 */
public record Reuse(String obstacle, boolean portable, List<Path> alsoReads) {
  public static final Reuse ANYWHERE = new Reuse("", true, List.of());
  public static final Reuse IN_THIS_FOLDER = new Reuse("", false, List.of());

  public static Reuse never(String obstacle) {
    return new Reuse(obstacle, false, List.of());
  }

  public Reuse reading(List<Path> files) {
    return new Reuse(obstacle, portable, files);
  }
}
