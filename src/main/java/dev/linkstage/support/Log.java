package dev.linkstage.support;

/** A thread-safe log for the user. Messages from different threads are never interleaved. */
public interface Log {
  enum Level {
    DEBUG,
    /** Why work runs. Logged as info with {@code linkstage.explain}, and otherwise as debug. */
    EXPLAIN,
    /** How far a long step is. Logged as info, unless it would be shown too late. */
    PROGRESS,
    INFO,
    WARN,
    ERROR
  }

  Log NONE = (level, message) -> {};

  void write(Level level, String message);

  /** Whether debug messages are shown, so that costly ones need not be composed. */
  default boolean isDebug() {
    return false;
  }

  /** Whether messages are kept for later, so that nothing may be drawn on the terminal. */
  default boolean isHeld() {
    return false;
  }

  default void debug(String message) {
    write(Level.DEBUG, message);
  }

  default void info(String message) {
    write(Level.INFO, message);
  }

  default void warn(String message) {
    write(Level.WARN, message);
  }

  default void error(String message) {
    write(Level.ERROR, message);
  }
}
