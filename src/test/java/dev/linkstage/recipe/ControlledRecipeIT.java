package dev.linkstage.recipe;

import static org.junit.Assert.assertEquals;

import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.io.File;
import org.junit.Rule;
import org.junit.Test;

/** A consumer builds a recipe that has cases, a tool dependency and {@code supports}. */
public class ControlledRecipeIT {
  private static final String RECIPE = "<recipeOnly>true</recipeOnly>";

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void theConsumerBuildsTheToolOnceAndNoTests() {
    Tools.require("cmake");
    Project all = sandbox.project("all");
    Project idl =
        all.module("idl")
            .configure(RECIPE + "<systemVersion><system>m</system></systemVersion>")
            .file("src/main/c/idl.c", "int idl(void) { return 7; }\n")
            .file(
                "src/main/bin/idlc.c",
                "#include <stdio.h>\nint idl(void);\nint main(void) { printf(\"#define MADE %d\\n\", idl()); }\n");
    Project geo =
        all.module("geo")
            .dependsOn(idl)
            .configure(
                RECIPE
                    + """
                    <supports>not defined(minsize)</supports>
                    <kinds>static</kinds>
                    <links><link><dependency>idl</dependency><mode>tool</mode></link></links>
                    <external>
                      <tool>cmake</tool>
                      <cases><case><when>defined(debug)</when><environment><CFLAGS>-DMORE=100</CFLAGS></environment></case></cases>
                    </external>
                    """)
            .file("geo.c", "#include <made.h>\nint geo(void) { return MADE + MORE; }\n")
            .file(
                "CMakeLists.txt",
                """
                cmake_minimum_required(VERSION 3.20)
                project(geo C)
                include(CTest)
                if(BUILD_TESTING)
                  message(FATAL_ERROR "the tests are built")
                endif()
                add_custom_command(OUTPUT made.h COMMAND idlc >made.h)
                add_library(geo geo.c made.h)
                target_include_directories(geo PRIVATE ${CMAKE_BINARY_DIR})
                install(TARGETS geo)
                """);
    all.mvn("install");
    Project app =
        sandbox
            .project("app")
            .dependsOn(geo)
            .configure("<fromSource>missing</fromSource>")
            .file(
                "src/main/bin/app.c",
                "#include <stdio.h>\nint geo(void);\nint main(void) { printf(\"%d\", geo()); }\n");
    app.attempt("compile", "-Dlinkstage.grades=minsize")
        .failedWith("geo:1.0 does not support minsize/")
        .lacks("idl:1.0");
    app.mvn("linkstage:fetch", "compile", "-Dlinkstage.grades=debug")
        .has("idl:1.0 (release/", "geo:1.0 (debug/")
        .lacks("idl:1.0 (debug/");
    assertEquals("107", Tools.run(app.directory(), app.built("bin", "debug", "app")));

    app.file("machine/idlc", "#!/bin/sh\necho '#define MADE 9'\n");
    app.path("machine/idlc").toFile().setExecutable(true);
    app.environment("PATH", app.path("machine") + File.pathSeparator + System.getenv("PATH"))
        .extra(
            "<dependencyManagement><dependencies><dependency><groupId>%s</groupId><artifactId>idl</artifactId><version>system</version></dependency></dependencies></dependencyManagement>"
                .formatted(idl.groupId()))
        .mvn("compile", "-Dlinkstage.grades=debug");
    assertEquals("109", Tools.run(app.directory(), app.built("bin", "debug", "app")));
  }
}
