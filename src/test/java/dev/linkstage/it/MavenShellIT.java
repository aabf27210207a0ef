package dev.linkstage.it;

import static dev.linkstage.it.TinyLibraries.library;
import static dev.linkstage.it.TinyLibraries.program;
import static dev.linkstage.it.TinyLibraries.runBuilt;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.linkstage.support.FileTrees;
import dev.linkstage.testing.Maven;
import dev.linkstage.testing.MavenShell;
import dev.linkstage.testing.OtherPlatforms;
import dev.linkstage.testing.Output;
import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.After;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.experimental.categories.Category;

/**
 * A Maven that stays alive keeps the plugin's classes, and must carry nothing else into the next
 * build.
 */
@Category(OtherPlatforms.class)
public class MavenShellIT {
  private static final String VERSION = "4.0.0-rc-4";

  @Rule public final Sandbox sandbox = new Sandbox();
  private MavenShell shell;

  @Before
  public void start() throws IOException {
    MavensIT.fetch(List.of(VERSION));
    Files.createDirectories(sandbox.path("bin"));
    shell =
        new MavenShell(
            Maven.standard().withHome(MavensIT.home(VERSION)),
            sandbox.path("home"),
            Map.of(
                "PATH", sandbox.path("bin") + ":" + System.getenv("PATH"),
                "CPATH", sandbox.path("first") + ":" + sandbox.path("second")));
  }

  @After
  public void stop() {
    if (shell != null) {
      shell.close();
    }
  }

  private Output mvn(Path directory, String... arguments) {
    return shell.run(directory, Map.of(), arguments);
  }

  private void compilerOnPath(int value) {
    Path script = sandbox.path("bin/cc");
    FileTrees.write(script, "#!/bin/sh\nexec /usr/bin/gcc -DBY_COMPILER=" + value + " \"$@\"\n");
    assertTrue(script.toFile().setExecutable(true));
  }

  @Test(timeout = 300_000)
  public void eachBuildSeesWhatChangedSinceTheLast() {
    Tools.require("/usr/bin/gcc");
    String header = "#ifndef BY_COMPILER\n#define BY_COMPILER 0\n#endif\n#define BY_MACHINE %d\n";
    FileTrees.write(sandbox.path("second/machine.h"), header.formatted(10));
    Project root = sandbox.project("root");
    Project geo =
        library(root.module("geo"), "geo", "1 + BY_MACHINE + BY_COMPILER + BY_POM", "machine")
            .configure("<defines>BY_POM=100</defines>");
    Project app = program(root.module("app"), "geo()", "geo").dependsOn(geo);
    Runnable install = () -> mvn(root.directory(), "install").succeeded();

    mvn(root.directory(), "install")
        .succeeded()
        .has("] compile src/main/c/geo.c")
        .lacks("[stdout]");
    assertEquals("111", runBuilt(app, "release"));
    assertEquals(
        List.of(), mvn(root.directory(), "install", "-Dlinkstage.explain").succeeded().ran());

    geo.edit("src/main/c/geo.c", "return 1", "return wrong");
    mvn(root.directory(), "install").failedWith("] geo/src/main/c/geo.c:");
    geo.edit("src/main/c/geo.c", "return wrong", "return 2");
    install.run();
    assertEquals("112", runBuilt(app, "release"));

    FileTrees.write(sandbox.path("first/machine.h"), header.formatted(20));
    install.run();
    assertEquals("122", runBuilt(app, "release"));

    for (int thousands = 1; thousands <= 2; thousands++) {
      compilerOnPath(1000 * thousands);
      install.run();
      assertEquals(thousands + "122", runBuilt(app, "release"));
    }

    geo.edit("pom.xml", "BY_POM=100", "BY_POM=200");
    mvn(root.directory(), "clean", "install").succeeded();
    assertEquals("2222", runBuilt(app, "release"));

    // The program's own build now takes the library from the local repository.
    mvn(app.directory(), "install", "-Dlinkstage.prefix=../../out").succeeded();
    geo.edit("src/main/c/geo.c", "return 2", "return 3");
    mvn(geo.directory(), "install").succeeded();
    mvn(app.directory(), "linkstage:run").succeeded().has("2223");

    // A relative path starts where the shell is now, and not where its JVM started.
    Path program = sandbox.path("out/MercurySystem/bin/release/" + Project.ARCH + "/app");
    assertTrue(Files.exists(program));
    mvn(
            sandbox.path(""),
            Maven.PLUGIN + ":uninstall",
            "-Dlinkstage.prefix=out",
            "-Dlinkstage.library=app")
        .succeeded();
    assertFalse(Files.exists(program));
  }
}
