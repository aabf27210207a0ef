package dev.linkstage.external;

import static org.junit.Assert.assertEquals;

import dev.linkstage.support.FileTrees;
import dev.linkstage.testing.OtherPlatforms;
import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;
import org.junit.experimental.categories.Category;

/** Links with the mode {@code tool}. */
public class ToolDependencyTest {
  private static final String ARM = "aarch64-unknown-linux-gnu";
  private static final String TOOL =
      """
      <links><link><dependency>idl</dependency><mode>tool</mode></link></links>
      """;
  private static final String LINKED_TOO =
      """
      <links>
        <link><dependency>idl</dependency></link>
        <link><dependency>idl</dependency><mode>tool</mode></link>
      </links>
      """;
  private static final String GENERATOR =
      "<generators><generator><tool>idlc</tool><outputs>made.h</outputs><stdout>true</stdout></generator></generators>";

  @Rule public final Sandbox sandbox = Sandbox.inProcess();

  /**
   * As protoc does, the program loads its project's library, and finds a file from its own path.
   */
  private static Project idl(Project all) {
    Tools.require("cmake");
    return all.module("idl")
        .configure("<kinds>shared</kinds><external><tool>cmake</tool></external>")
        .file("idl.c", "int idl(void) { return 7; }\n")
        .file("base.txt", "100")
        .file(
            "idlc.c",
            """
            #include <stdio.h>
            #include <string.h>
            #include <unistd.h>
            int idl(void);
            int main(void) {
              char path[4096] = "";
              int base;
              if (readlink("/proc/self/exe", path, 4000) < 0) return 1;
              strcpy(strrchr(path, '/'), "/../share/idl/base.txt");
              FILE *in = fopen(path, "r");
              if (!in || fscanf(in, "%d", &base) != 1) return 2;
              printf("#define MADE %d\\n", base + idl());
            }
            """)
        .file(
            "CMakeLists.txt",
            ExternalRunTest.CMAKE.formatted("C")
                + """
                add_library(idl idl.c)
                add_executable(idlc idlc.c)
                target_link_libraries(idlc idl)
                install(TARGETS idl idlc EXPORT idl)
                install(EXPORT idl NAMESPACE idl:: FILE idlpkg-config.cmake DESTINATION lib/cmake/idlpkg)
                install(FILES base.txt DESTINATION share/idl)
                """);
  }

  private static Project cmakeUser(Project all, Project idl, String links, String find) {
    return all.module("geo")
        .dependsOn(idl)
        .configure(ExternalRunTest.external("cmake") + links)
        .file("geo.c", "#include <made.h>\nint geo(void) { return MADE; }\n")
        .file(
            "CMakeLists.txt",
            ExternalRunTest.CMAKE.formatted("C")
                + find
                + """
                add_custom_command(OUTPUT made.h COMMAND ${IDLC} >made.h)
                add_library(geo geo.c made.h)
                target_include_directories(geo PRIVATE ${CMAKE_BINARY_DIR})
                install(TARGETS geo)
                """);
  }

  private static Project app(Project all, Project idl, Project geo) {
    Project own =
        all.module("own")
            .dependsOn(idl)
            .configure(TOOL + GENERATOR)
            .file("src/main/c/own.c", "#include <made.h>\nint own(void) { return MADE; }\n");
    return all.module("app")
        .dependsOn(geo, own)
        .file(
            "src/main/bin/app.c",
            "#include <stdio.h>\nint geo(void), own(void);\nint main(void) { printf(\"%d %d\", geo(), own()); }\n");
  }

  @Test
  public void aToolServesGeneratorsAndProjectsAndGoesNoFurther() {
    Project all = sandbox.project("all");
    Project idl = idl(all);
    Project geo =
        cmakeUser(
            all,
            idl,
            TOOL,
            """
            find_program(IDLC idlc REQUIRED)
            find_package(idlpkg QUIET)
            find_library(IDL idl)
            if(idlpkg_FOUND OR IDL)
              message(FATAL_ERROR "the tool's library is offered")
            endif()
            """);
    Project app = app(all, idl, geo);
    all.mvn("install");
    assertEquals("107 107", app.run("app"));
    assertEquals(
        List.of(),
        FileTrees.walk(app.path("target/prefix"), folder -> false).stream()
            .filter(file -> app.directory().relativize(file).toString().contains("idl"))
            .toList());
    all.mvn("compile").lacks("with cmake");

    idl.edit("idl.c", "7", "8");
    all.mvn("install");
    assertEquals("108 108", app.run("app"));
    idl.file("base.txt", "200");
    all.mvn("install");
    assertEquals("208 208", app.run("app"));
  }

  @Test
  @Category(OtherPlatforms.class)
  public void aCrossBuildLinksTheTargetsLibraryAndRunsThisMachinesProgram() {
    Tools.require("aarch64-linux-gnu-gcc");
    Project all = sandbox.project("all");
    Project idl = idl(all);
    Project geo =
        cmakeUser(
                all,
                idl,
                LINKED_TOO,
                "find_package(idlpkg REQUIRED)\nlink_libraries(idl::idl)\nset(IDLC idl::idlc)\n")
            .edit("geo.c", "return MADE", "int idl(void); return MADE + idl()");
    Project app = app(all, idl, geo);
    all.mvn("compile", "-Dlinkstage.archs=" + ARM);
    assertEquals(
        "114 107",
        Tools.run(
            app.directory(),
            Tools.require("qemu-aarch64"),
            "-L",
            "/usr/aarch64-linux-gnu",
            app.path("target/MercurySystem/bin/release/" + ARM + "/app")));
  }

  @Test
  public void aWrongToolLinkIsNamed() {
    Project all = sandbox.project("all");
    Project idl = all.module("idl").file("src/main/c/idl.c", "int idl;\n");
    Project own = all.module("own").dependsOn(idl).file("src/main/c/own.c", "int own;\n");
    own.configure(TOOL + GENERATOR);
    all.attempt("compile").failedWith("has the mode tool, but that dependency has no program");
    own.configure(TOOL.replace("</mode>", "</mode><kind>static</kind>"));
    all.attempt("compile").failedWith("links nothing", "a second <link>");
    own.configure(TOOL.replace("dependency>", "system>"));
    all.attempt("compile").failedWith("the mode tool is for a <dependency>");
  }
}
