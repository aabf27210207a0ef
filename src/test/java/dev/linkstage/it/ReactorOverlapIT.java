package dev.linkstage.it;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.linkstage.engine.Processes;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Subprocess;
import dev.linkstage.support.Text;
import dev.linkstage.testing.Maven;
import dev.linkstage.testing.Output;
import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;

/**
 * Later modules are built while an earlier one is, with the results and output of Maven's order.
 */
public class ReactorOverlapIT {
  @Rule public final Sandbox sandbox = new Sandbox();

  private Meter meter;
  private Project all;

  /**
   * Before it compiles NAME.c, the launcher runs the script NAME.sh of the sandbox, if it exists.
   */
  @Before
  public void writeLauncher() {
    meter = Meter.in(sandbox);
    Path launcher =
        Meter.executable(
            sandbox.path("launcher"),
            """
            #!/bin/sh
            for word; do
              case $word in *.c) hook='%s'/$(basename "$word" .c).sh ;; esac
            done
            [ ! -e "$hook" ] || . "$hook"
            exec "$@"
            """
                .formatted(sandbox.path("")));
    all = sandbox.project("all");
    all.file(".mvn/maven.config", "-Dlinkstage.launcher=" + launcher + "\n-Dlinkstage.jobs=4\n");
  }

  private void before(String source, String script) {
    FileTrees.write(sandbox.path(source + ".sh"), "{\n" + script + "\n} || exit 1\n");
  }

  /** A library with one function of its own name. */
  private Project library(String name, String value, Project... needed) {
    StringBuilder source = new StringBuilder();
    for (Project other : needed) {
      source.append("#include <").append(FileTrees.name(other.directory())).append(".h>\n");
    }
    return all.module(name)
        .dependsOn(needed)
        .file("src/main/include/" + name + ".h", "int " + name + "(void);\n")
        .file(
            "src/main/c/" + name + ".c",
            source + "int " + name + "(void) { return " + value + "; }\n");
  }

  private static void showing(Project library) {
    library.file(
        "src/main/bin/show.c",
        "#include <stdio.h>\n#include <%1$s.h>\nint main(void) { printf(\"%%d\", %1$s()); }\n"
            .formatted(FileTrees.name(library.directory())));
  }

  private static String show(Project library) {
    return Tools.run(library.directory(), library.built("bin", "release", "show"));
  }

  private static long count(Output output, String text) {
    return output.text().lines().filter(line -> line.contains(text)).count();
  }

  private void meet(int count, String... sources) {
    for (String source : sources) {
      before(source, meter.meet("compile", "compile", count));
    }
  }

  private String hang() {
    return "echo $$ > '%s'; %s; exec sleep 600".formatted(sandbox.path("pid"), meter.pass("hang"));
  }

  private void assertHangEnded() throws Exception {
    for (ProcessHandle process :
        ProcessHandle.of(Long.parseLong(Text.read(sandbox.path("pid")).strip())).stream()
            .toList()) {
      Processes.assertEnds(process);
    }
  }

