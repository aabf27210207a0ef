package dev.linkstage.support;

import dev.linkstage.testing.Output;
import dev.linkstage.testing.Tools;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Each case has a JVM of its own, because the change cannot be taken back. */
public class JitTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  /** Prints the outcome, and the directives as the JVM itself reports them. */
  public static void main(String[] arguments) throws JMException {
    System.out.println("taken: " + Jit.stopOptimising(Path.of(arguments[0])));
    System.out.println(
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "compilerDirectivesPrint",
                new Object[0],
                new String[0]));
  }

  private Output tune(Path cache) {
    return Tools.attempt(
            folder.getRoot().toPath(),
            Map.of(),
            Tools.java(List.of(), JitTest.class, cache).toArray())
        .succeeded();
  }

  @Test
  public void theJvmTakesTheDirectivesFromAFolderWithSpaces() throws IOException {
    tune(folder.newFolder("my cache=1").toPath())
        .has("taken: true", "Exclude:true", "sun/security/provider");
  }

  @Test
  public void aFolderThatCannotBeMadeLeavesTheJvmAlone() throws IOException {
    tune(folder.newFile("file").toPath().resolve("cache"))
        .has("taken: false", "Exclude:false")
        .lacks("Exclude:true");
  }
}
