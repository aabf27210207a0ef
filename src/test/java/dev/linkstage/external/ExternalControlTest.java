package dev.linkstage.external;

import static dev.linkstage.testing.Project.ARCH;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.linkstage.support.FileTrees;
import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.Rule;
import org.junit.Test;

/** The pom's control of an external build: cases, targets, excludes, the prefix and commands. */
public class ExternalControlTest {
  private static final String CASES =
      """
      <external>
        <tool>cmake</tool>
        <targets>geo</targets>
        <installTargets>development</installTargets>
        <excludes>share/geo/*.txt</excludes>
        <cases>
          <case><when>os = "windows"</when><args>-DTEXT=windows</args></case>
          <case>
            <when>defined(debug)</when>
            <args>-DTEXT=checked</args>
            <environment><GEO_LEVEL>3</GEO_LEVEL><CFLAGS>-DTRACE=1</CFLAGS></environment>
          </case>
        </cases>
      </external>
      """;

  private static final String COMMANDS =
      """
      <external>
        <tool>commands</tool>
        <commands>
          <command><args>sh bootstrap.sh</args></command>
          <command><args>./build -j{jobs} --cc={cc} --ar={ar} --prefix={prefix} {args} install</args></command>
        </commands>
        <cases><case><when>defined(release)</when><args>--fast</args></case></cases>
      </external>
      """;

  private static final String STATIC = "<kinds>static</kinds>";
  private static final String GEO = "const char *geo(void) { return TEXT; }\n";

  @Rule public final Sandbox sandbox = Sandbox.inProcess();

  private static Project app(Project all, Project geo) {
    return all.module("app")
        .dependsOn(geo)
        .file(
            "src/main/bin/app.c",
            "#include <stdio.h>\nconst char *geo(void);\nint main(void) { printf(\"%s\", geo()); }\n");
  }

  private static String run(Project app, String grade) {
    return Tools.run(app.directory(), app.built("bin", grade, "app"));
  }

  private static Path library(Project module) {
    return module.path("target/linkstage/external/release/" + ARCH + "/library");
  }

  private static List<String> taken(Project module) {
    return FileTrees.walk(library(module), folder -> false).stream()
        .map(FileTrees::name)
        .sorted()
        .toList();
  }

  @Test
  public void casesTargetsAndExcludesDecideWhatCmakeGives() {
    Tools.require("cmake");
    Project all = sandbox.project("all");
    Project geo =
        all.module("geo")
            .configure(STATIC + CASES)
            .file(
                "geo.c",
                "#if TRACE\n#define MORE \" traced\"\n#else\n#define MORE\n#endif\n"
                    + GEO.replace("TEXT", "TEXT MORE"))
            .file("broken.c", "#error not asked for\n")
            .file("notes.txt", "")
            .file("geo.dat", "")
            .file("geo.3", "")
            .file(
                "CMakeLists.txt",
                ExternalRunTest.CMAKE.formatted("C")
                    + """
                    set(TEXT plain CACHE STRING "")
                    add_library(geo geo.c)
                    target_compile_definitions(geo PRIVATE TEXT="${TEXT}$ENV{GEO_LEVEL}")
                    add_executable(broken broken.c)
                    install(TARGETS broken)
                    enable_testing()
                    add_test(NAME unbuilt COMMAND broken)
                    add_test(NAME script COMMAND sh -c "touch ${CMAKE_BINARY_DIR}/tested")
                    install(TARGETS geo COMPONENT development)
                    install(FILES notes.txt geo.dat DESTINATION share/geo COMPONENT development)
                    install(FILES geo.3 DESTINATION share/man/man3 COMPONENT development)
                    """);
    Project app = app(all, geo);
    all.mvn("compile", "-Dlinkstage.grades=release,debug");
    assertEquals("plain", run(app, "release"));
    assertEquals("checked3 traced", run(app, "debug"));
    assertEquals(List.of("geo.dat", "libgeo.a"), taken(geo));

    geo.configure(STATIC + CASES.replace("share/geo/*.txt", "**.dat, !share/man/"));
    all.mvn("test");
    assertTrue(geo.exists("target/linkstage/external/release/" + ARCH + "/work/build/tested"));
    assertEquals(List.of("geo.3", "libgeo.a", "notes.txt"), taken(geo));

    geo.configure(STATIC + CASES.replace("development", "developmen"));
    all.attempt("compile").failedWith("external/installTargets", "Did you mean 'development'");
  }

