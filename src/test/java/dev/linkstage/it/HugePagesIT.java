package dev.linkstage.it;

import static org.junit.Assert.assertEquals;

import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;

/** Which commands of a build get huge pages. {@code HugePagesTest} shows how. */
public class HugePagesIT {
  private static final String SOURCE = "src/main/bin/show.cpp";

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void compilesAloneGetThemAndTheParameterRerunsNothing() throws IOException {
    boolean onRequest =
        Files.readString(Tools.require("/sys/kernel/mm/transparent_hugepage/enabled"))
            .contains("[madvise]");
    Project project =
        sandbox
            .project("pages")
            .configure("<cc>gcc</cc><launcher>none</launcher>")
            .file(SOURCE, "#include <cstdio>\nint main() { std::printf(\"1\"); }\n");

    assertEquals(
        onRequest ? List.of(true) : List.of(),
        project
            .mvn("-X", "install")
            .lacks("[WARNING]")
            .text()
            .lines()
            .filter(line -> line.contains(" && env ") && line.contains(" LD_PRELOAD="))
            .map(line -> line.contains(" GLIBC_TUNABLES=") && line.contains(" -c " + SOURCE))
            .toList());
    assertEquals("1", project.run("show"));
    assertEquals(List.of(), project.mvn("install", "-Dlinkstage.hugePages=false").ran());

    project.edit(SOURCE, "\"1\"", "\"2\"");
    project
        .mvn("-X", "install", "-Dlinkstage.hugePages=false")
        .has(" -c " + SOURCE)
        .lacks(" LD_PRELOAD=", " GLIBC_TUNABLES=");
    assertEquals("2", project.run("show"));
    project.attempt("compile", "-Dlinkstage.hugePages=flase").failedWith("hugePages", "'flase'");
  }
}
