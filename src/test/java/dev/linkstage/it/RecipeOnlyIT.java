package dev.linkstage.it;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Sha256;
import dev.linkstage.testing.Maven;
import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;

/** Modules that are published without a build. scripts/catalog builds the real recipes. */
public class RecipeOnlyIT {
  private static final String VERSION_OF_ZLIB =
      """
      #include <stdio.h>
      #include <zlib.h>
      int main(void) { puts(zlibVersion()); }
      """;

  @Rule public final Sandbox sandbox = new Sandbox();
  @Rule public final TeamRepository team = new TeamRepository();

  private Maven newMachine() {
    return team.login(Maven.standard().withRepository(sandbox.path("repository")));
  }

  @Test
  public void aRecipeIsDeployedWithoutItsDownloadAndBuiltByItsConsumer() {
    String upstream = "int answer(void) { return 41; }\n";
    FileTrees.write(sandbox.path("mirror/" + Sha256.of(upstream)), upstream);
    Project geo =
        sandbox
            .project("geo")
            .file("src/main/include/geo.h", "int answer(void);\n")
            .file(
                "answer.patch",
                "--- a/geo.c\n+++ b/geo.c\n@@ -1 +1 @@\n-"
                    + upstream
                    + "+"
                    + upstream.replace("41", "42"))
            .configure(
                """
                <recipeOnly>true</recipeOnly>
                <systemVersion><pkgConfig>zlib</pkgConfig></systemVersion>
                <downloads><download>
                  <url>%sgeo.c</url><sha256>%s</sha256><patches>answer.patch</patches>
                </download></downloads>
                <sources>$upstream/geo.c</sources>
                """
                    .formatted(team.url(), Sha256.of(upstream)));
    team.join(geo).mvn("deploy", "-Dmaven.install.skip");
    assertFalse(geo.exists("target/MercurySystem") || geo.exists("target/prefix"));

    Project app =
        sandbox
            .project("app")
            .using(newMachine())
            .extra(team.pom())
            .dependsOn(geo)
            .file(
                "src/main/bin/app.c",
                "#include <stdio.h>\n#include <geo.h>\nint main(void) { printf(\"%d\", answer()); }");
    String mirror = "-Dlinkstage.downloadMirror=" + sandbox.path("mirror");
    app.attempt("install", mirror).failedWith("-Dlinkstage.fromSource=missing");
    app.mvn("install", mirror, "-Dlinkstage.fromSource=missing");
    assertEquals("42", app.run("app").strip());

    // This repository refuses to take the version system twice.
    geo.version("1.1").mvn("deploy", "-Dmaven.install.skip", "-Dlinkstage.skipSystemVersion");
    app.edit("pom.xml", "geo</artifactId><version>1.0", "geo</artifactId><version>system")
        .file("src/main/bin/app.c", VERSION_OF_ZLIB)
        .mvn("install");
    assertEquals(machinesZlib(), app.run("app").strip());
  }

  @Test
  public void aSiblingIsToldThatARecipeHasNoLibrary() {
    Project top = sandbox.project("top");
    Project geo =
        top.module("geo")
            .file("src/main/c/geo.c", "#error never compiled\n")
            .configure("<recipeOnly>true</recipeOnly>");
    top.module("app").dependsOn(geo).file("src/main/bin/app.c", "int main(void) { return 0; }\n");
    top.attempt("compile").failedWith("is in this reactor with recipeOnly").lacks("never compiled");
  }

  @Test
  public void theCatalogueInstallsWithNoDownloadAndNoBuild() {
    Project catalog = sandbox.copy("catalog").using(newMachine());
    catalog.mvn("install", "-q");
    List<Path> files = FileTrees.walk(sandbox.path(""), folder -> false);
    assertEquals(
        List.of(),
        files.stream()
            .filter(
                file ->
                    file.toString()
                        .matches(
                            ".*(/\\.cache/linkstage/(downloads-1/(files|trees)|built).*|\\.o)"))
            .toList());

    Project app =
        sandbox
            .project("app")
            .using(newMachine())
            .file("src/main/bin/app.c", VERSION_OF_ZLIB)
            .extra(
                """
                <dependencyManagement><dependencies>
                  <dependency>
                    <groupId>dev.linkstage.catalog</groupId>
                    <artifactId>zlib</artifactId>
                    <version>system</version>
                  </dependency>
                  <dependency>
                    <groupId>dev.linkstage.catalog</groupId>
                    <artifactId>bom</artifactId>
                    <version>0.1.0</version>
                    <type>pom</type>
                    <scope>import</scope>
                  </dependency>
                </dependencies></dependencyManagement>
                """);
    app.edit(
            "pom.xml",
            "<dependencies></dependencies>",
            "<dependencies><dependency><groupId>dev.linkstage.catalog</groupId><artifactId>zlib</artifactId></dependency></dependencies>")
        .mvn("install");
    assertEquals(machinesZlib(), app.run("app").strip());

    // With no fromSource, the build gets as far as the download.
    app.edit(
            "pom.xml",
            "<artifactId>zlib</artifactId></dependency>",
            "<artifactId>zlib</artifactId></dependency><dependency><groupId>dev.linkstage.catalog</groupId><artifactId>libcurl</artifactId><version>8.14.1-r1</version></dependency>")
        .attempt("-o", "compile")
        .failedWith("from source", "curl-8.14.1.tar.gz: Maven is in offline mode");
  }

  private String machinesZlib() {
    return Tools.run(sandbox.path(""), "pkg-config", "--modversion", "zlib").strip();
  }
}