  @Test
  public void mesonBuildsTargetsAndInstallsTags() {
    Tools.require("meson");
    String settings =
        STATIC
            + "<external><tool>meson</tool><targets>geo</targets><installTargets>devel</installTargets></external>";
    Project geo =
        sandbox
            .project("geo")
            .configure(settings)
            .file("geo.c", "int geo;\n")
            .file("broken.c", "#error not asked for\n")
            .file(
                "meson.build",
                "project('geo', 'c')\nlibrary('geo', 'geo.c', install: true)\nexecutable('broken', 'broken.c', install: true)\n");
    geo.mvn("compile");
    assertEquals(List.of("libgeo.a"), taken(geo));
    geo.configure(settings.replace("devel", "devel, runtim"));
    geo.attempt("compile").failedWith("external/installTargets", "Did you mean 'runtime'");
  }

  @Test
  public void theRunPrefixIsCompiledInAndThePackageFileStaysRelocatable() {
    Tools.require("pkg-config");
    for (String destination : List.of("$(DESTDIR)", "")) {
      Project all = sandbox.project("all" + destination.length());
      Project geo =
          all.module("geo")
              .configure(
                  STATIC
                      + "<external><tool>make</tool><runPrefix>/usr/</runPrefix><targets>lib</targets><installTargets>put-lib put-pc</installTargets></external>")
              .file("geo.c", GEO)
              .file(
                  "Makefile",
                  """
                  all install:
                  \tfalse
                  lib:
                  \t$(CC) -DTEXT='"$(PREFIX)/share/geo"' -c geo.c && $(AR) rc libgeo.a geo.o
                  \tprintf 'libdir=$(PREFIX)/lib\\nshell=/usr/bin/sh\\nName: geo\\nVersion: 1\\nDescription: x\\nLibs: -L$(PREFIX)/lib -lgeo\\n' >geo.pc
                  put-lib:
                  \tinstall -D libgeo.a @$(PREFIX)/lib/libgeo.a
                  put-pc:
                  \tinstall -D geo.pc @$(PREFIX)/lib/pkgconfig/geo.pc
                  """
                      .replace("@", destination));
      Project app = app(all, geo);
      all.mvn("compile").lacks("[WARNING]");
      assertEquals("/usr/share/geo", run(app, "release"));
      String text =
          geo.read(
              FileTrees.walk(library(geo), folder -> false).stream()
                  .filter(file -> file.endsWith("geo.pc"))
                  .findFirst()
                  .orElseThrow()
                  .toString());
      assertFalse(text, text.contains("/usr/lib"));
      assertTrue(text, text.contains("shell=/usr/bin/sh"));
    }
  }

  @Test
  public void aRunPrefixInTheModuleIsNotTakenForItsBuildFolder() {
    Tools.require("cmake");
    Project all = sandbox.project("all");
    Project geo = all.module("geo");
    String prefix = geo.path("target/prefix").toString();
    geo.configure(
            STATIC + "<external><tool>cmake</tool><runPrefix>" + prefix + "</runPrefix></external>")
        .file("geo.c", GEO)
        .file(
            "CMakeLists.txt",
            ExternalRunTest.CMAKE.formatted("C")
                + """
                add_library(geo geo.c)
                target_compile_definitions(geo PRIVATE TEXT="${CMAKE_INSTALL_PREFIX}/share")
                install(TARGETS geo)
                """);
    Project app = app(all, geo);
    all.mvn("compile").lacks("[WARNING]");
    assertEquals(prefix + "/share", run(app, "release"));
  }

