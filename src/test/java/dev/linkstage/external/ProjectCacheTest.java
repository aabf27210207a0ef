package dev.linkstage.external;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Sha256;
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
  private static final String WORK = "target/linkstage/external/release/" + Project.ARCH;

  @Rule public final Sandbox sandbox = Sandbox.inProcess();

  private Project cmake(String checkout, String commands) {
    return sandbox
        .project(checkout + "/geo")
        .configure("<external><tool>cmake</tool></external><kinds>static</kinds>")
        .file("show.c", SHOW)
        .file(
            "CMakeLists.txt",
            ExternalRunTest.CMAKE.formatted("C")
                + "add_executable(show show.c)\ninstall(TARGETS show)\n"
                + commands);
  }

  /** Packs a project for make, and returns the settings that download and build it. */
  private String release(String source, String rules, String args) {
    FileTrees.write(sandbox.path("geo-1/show.c"), source);
    FileTrees.write(sandbox.path("geo-1/Makefile"), "show: show.o\n" + rules + "\n" + INSTALL);
    Tools.run(sandbox.path(""), "tar", "cf", "geo-1.tar", "geo-1");
    Path archive = sandbox.path("geo-1.tar");
    return """
        <downloads><download><url>%s</url><sha256>%s</sha256></download></downloads>
        <external><tool>make</tool><args><arg>%s</arg></args></external>
        """
        .formatted(archive.toUri(), Sha256.of(archive), args);
  }

  private static Output clean(Project project, String... more) {
    return project.mvn(
        Stream.concat(Stream.of("clean", "install", "-Dlinkstage.cache"), Stream.of(more))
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
    String commands =
        """
        include(CTest)
        add_test(NAME shows COMMAND show)
        execute_process(COMMAND sleep 0)
        add_custom_target(docs COMMAND doxygen)
        target_compile_definitions(show PRIVATE VALUE=1)
        install(FILES show.c DESTINATION /elsewhere)
        """;
    Project geo = cmake("a", commands);
    assertBuilt(geo, "1");
    clean(geo).has(TAKEN, "outside its prefix", "Tests run: 1").lacks(BUILT);
    geo.mvn("install", "-Dlinkstage.cache").lacks(TAKEN, BUILT);

    Project other = cmake("longer", commands);
    clean(other, "-DskipTests").has(TAKEN).lacks(BUILT);
    assertEquals("1", other.run("show"));
    String database = other.read("target/compile_commands.json");
    assertTrue(database, database.contains("/longer/geo/show.c") && !database.contains("/a/geo/"));

    // An edit after a hit, and its undoing.
    geo.edit("show.c", "VALUE", "VALUE + 1").mvn("install", "-Dlinkstage.cache").has(BUILT);
    assertEquals("2", geo.run("show"));
    geo.edit("show.c", "VALUE + 1", "VALUE").mvn("install", "-Dlinkstage.cache").has(TAKEN);
    assertEquals("1", geo.run("show"));
  }

  @Test
  public void whatCmakeReadsOrLooksForOutsideIsNoticed() {
    Path outside = sandbox.path("outside");
    FileTrees.write(outside.resolve("value"), "1");
    FileTrees.write(outside.resolve("parts/a"), "");
    FileTrees.write(outside.resolve("late/v.h"), "#define HEADER 0\n");
    Project geo =
        cmake(
                "a",
                """
                file(READ OUT/value value)
                file(GLOB parts OUT/parts/*)
                list(LENGTH parts count)
                include(OUT/local.cmake OPTIONAL)
                target_include_directories(show PRIVATE OUT/early OUT/late)
                target_compile_definitions(show PRIVATE VALUE=${value}+${count}+HEADER${more})
                """
                    .replace("OUT", outside.toString()))
            .file("show.c", "#include <v.h>\n" + SHOW);
    assertBuilt(geo, "2");
    assertTaken(geo, "2");

    FileTrees.write(outside.resolve("value"), "2");
    assertBuilt(geo, "3");
    FileTrees.write(outside.resolve("parts/b"), "");
    assertBuilt(geo, "4");
    FileTrees.write(outside.resolve("early/v.h"), "#define HEADER 1\n");
    assertBuilt(geo, "5");
    FileTrees.write(outside.resolve("local.cmake"), "set(more +1)\n");
    assertBuilt(geo, "6");

    FileTrees.delete(outside.resolve("local.cmake"));
    assertTaken(geo, "5");
  }

  @Test
  public void aLocalProjectWithScriptsIsBuiltAgain() {
    Path value = sandbox.path("outside/value");
    Project make =
        sandbox
            .project("make/geo")
            .configure("<external><tool>make</tool></external>")
            .file("show.c", SHOW)
            .file("Makefile", "CPPFLAGS = -DVALUE=$(shell cat " + value + ")\nshow:\n" + INSTALL);
    Project cmake =
        cmake(
                "cmake",
                """
                execute_process(COMMAND sh ${CMAKE_SOURCE_DIR}/get.sh OUTPUT_VARIABLE value)
                target_compile_definitions(show PRIVATE VALUE=${value})
                """)
            .file("get.sh", "cat " + value);
    for (Project geo : new Project[] {make, cmake}) {
      for (String text : new String[] {"1", "2"}) {
        FileTrees.write(value, text);
        clean(geo).has(BUILT, "is not cached, because", "from a <download>");
        assertEquals(text, geo.run("show"));
      }
    }
  }

  @Test
  public void aReleaseIsBuiltAgainForAChangedHeaderOrDependency() {
    Path header = sandbox.path("outside/v.h");
    FileTrees.write(header, "#define OUTSIDE 0\n");
    String source = "#include <base.h>\n#include \"" + header + "\"\n" + SHOW;
    Project top = sandbox.project("top");
    Project base = top.module("base").file("src/main/include/base.h", "#define VALUE 1+OUTSIDE\n");
    Project geo = top.module("geo").dependsOn(base).configure(release(source, "", "A=1"));
    clean(top).has(BUILT);
    clean(top).has(TAKEN);

    base.edit("src/main/include/base.h", "1", "2");
    clean(top).has(BUILT);
    FileTrees.write(header, "#define OUTSIDE 1\n");
    clean(top).has(BUILT);
    assertEquals("3", geo.run("show"));

    clean(top, "-Dlinkstage.cache=false").has(BUILT);
    clean(top, "-Dlinkstage.anchor.upstream=" + sandbox.path("geo-1")).has(BUILT, "is not cached");
  }

  @Test
  public void aResultThatNamesItsCheckoutServesNoOther() {
    String settings =
        release(
            "#include <stdio.h>\nint main(void) { printf(VALUE); }\n",
            "CPPFLAGS = -DVALUE='\"$(DATA)\"'",
            "DATA=@");
    for (String checkout : new String[] {"a", "b"}) {
      Project root = sandbox.project(checkout);
      String data = root.path("data").toString();
      Project geo = root.module("geo").configure(settings.replace("@", data));
      clean(root).has(BUILT).lacks("is not cached");
      assertEquals(data, geo.run("show"));
    }
  }

  @Test
  public void theProjectsTestsRunAfterAHit() {
    Path verdict = sandbox.path("verdict/pass");
    FileTrees.write(verdict, "");
    String settings =
        release(SHOW, "check: show\n\t./show && test -f " + verdict, "CPPFLAGS=-DVALUE=1");
    Project geo = sandbox.project("a/geo").configure(settings);
    assertBuilt(geo, "1");
    clean(geo, "-DskipTests").has(TAKEN).lacks(BUILT);

    FileTrees.delete(verdict);
    geo.attempt("install", "-Dlinkstage.cache")
        .failedWith("Took the build folder of geo", "1 test failed")
        .lacks(BUILT);
    String log = geo.read(WORK + "/logs/test.log");
    assertTrue(log, log.contains("./show") && !log.contains("show.c"));

    // Another checkout has the library, but must make a build folder of its own.
    sandbox
        .project("b/geo")
        .configure(settings)
        .attempt("install", "-Dlinkstage.cache")
        .failedWith(TAKEN, BUILT, "1 test failed");
  }

  @Test
  public void aResultThatIsDatedOrWasRacedIsNotStored() {
    Project dated =
        sandbox
            .project("a/geo")
            .configure(release("#define VALUE (__TIME__[2] == ':')\n" + SHOW, "", "A=1"));
    clean(dated).has("is not cached, because show.c may use the date or the time");

    // The header changes while the build runs, after the compiler has read it.
    Path header = sandbox.path("outside/v.h");
    FileTrees.write(header, "#define VALUE 1\n");
    String rule =
        "install: wait\nwait:\n\ttouch read; timeout 60 sh -c 'until grep -q 2 %s; do sleep 0.1; done'";
    Project raced =
        sandbox
            .project("b/geo")
            .configure(
                release("#include \"" + header + "\"\n" + SHOW, rule.formatted(header), "A=1"));
    String edit = "until [ -f \"$0\" ]; do sleep 0.1; done; echo '#define VALUE 2' >v.h";
    Path read = raced.path(WORK + "/work/source/read");
    new Thread(() -> Tools.run(sandbox.path("outside"), "timeout", "60", "sh", "-c", edit, read))
        .start();
    clean(raced).has("is not cached, because " + header + " changed during the build");
    assertBuilt(raced, "2");
  }
}
