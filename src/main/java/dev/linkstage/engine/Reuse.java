package dev.linkstage.engine;

/**
 * Whether the shared cache may hold an action's result.
 *
 * @param obstacle why it may not; empty if it may
 * @param portable whether the result may serve another checkout, provided that it names no folder
 *     of this one. False if such a name could be hidden, as in compressed data.
 */
public record Reuse(String obstacle, boolean portable) {
  public static final Reuse ANYWHERE = new Reuse("", true);
  public static final Reuse IN_THIS_FOLDER = new Reuse("", false);

  public static Reuse never(String obstacle) {
    return new Reuse(obstacle, false);
  }
}