  @Test
  public void commandsBuildWithTheVariantsCompilerAndFollowEdits() {
    Project all = sandbox.project("all");
    Project geo =
        all.module("geo")
            .configure(STATIC + "<defines>GRADED=\"!\"</defines>" + COMMANDS)
            .file("geo.c", GEO.replace("TEXT", "TEXT GRADED"))
            .file("bootstrap.sh", "cp build.in build && chmod +x build\n")
            .file(
                "build.in",
                """
                #!/bin/sh -e
                "${2#*=}" -c geo.c "-DTEXT=\\"$5 $6\\""
                mkdir "${4#*=}/lib"
                "${3#*=}" rc "${4#*=}/lib/libgeo.a" geo.o
                """);
    Project app = app(all, geo);
    all.mvn("compile");
    assertEquals("--fast install!", run(app, "release"));
    all.mvn("compile").lacks("with commands");
    geo.edit("build.in", "$5 $6", "$6 $5");
    all.mvn("compile").has("with commands");
    assertEquals("install --fast!", run(app, "release"));
    geo.file("bootstrap.sh", "echo no engine; exit 3\n");
    all.attempt("compile").failedWith("'command-1' of geo", "exit code 3", "no engine");
  }

  @Test
  public void aCmakePackageThatAnotherToolInstallsIsRead() {
    Tools.require("cmake");
    Project all = sandbox.project("all");
    Project geo =
        all.module("geo")
            .configure(
                "<external><tool>commands</tool><commands><command><args>cp -R lib include {prefix}</args></command></commands></external>")
            .file("include/geo.h", "")
            .file(
                "lib/cmake/geopkg/geopkg-config.cmake",
                """
                add_library(geo::geo INTERFACE IMPORTED)
                set_target_properties(geo::geo PROPERTIES INTERFACE_COMPILE_DEFINITIONS LEVEL=4)
                """);
    Project app =
        app(all, geo)
            .file("src/main/c/geo.c", GEO.replace("TEXT", "LEVEL == 4 ? \"four\" : \"other\""));
    all.mvn("compile");
    assertEquals("four", run(app, "release"));
  }

  @Test
  public void theBuildMachinesCompilerGetsNoneOfTheVariantsFlags() {
    Project geo =
        sandbox
            .project("geo")
            .configure(
                """
                <defines>GRADED</defines>
                <external><tool>commands</tool><commands>
                  <command><args>{buildCc} make.c -o make</args></command>
                  <command><args>./make {destdir}{runPrefix}/made.txt</args></command>
                </commands></external>
                """)
            .file(
                "make.c",
                "#include <stdio.h>\n#ifndef GRADED\nint main(int n, char **v) { return !fopen(v[n - 1], \"w\"); }\n#endif\n");
    geo.mvn("compile");
    assertEquals(List.of("made.txt"), taken(geo));
  }

  @Test
  public void anUnsupportedVariantIsRefusedBeforeItsDownload() {
    String settings =
        """
        <supports>os = "windows" orelse defined(debug)</supports>
        <downloads><download><url>file:absent.tar</url><sha256>%s</sha256></download></downloads>
        """
            .formatted("0".repeat(64));
    for (String build :
        List.of("<external><tool>make</tool></external>", "<sources>$upstream</sources>")) {
      Project geo = sandbox.project("geo").configure(settings + build);
      geo.attempt("install")
          .failedWith("geo:1.0 does not support release/" + ARCH)
          .lacks("absent.tar");
      geo.attempt("compile", "-Dlinkstage.grades=debug").failedWith("absent.tar");
    }
  }

  @Test
  public void aWrongSettingIsNamed() {
    Project geo = sandbox.project("geo").file("Makefile", "");
    String commands =
        "<tool>commands</tool><commands><command><args>%s</args></command></commands>";
    Map.of(
            "<tool>make</tool><cases><case><args>A=1</args></case></cases>",
            "cases/case[1] has no <when>",
            "<tool>make</tool><cases><case><when>os =</when></case></cases>",
            "external/cases/case/when",
            "<tool>make</tool><environment><CC>tcc</CC></environment>",
            "'CC' is not a variable",
            "<tool>make</tool><targets>-k</targets>",
            "is not the name of a target",
            "<tool>make</tool><excludes>../x</excludes>",
            "is not a path inside",
            "<tool>make</tool><runPrefix>/opt/..</runPrefix>",
            "cannot be a project's prefix",
            "<tool>commands</tool>",
            "needs <commands>",
            commands.formatted("true {prefx}"),
            "Did you mean 'prefix'",
            commands.formatted("true"),
            "installed nothing",
            commands.formatted("true") + "<targets>a</targets>",
            "has no effect")
        .forEach(
            (settings, error) ->
                geo.configure("<external>" + settings + "</external>")
                    .attempt("compile")
                    .failedWith(error));
  }
}
