package dev.linkstage.support;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import javax.management.JMException;
import javax.management.ObjectName;

/**
 * Turns HotSpot's optimising compiler off. Linkstage's Java code never runs for long enough to
 * repay it, and it takes its seconds from the cores that the C compilers need.
 */
public final class Jit {
  /** Only that compiler uses the processor's SHA instructions, so hashing keeps it. */
  private static final String DIRECTIVES =
      "[{match: \"sun/security/provider/*.*\", c2: {Exclude: false}},"
          + " {match: \"*.*\", c2: {Exclude: true}}]\n";

  private Jit() {}

  /**
   * On another thread, as loading the management classes takes as long as it saves on a small
   * build. A build that fails at once closes the plugin's jar under that thread, so it may load our
   * classes only where a failure is caught.
   */
  public static void stopOptimisingSoon(Path folder) {
    Thread thread = new Thread(() -> stopOptimising(folder), "linkstage-tuning");
    thread.setDaemon(true);
    thread.start();
  }

  /**
   * Holds for the rest of the JVM's life, and says whether this JVM took the directives.
   *
   * @param folder where to keep the file that the JVM reads them from
   */
  public static boolean stopOptimising(Path folder) {
    Path file = folder.resolve("jit-1.json");
    try {
      FileTrees.write(file, DIRECTIVES);
      Object answer =
          ManagementFactory.getPlatformMBeanServer()
              .invoke(
                  new ObjectName("com.sun.management:type=DiagnosticCommand"),
                  "compilerDirectivesAdd",
                  new Object[] {new String[] {"\"" + file + "\""}},
                  new String[] {String[].class.getName()});
      return String.valueOf(answer).contains("directives added");
    } catch (JMException | RuntimeException | LinkageError e) {
      // Not HotSpot, a runtime without java.management, or a folder that cannot be written.
      return false;
    }
  }
}
