package dev.linkstage.maven.ahead;

import dev.linkstage.execute.NativeBuild;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Log;
import dev.linkstage.support.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A module's messages from before its turn. A compile that has succeeded does not run again, so its
 * warnings also go to files, which the next build shows if this one never reaches the module.
 */
final class HeldLog implements Log {
  private record Message(Level level, String text) {}

  private final Path folder;
  private final List<Message> held = new ArrayList<>();
  private final Set<Message> shown = new HashSet<>();
  private volatile boolean debug;
  private @Nullable Log shownIn;

  HeldLog(Path buildDirectory) {
    folder = folder(buildDirectory);
  }

  private static Path folder(Path buildDirectory) {
    return buildDirectory.resolve("linkstage/held-warnings");
  }

  /** Shows the warnings that an earlier build held back, once. */
  static void showLeftovers(Path buildDirectory, Log log) {
    Path folder = folder(buildDirectory);
    if (Files.isDirectory(folder)) {
      FileTrees.walk(folder, inner -> false).stream()
          .map(Text::ofTool)
          .distinct()
          .sorted()
          .forEach(log::warn);
      FileTrees.delete(folder);
    }
  }

  void setDebug(boolean on) {
    debug = on;
  }

  @Override
  public synchronized void write(Level level, String text) {
    if (shownIn != null) {
      shown.add(new Message(level, text));
      shownIn.write(level, text);
    } else if (level != Level.PROGRESS && (debug || level != Level.DEBUG)) {
      held.add(new Message(level, text));
      // A warning about the pom has one line, and comes again in every build.
      if (level == Level.WARN && text.contains("\n")) {
        FileTrees.write(folder.resolve(UUID.randomUUID().toString()), text);
      }
    }
  }

  @Override
  public boolean isDebug() {
    return debug;
  }

  @Override
  public synchronized boolean isHeld() {
    return shownIn == null;
  }

  /** Shows what was held, and from now on each message as it comes. */
  synchronized void release(Path buildDirectory, Log log) {
    shownIn = log;
    held.forEach(message -> write(message.level(), message.text()));
    held.clear();
    showLeftovers(buildDirectory, withoutRepeats(log));
  }

  /** A log for the build that checks this one, which would say much the same again. */
  Log withoutRepeats(Log log) {
    return new Log() {
      @Override
      public void write(Level level, String text) {
        if (!wasShown(level, text)) {
          log.write(level, text);
        }
      }

      @Override
      public boolean isDebug() {
        return log.isDebug();
      }
    };
  }

  /** A build that has succeeded has said how many steps it ran. */
  synchronized void noteSuccess() {
    shown.add(new Message(Level.INFO, NativeBuild.UP_TO_DATE));
  }

  private synchronized boolean wasShown(Level level, String text) {
    return shown.contains(new Message(level, text));
  }

  /** Later goals may say the same words about their own work. */
  synchronized void forgetShown() {
    shown.removeIf(message -> message.level() != Level.WARN);
  }
}
