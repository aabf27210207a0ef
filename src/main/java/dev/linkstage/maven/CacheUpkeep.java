package dev.linkstage.maven;

import dev.linkstage.download.RemoteCache;
import dev.linkstage.state.CacheSweep;
import dev.linkstage.state.SharedCache;
import dev.linkstage.support.Log;
import dev.linkstage.support.Sha256;
import dev.linkstage.support.Text;
import java.nio.channels.FileChannel;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.maven.AbstractMavenLifecycleParticipant;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.SessionData;
import org.slf4j.LoggerFactory;

/**
 * Protects the cache in the local repository while a build runs, and sweeps it when the build has
 * succeeded. The state has only the JDK's types, because each module may have its own class loader.
 */
public final class CacheUpkeep extends AbstractMavenLifecycleParticipant {
  private static final String LOCK = "linkstage.cache.lock";
  private static final String ENDS = "linkstage.cache.sweptAtEnd";

  @Override
  public void afterProjectsRead(MavenSession session) {
    session.getRepositorySession().getData().set(ENDS, true);
  }

  @Override
  public void afterSessionEnd(MavenSession session) {
    int removed = end(session, !session.getResult().hasExceptions());
    if (removed > 0) {
      LoggerFactory.getLogger(CacheUpkeep.class).info(report(session, removed));
    }
  }

  /** Called before each goal. */
  static void begin(MavenSession session) {
    SessionData data = session.getRepositorySession().getData();
    synchronized (ReactorData.get(session, LOCK + ".monitor", Object.class, Object::new)) {
      if (data.get(LOCK) == null) {
        CacheSweep.protect(cache(session)).ifPresent(channel -> data.set(LOCK, channel));
      }
    }
  }

  /** Without {@code <extensions>}, Maven tells of no end, so the last module to be built sweeps. */
  static void afterBuilding(MavenSession session, MavenProject project, Log log) {
    if (session.getRepositorySession().getData().get(ENDS) == null
        && !session.isParallel()
        && session.getProjects().stream()
            .filter(BuildCacheOptOut::usesLinkstage)
            .reduce((first, last) -> last)
            .filter(project::equals)
            .isPresent()) {
      int removed = end(session, true);
      if (removed > 0) {
        log.info(report(session, removed));
      }
    }
  }

  static SharedCache cache(MavenSession session) {
    return SharedCache.in(
        session.getRepositorySession().getLocalRepository().getBasedir().toPath());
  }

  /** What this run has learnt about a remote cache. */
  static RemoteCache.Health health(MavenSession session, String url) {
    String key = "linkstage.remoteCache." + Sha256.of(url);
    return new RemoteCache.Health(
        ReactorData.get(session, key + ".faults", AtomicInteger.class, AtomicInteger::new),
        ReactorData.get(
            session,
            key + ".patience",
            AtomicLong.class,
            () -> new AtomicLong(RemoteCache.PATIENCE.toMillis())));
  }

  private static int end(MavenSession session, boolean sweep) {
    SessionData data = session.getRepositorySession().getData();
    if (!(data.get(LOCK) instanceof FileChannel channel)) {
      return 0;
    }
    data.set(LOCK, null);
    CacheSweep.release(channel);
    // A run that built nothing, such as one of a single goal, has not marked what the project
    // needs.
    return sweep && data.get(ModuleSession.HAS_BUILT) != null ? CacheSweep.run(cache(session)) : 0;
  }

  private static String report(MavenSession session, int removed) {
    return "Removed " + Text.count(removed, "unused item") + " from " + cache(session).root();
  }
}
