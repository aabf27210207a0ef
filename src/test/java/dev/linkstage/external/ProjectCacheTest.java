package dev.linkstage.external;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.linkstage.support.FileTrees;
import dev.linkstage.testing.Output;
import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.Rule;
import org.junit.Test;

/** An external build comes from the shared cache, and only where running it gives the same. */
public class ProjectCacheTest {
  private static final String TAKEN = "Took geo (release/" + Project.ARCH + ") from the cache";
  private static final String BUILT = "Building geo (";
  private static final String SHOW =
      "#include <stdio.h>\nint main(void) { printf(\"%d\", VALUE); }\n";
  private static final String INSTALL =
      "install:\n\tinstall -D show $(DESTDIR)$(PREFIX)/bin/show\n";

  @Rule public final Sandbox sandbox = Sandbox.inProcess();

  private Project project(String checkout, String tool) {
    return sandbox
        .project(checkout + "/geo")
        .configure("<external><tool>" + tool + "</tool></external>")
        .file("show.c", SHOW);
  }

  private static Output clean(Project project, String... more) {
    return project.mvn(
        Stream.concat(
                Stream.of("clean", "install", "-Dlinkstage.cache", "-Dlinkstage.explain"),
                Stream.of(more))
            .toArray(String[]::new));
  }

  private static void assertBuilt(Project project, String value) {
    clean(project).has(BUILT).lacks("is not cached");
    assertEquals(value, project.run("show"));
  }

  private static void assertTaken(Project project, String value) {
    clean(project).has(TAKEN).lacks(BUILT);
    assertEquals(value, project.run("show"));
  }

  @Test
  public void aCmakeProjectOutlivesCleanAndServesAnotherCheckout() {
    Project[] checkouts = {project("a", "cmake"), project("longer", "cmake")};
    for (Project project : checkouts) {
      project
          .file("lib.c", "int lib(void) { return 0; }\n")
          .file(
              "CMakeLists.txt",
              ExternalRunTest.CMAKE.formatted("C")
                  + """
                  enable_testing()
                  add_test(NAME shows COMMAND show)
                  add_library(geo STATIC lib.c)
                  add_executable(show show.c)
                  target_compile_definitions(show PRIVATE VALUE=1)
                  install(TARGETS show geo)
                  """);
    }
    Project geo = checkouts[0];
    assertBuilt(geo, "1");
    clean(geo)
        .has(TAKEN, "the project builds geo only as a static library", "Tests run: 1")
        .lacks(BUILT);
    geo.mvn("install", "-Dlinkstage.cache").lacks(TAKEN, BUILT);

    clean(checkouts[1], "-DskipTests").has(TAKEN).lacks(BUILT);
    assertEquals("1", checkouts[1].run("show"));
    String commands = checkouts[1].read("target/compile_commands.json");
    assertTrue(commands, commands.contains("/longer/geo/show.c") && !commands.contains("/a/geo/"));

    // An edit after a hit, and its undoing.
    geo.edit("show.c", "VALUE", "VALUE + 1").mvn("install", "-Dlinkstage.cache").has(BUILT);
    assertEquals("2", geo.run("show"));
    geo.edit("show.c", "VALUE + 1", "VALUE").mvn("install", "-Dlinkstage.cache").has(TAKEN);
    assertEquals("1", geo.run("show"));
    clean(geo, "-Dlinkstage.cache=false").has(BUILT);
  }

  @Test
  public void whatAScriptReadsOrLooksForUnannouncedIsNoticed() {
    Path outside = sandbox.path("outside");
    FileTrees.write(outside.resolve("value"), "1");
    FileTrees.write(outside.resolve("parts/a"), "");
    FileTrees.write(outside.resolve("late/v.h"), "#define HEADER 0\n");
    Project geo =
        project("a", "make")
            .file(
                "Makefile",
                """
                OUT = %s
                -include $(OUT)/local.mk
                CPPFLAGS = -I$(OUT)/early -I$(OUT)/late -include v.h \\
                  -DVALUE='$(shell cd $(OUT) && cat val*)+$(words $(wildcard $(OUT)/parts/*))+HEADER$(MORE)'
                show: show.o
                """
                        .formatted(outside)
                    + INSTALL);
    assertBuilt(geo, "2");
    assertTaken(geo, "2");

    FileTrees.write(outside.resolve("value"), "2");
    assertBuilt(geo, "3");
    FileTrees.write(outside.resolve("parts/b"), "");
    assertBuilt(geo, "4");
    FileTrees.write(outside.resolve("late/v.h"), "#define HEADER 1\n");
    assertBuilt(geo, "5");
    FileTrees.write(outside.resolve("early/v.h"), "#define HEADER 2\n");
    assertBuilt(geo, "6");
    FileTrees.write(outside.resolve("local.mk"), "MORE = +1\n");
    assertBuilt(geo, "7");

    FileTrees.delete(outside.resolve("local.mk"));
    assertTaken(geo, "6");
  }

