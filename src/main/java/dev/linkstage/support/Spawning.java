package dev.linkstage.support;

/** How the JVM starts processes. */
public final class Spawning {
  private static final String MECHANISM = "jdk.lang.Process.launchMechanism";
  private static final int FIRST_JAVA_THAT_WARNS = 25;

  private Spawning() {}

  /**
   * Has each command start directly, as was the default on Linux until Java 12, and not through a
   * helper program, which costs about a millisecond each time. It has no effect once the JVM has
   * started a process, and the user's own choice stands.
   */
  public static void useVfork() {
    if ("Linux".equals(System.getProperty("os.name"))
        && Runtime.version().feature() < FIRST_JAVA_THAT_WARNS
        && System.getProperty(MECHANISM) == null) {
      System.setProperty(MECHANISM, "VFORK");
    }
  }
}
