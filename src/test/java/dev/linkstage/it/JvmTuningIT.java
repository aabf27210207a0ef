package dev.linkstage.it;

import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import org.junit.ClassRule;
import org.junit.Test;

/**
 * When Linkstage changes the JVM that it runs in. {@code JitTest} and {@code SpawningTest} show
 * how.
 */
public class JvmTuningIT {
  @ClassRule public static final Sandbox sandbox = new Sandbox();
  private static final String TUNED = "Tuning the JVM for a native build";

  @Test
  public void onlyWhereNoModuleHasJava() {
    Project root = sandbox.project("mixed");
    root.module("library");
    root.module("java").packaging("jar");

    root.mvn("-X", "validate").lacks(TUNED);
    root.mvn("-X", "validate", "-pl", "library").has(TUNED);
  }

  @Test
  public void aPropertyTurnsItOff() {
    Project project =
        sandbox
            .project("off")
            .extra("<properties><linkstage.tuneJvm>false</linkstage.tuneJvm></properties>");

    project.file("src/main/c/a.c", "int a;\n");
    project.mvn("-X", "validate").lacks(TUNED);
    project.mvn("-X", "compile", "-Dlinkstage.tuneJvm=true").has(TUNED).lacks("[WARNING]");
    project
        .attempt("validate", "-Dlinkstage.tuneJvm=flase")
        .failedWith("linkstage.tuneJvm", "'flase'", "false");
  }
}