  @Test
  public void aChangedDependencyOrAPathInTheResultIsNoticed() {
    for (String checkout : new String[] {"a", "b"}) {
      Project root = sandbox.project(checkout);
      Project geo =
          root.module("geo")
              .configure(
                  "<external><tool>make</tool><args><arg>DATA="
                      + root.path("data")
                      + "</arg></args></external>")
              .file("show.c", "#include <stdio.h>\nint main(void) { printf(VALUE); }\n")
              .file("Makefile", "CPPFLAGS = -DVALUE='\"$(DATA)\"'\nshow: show.o\n" + INSTALL);
      clean(root).has(BUILT).lacks("is not cached");
      assertEquals(root.path("data").toString(), geo.run("show"));
    }

    Project top = sandbox.project("top");
    Project base = top.module("base").file("src/main/include/base.h", "#define VALUE 1\n");
    Project geo =
        top.module("geo")
            .dependsOn(base)
            .configure("<external><tool>make</tool></external>")
            .file("show.c", "#include <base.h>\n" + SHOW)
            .file("Makefile", "show: show.o\n" + INSTALL);
    clean(top).has(BUILT);
    clean(top).has(TAKEN);
    base.edit("src/main/include/base.h", "1", "2");
    clean(top).has(BUILT);
    assertEquals("2", geo.run("show"));
  }

  @Test
  public void theProjectsTestsRunAfterAHit() {
    Path verdict = sandbox.path("verdict/pass");
    FileTrees.write(verdict, "");
    Project geo =
        project("a", "make")
            .file(
                "Makefile",
                "CPPFLAGS = -DVALUE=1\nshow: show.o\ncheck:\n\t./show && test -f "
                    + verdict
                    + "\n"
                    + INSTALL);
    assertBuilt(geo, "1");
    clean(geo, "-DskipTests").has(TAKEN).lacks(BUILT);

    FileTrees.delete(verdict);
    geo.attempt("install", "-Dlinkstage.cache")
        .failedWith("Took the build folder of geo", "1 test failed")
        .lacks(BUILT);
    String log = geo.read("target/linkstage/external/release/" + Project.ARCH + "/logs/test.log");
    assertTrue(log, log.contains("./show") && !log.contains("show.c"));

    // Another checkout has the library, but must make a build folder of its own.
    Project other = project("b", "make").file("Makefile", geo.read("Makefile"));
    other.attempt("install", "-Dlinkstage.cache").failedWith(TAKEN, BUILT, "1 test failed");
  }

  @Test
  public void aResultWithUnknownInputsIsNotStored() {
    Project dated =
        project("a", "make")
            .file("Makefile", "show: show.o\n" + INSTALL)
            .file("show.c", "#define VALUE (__TIME__[2] == ':')\n" + SHOW);
    clean(dated).has("is not cached, because show.c may use the date or the time");
    clean(dated).has(BUILT);

    // This file changes while the build runs, after the step has read it.
    Path value = sandbox.path("outside/value");
    FileTrees.write(value, "1");
    Project raced =
        project("b", "make")
            .file(
                "Makefile",
                "CPPFLAGS := -DVALUE=$(shell cat %s)\nshow: show.o\n".formatted(value)
                    + INSTALL
                    + "\ttouch read; timeout 60 sh -c 'until grep -q 2 %s; do sleep 0.1; done'\n"
                        .formatted(value));
    Path read =
        raced.path("target/linkstage/external/release/" + Project.ARCH + "/work/source/read");
    Thread editor =
        new Thread(
            () ->
                Tools.run(
                    sandbox.path("outside"),
                    "timeout",
                    "60",
                    "sh",
                    "-c",
                    "until [ -f \"$0\" ]; do sleep 0.1; done; echo 2 >value",
                    read));
    editor.start();
    clean(raced).has("is not cached, because " + value + " changed during the build");
    assertBuilt(raced, "2");
  }
}
