package dev.linkstage.support;

import static org.junit.Assume.assumeTrue;

import dev.linkstage.testing.Output;
import dev.linkstage.testing.Tools;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.BeforeClass;
import org.junit.Test;

/** Each case has a JVM of its own, because a JVM chooses once how it starts processes. */
public class SpawningTest {
  @BeforeClass
  public static void onLinux() {
    assumeTrue("only Linux has a choice", "Linux".equals(System.getProperty("os.name")));
  }

  /** Runs a program, and prints how the JVM itself says that it started it. */
  public static void main(String[] arguments)
      throws IOException, InterruptedException, ReflectiveOperationException {
    Spawning.useVfork();
    int exitCode = new ProcessBuilder("false").start().waitFor();
    Field mechanism = Class.forName("java.lang.ProcessImpl").getDeclaredField("launchMechanism");
    mechanism.setAccessible(true);
    System.out.println("exit " + exitCode + " by " + mechanism.get(null));
  }

  private static Output start(String option) {
    List<String> options = List.of("--add-opens=java.base/java.lang=ALL-UNNAMED", option);
    return Tools.attempt(
            Path.of("").toAbsolutePath(),
            Map.of(),
            Tools.java(options, SpawningTest.class).toArray())
        .succeeded();
  }

  @Test
  public void vforkIsUsedWhereJavaDoesNotWarnOfIt() {
    start("-Dunrelated")
        .has("exit 1 by " + (Runtime.version().feature() < 25 ? "VFORK" : "POSIX_SPAWN"))
        .lacks("deprecated");
  }

  @Test
  public void theUsersChoiceStands() {
    start("-Djdk.lang.Process.launchMechanism=FORK").has("exit 1 by FORK");
  }
}
