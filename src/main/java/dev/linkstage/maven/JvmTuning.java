package dev.linkstage.maven;

import dev.linkstage.maven.config.Spelling;
import dev.linkstage.maven.config.Values;
import dev.linkstage.support.Jit;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Spawning;
import java.io.File;
import java.util.Set;
import org.apache.maven.AbstractMavenLifecycleParticipant;
import org.apache.maven.MavenExecutionException;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;
import org.slf4j.LoggerFactory;

/**
 * Applies {@link Jit} and {@link Spawning} where nobody else can lose by them: the JVM ends with
 * this build, and no module has Java to compile or test.
 */
public final class JvmTuning extends AbstractMavenLifecycleParticipant {

  /** What {@code mvn} starts. A daemon or an IDE has another main class. */
  private static final String MVN = "org.codehaus.plexus.classworlds.launcher.Launcher";

  private static final Set<String> WITHOUT_JAVA = Set.of("native", "pom");

  @Override
  public void afterProjectsRead(MavenSession session) throws MavenExecutionException {
    boolean applies = System.getProperty("sun.java.command", "").startsWith(MVN);
    for (MavenProject project : session.getProjects()) {
      applies &= allows(session, project) && WITHOUT_JAVA.contains(project.getPackaging());
    }
    if (applies) {
      LoggerFactory.getLogger(JvmTuning.class).debug("Tuning the JVM for a native build");
      Spawning.useVfork();
      Jit.stopOptimisingSoon(LinkstageMojo.cacheDirectory(session));
    }
  }

  private static boolean allows(MavenSession session, MavenProject project)
      throws MavenExecutionException {
    String name = Spelling.TUNE_JVM;
    String value = LinkstageMojo.property(session, project, name);
    try {
      return Values.text(value) == null || Values.flag(name, value);
    } catch (LinkstageException e) {
      throw new MavenExecutionException(e.getMessage(), (File) null);
    }
  }
}
