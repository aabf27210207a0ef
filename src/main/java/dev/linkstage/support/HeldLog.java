package dev.linkstage.support;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps the messages of work that runs before its turn, so that they show in their usual place. */
public final class HeldLog implements Log {
  private record Message(Level level, String text) {}

  private final List<Message> held = new ArrayList<>();
  private final boolean debug;
  private @Nullable Log target;

  public HeldLog(boolean debug) {
    this.debug = debug;
  }

  @Override
  public synchronized void write(Level level, String message) {
    if (target != null) {
      target.write(level, message);
    } else {
      held.add(new Message(level, message));
    }
  }

  @Override
  public boolean isDebug() {
    return debug;
  }

  @Override
  public synchronized boolean isHeld() {
    return target == null;
  }

  /** Writes what was kept to a log, and from now on all else. */
  public synchronized void release(Log to) {
    target = to;
    for (Message message : held) {
      to.write(message.level(), message.text());
    }
    held.clear();
  }
}
