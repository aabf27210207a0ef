package dev.linkstage.maven;

import dev.linkstage.support.Log;
import java.util.function.UnaryOperator;

/** Adapts Maven's log to {@link Log}. */
record MavenLog(
    org.apache.maven.plugin.logging.Log maven,
    boolean explain,
    UnaryOperator<String> withOpenablePaths)
    implements Log {
  @Override
  public void write(Level level, String message) {
    switch (level) {
      case DEBUG -> maven.debug(message);
      case EXPLAIN -> write(explain ? Level.INFO : Level.DEBUG, message);
      case PROGRESS, INFO -> maven.info(message);
      case WARN -> maven.warn(withOpenablePaths.apply(message));
      case ERROR -> maven.error(withOpenablePaths.apply(message));
    }
  }

  @Override
  public boolean isDebug() {
    return maven.isDebugEnabled();
  }
}
