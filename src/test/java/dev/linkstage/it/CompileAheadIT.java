package dev.linkstage.it;

import static dev.linkstage.it.TinyLibraries.installed;
import static dev.linkstage.it.TinyLibraries.library;
import static dev.linkstage.it.TinyLibraries.program;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.linkstage.support.FileTrees;
import dev.linkstage.testing.Maven;
import dev.linkstage.testing.Output;
import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import java.nio.file.Files;
import java.util.List;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;

/** Sources that are compiled before Maven reaches their module. */
public class CompileAheadIT {
  private static final String AHEAD = "before this module's turn";
  private static final String JOBS = "-Dlinkstage.jobs=2";

  @Rule public final Sandbox sandbox = new Sandbox();
  @Rule public final TeamRepository team = new TeamRepository();

  private Project root;
  private Project base;
  private Project top;

  @Before
  public void threeModulesInAChain() {
    root = sandbox.project("root");
    base = library(root.module("base"), "base", "1");
    Project middle =
        library(root.module("middle"), "middle", "base() + 10", "base").dependsOn(base);
    top = library(root.module("top"), "top", "middle() + 100", "middle").dependsOn(middle);
    program(top, "top()", "top");
  }

  /** Makes the lowest link wait until a run of the top module's has ended. */
  private void baseWaitsForTop() {
    Reactors.script(
        base,
        "waiting-cc",
        """
        case "$*" in *libbase.so*)
          tries=0
          until [ -e ../top/target/linkstage/timeline ]; do
            [ $((tries += 1)) -lt 600 ] || { echo "nothing was compiled ahead"; exit 1; }
            sleep 0.1
          done
        esac
        exec gcc "$@"
        """);
    base.configure("<cc>./waiting-cc</cc>");
  }

  /** Has the lowest module's test write a header that the top module's function returns. */
  private void baseWritesHeaderOfTop() {
    top.file("src/main/c/top.c", "#include \"late.h\"\nint top(void) { return LATE; }\n");
    base.file(
        "src/test/c/writes.c",
        """
        #include <stdio.h>
        int main(void) {
          return fputs("#define LATE 42\\n", fopen("../top/src/main/c/late.h", "w")) < 0;
        }
        """);
  }

  @Test
  public void laterModulesCompileWhileAnEarlierOneLinksAndEachSourceOnlyOnce() {
    baseWaitsForTop();
    top.edit("src/main/c/top.c", "int top(", "#warning mind the top\nint top(");

    Output output = root.mvn("install", JOBS).has("Ran 7 steps in target/MercurySystem; 0 up to");

    assertEquals("111", top.run("app"));
    assertEquals(4, output.ran("compile").size());
    Reactors.of(output, "top").has("mind the top");
    assertTrue(top.read("target/compile_commands.json").contains("top.c"));
    assertEquals(List.of(), root.mvn("-X", "install", JOBS).lacks(AHEAD).ran());
  }

  @Test
  public void whatAnEarlierModuleChangesAfterwardsIsCompiledAgain() {
    baseWaitsForTop();
    baseWritesHeaderOfTop();
    top.file("src/main/c/late.h", "#define LATE 7\n");

    root.mvn("install", JOBS).has("src/main/c/late.h changed");

    assertEquals("42", top.run("app"));
  }

  @Test
  public void aFailureBeforeAModulesTurnIsNone() {
    baseWaitsForTop();
    baseWritesHeaderOfTop();

    root.mvn("install", JOBS).lacks("No such file", "[ERROR]", "[WARNING]");

    assertEquals("42", top.run("app"));
  }

  @Test
  public void whatMustBeDownloadedWaitsForTheModulesTurn() {
    Project deep = library(team.join(sandbox.project("deep")), "deep", "1000");
    Project far =
        library(team.join(sandbox.project("far")), "far", "deep()", "deep").dependsOn(deep);
    deep.mvn("deploy");
    far.mvn("deploy");
    FileTrees.delete(installed(Maven.standard(), far));
    library(top.extra(team.pom()), "top", "middle() + far()", "middle", "far").dependsOn(far);

    Output output = team.join(root).mvn("-X", "install", JOBS).lacks("[WARNING]");

    Reactors.of(output, "top").has("Compiling ahead stopped");
    assertEquals("1011", top.run("app"));
  }

  @Test
  public void anErrorIsReportedInItsOwnModule() {
    top.file("src/main/c/top.c", "#error broken top\n");

    root.attempt("install", JOBS)
        .failedWith("on project top", "broken top")
        .has("Installed middle");
  }

  @Test
  public void theWarningsOfAModuleThatIsNeverReachedAreShown() {
    baseWaitsForTop();
    base.file("src/test/c/fails.c", "int main(void) { return 1; }\n");
    top.edit("src/main/c/top.c", "int top(", "#warning mind the top\nint top(");

    root.attempt("install", JOBS)
        .failedWith("1 test failed")
        .has("[WARNING] top: compile src/main/c/top.c", "mind the top");

    assertFalse(Files.exists(top.built("lib", "release", "libtop.a")));
  }

  @Test
  public void nothingRunsAheadOfCleanOrWhereItIsTurnedOff() {
    root.mvn("-X", "compile").has(AHEAD);
    root.mvn("-X", "clean", "compile").lacks(AHEAD);
    root.mvn("clean");
    root.mvn("-X", "compile", "-Dlinkstage.compileAhead=false").lacks(AHEAD);
    root.attempt("compile", "-Dlinkstage.compileAhead=flase").failedWith("compileAhead", "'flase'");
  }

  @Test
  public void nothingRunsAheadOfAnotherPluginsGoal() {
    top.edit(
        "pom.xml",
        "<plugins>",
        """
        <plugins><plugin><artifactId>maven-clean-plugin</artifactId><executions><execution>
          <id>first</id><phase>initialize</phase><goals><goal>clean</goal></goals>
        </execution></executions></plugin>
        """);

    Output output = root.mvn("-X", "compile");

    Reactors.of(output, "middle").has(AHEAD);
    assertEquals(2, Reactors.of(output, "top").lacks(AHEAD).ran("compile").size());
  }
}