  private Process start(String... arguments) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(Maven.standard().command(arguments))
            .directory(all.directory().toFile())
            .redirectErrorStream(true)
            .redirectOutput(sandbox.path("maven.log").toFile());
    builder.environment().putAll(Maven.environment());
    return builder.start();
  }

  private void await(Process maven, String text) throws InterruptedException {
    while (!Text.ofTool(sandbox.path("maven.log")).contains(text)) {
      assertTrue(Text.ofTool(sandbox.path("maven.log")), maven.isAlive());
      Thread.sleep(50);
    }
  }

  @Test
  public void aChainCompilesAtOnceAlsoAfterCleanAndEachModuleKeepsItsOutput() {
    Project a =
        library("a", "1")
            .configure(
                """
                <generators><generator>
                  <tool>cat</tool><inputs><input>step.txt</input></inputs><args><arg>{input}</arg></args>
                  <outputs><output>step.h</output></outputs><stdout>true</stdout><public>true</public>
                </generator></generators>
                """)
            .file("step.txt", "#define STEP 10\n")
            .file("src/main/include/a.h", "#include <step.h>\nint a(void);\n");
    Project b = library("b", "a() + STEP", a);
    Project c = library("c", "b() + 100;\n#warning about c\n", b);
    showing(c);
    c.file("target/litter", "");
    b.file("src/test/c/check.c", "int b(void);\nint main(void) { return b() % 11; }\n");
    before("check", meter.pass("check"));
    a.file("src/test/c/first.c", "int main(void) { return 0; }\n");
    before("first", meter.meet("first", "check", 1));
    meet(3, "a", "b", "c");
    Output output = all.mvn("clean", "install");
    assertEquals("111", c.run("show"));
    assertEquals("each source is compiled once", 3, meter.started("compile"));
    assertFalse(c.exists("target/litter"));
    assertEquals(output.text(), 1, count(output, "warning: #warning about c"));
    assertTrue(output.text().indexOf("about c") > output.text().indexOf("Building c "));
    assertEquals(1, meter.started("check"));
    assertEquals(output.text(), 5, count(output, "[INFO] Ran "));
    assertEquals("only the tests of b are", 1, count(output, "Up to date"));

    a.file("step.txt", "#define STEP 20\n").edit("src/main/c/a.c", "1", "2");
    meet(5, "a", "b");
    all.mvn("install", "-T2").lacks("about c");
    assertEquals("122", c.run("show"));
    assertEquals(5, meter.started("compile"));
  }

  @Test
  public void aModuleWaitsForAnotherPluginAndAWrongGuessIsRedone() {
    Project a =
        library("a", "1")
            .file(
                "src/test/c/edits.c",
                """
                #include <stdio.h>
                int main(void) { return rename("../b/new.c", "../b/src/main/c/b.c"); }
                """);
    Project b = library("b", "2", a).file("new.c", "int b(void) { return 20; }\n");
    Project c =
        library("c", "b() + 3", b)
            .file("new/c.c", "int b(void);\nint c(void) { return b() + 300; }\n");
    Project d = library("d", "c()", c);
    showing(d);
    c.edit(
        "pom.xml",
        "</plugins>",
        """
        <plugin><artifactId>maven-resources-plugin</artifactId><version>3.3.1</version>
          <executions><execution><phase>generate-sources</phase><goals><goal>copy-resources</goal></goals>
            <configuration>
              <outputDirectory>src/main/c</outputDirectory><overwrite>true</overwrite>
              <resources><resource><directory>new</directory></resource></resources>
            </configuration>
          </execution></executions>
        </plugin></plugins>
        """);
    before("a", meter.meet("a", "b", 1));
    before("b", meter.pass("b"));
    before("c", meter.pass("c"));
    all.mvn("test");
    assertEquals("320", show(d));
    assertEquals(List.of(2L, 1L), List.of(meter.started("b"), meter.started("c")));
  }

  @Test
  public void aModuleThatFailedTooEarlyHoldsUpOnlyItsOwnTurn() {
    Project a =
        library("a", "1")
            .file(
                "src/test/c/edits.c",
                "#include <stdio.h>\nint main(void) { return rename(\"../b/new.c\", \"../b/src/main/c/b.c\"); }\n");
    Project b = library("b", "notYet", a).file("new.c", "int b(void) { return 20; }\n");
    Project c =
        library("c", "b() + 3", b)
            .configure("<checks><check><header>stdio.h</header></check></checks>");
    Project d = library("d", "c()", c);
    showing(d);
    b.file("src/test/c/second.c", "int main(void) { return 0; }\n");
    before("a", meter.meet("a", "b", 1));
    before("b", meter.pass("b"));
    before("second", meter.meet("second", "d", 1));
    before("d", meter.pass("d"));
    all.mvn("test").lacks("notYet");
    assertEquals("23", show(d));
  }

  @Test(timeout = 300_000)
  public void aFailureStopsTheWorkAheadAndBelongsToItsModule() throws Exception {
    Project a = library("a", "broken");
    Project b =
        library("b", "a();\n#warning about b\n", a).file("src/main/c/slow.c", "int slow;\n");
    library("c", "3");
    before("slow", hang());
    before(
        "a",
        meter.meet("a", "hang", 1)
            + " && until [ -d ../b/target/linkstage/held-warnings ]; do sleep 0.1; done");
    all.attempt("compile").failedWith("on project a:", "broken").lacks("about b");
    assertHangEnded();

    before("slow", "true");
    before("a", "true");
    a.edit("src/main/c/a.c", "broken", "1");
    b.file("src/main/c/slow.c", "int slow = wrong;\n");
    all.attempt("compile", "-fae")
        .failedWith("on project b:", "wrong", "about b", "libc.a")
        .lacks("on project a:");
  }

  @Test(timeout = 300_000)
  public void watchOverlapsTooAndAnInterruptEndsTheWorkAhead() throws Exception {
    Project a = library("a", "1").edit("src/main/c/a.c", "int a", "#include <a.h>\nint a");
    Project b = library("b", "a() + 10", a);
    showing(b);
    meet(2, "a", "b");
    Process maven = start("linkstage:watch");
    try {
      await(maven, "Watching");
      assertTrue(Text.ofTool(sandbox.path("maven.log")).contains("Built a, b"));
      assertEquals("11", show(b));

      before("a", "exec sleep 600");
      before("b", hang());
      a.file("src/main/include/a.h", "int a(void);\nint more(void);\n");
      while (meter.started("hang") == 0) {
        assertTrue(maven.isAlive());
        Thread.sleep(50);
      }
      maven.destroy();
      maven.waitFor();
      assertHangEnded();
    } finally {
      Subprocess.kill(maven);
    }
  }
}
