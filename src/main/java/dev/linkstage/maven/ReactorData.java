package dev.linkstage.maven;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.SessionData;

/**
 * Values that all modules of one Maven run share. Each module may have its own class loader, so a
 * value of one of our own types needs an {@link #ownKey}.
 */
final class ReactorData {
  private ReactorData() {}

  /** A key that no other class loader of the plugin has. */
  static String ownKey(String name) {
    return "linkstage." + name + "." + System.identityHashCode(ReactorData.class);
  }

  /** The value under this key, which the first to ask creates. */
  static <T> T get(MavenSession session, String key, Class<T> type, Supplier<T> first) {
    SessionData data = session.getRepositorySession().getData();
    if (data.get(key) == null) {
      data.set(key, null, first.get());
    }
    return type.cast(data.get(key));
  }

  /**
   * Whether a module has built what {@code only} names, after which the others have nothing to do.
   */
  static AtomicBoolean onlyWasFound(MavenSession session) {
    return get(session, "linkstage.only", AtomicBoolean.class, AtomicBoolean::new);
  }

  /**
   * Notes whether the current module has what an option such as {@code -Dtest} names, and says
   * whether it is now certain that no module does.
   */
  static boolean missedEverywhere(
      MavenSession session, String option, boolean found, Predicate<MavenProject> couldHaveIt) {
    AtomicInteger misses =
        get(session, "linkstage.misses." + option, AtomicInteger.class, AtomicInteger::new);
    long candidates = session.getProjects().stream().filter(couldHaveIt).count();
    return !found && misses.incrementAndGet() >= candidates;
  }
}
