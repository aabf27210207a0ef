package dev.linkstage.it;

import static dev.linkstage.testing.Project.ARCH;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.linkstage.support.FileTrees;
import dev.linkstage.testing.OtherPlatforms;
import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import dev.linkstage.testing.Upstream;
import dev.linkstage.testing.Zips;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.Rule;
import org.junit.Test;
import org.junit.experimental.categories.Category;

/**
 * Real projects, unchanged, become libraries. They are built in the debug grade, which is quick and
 * has the most paths to leak.
 */
@Category(OtherPlatforms.class)
public class RealProjectsIT {
  private static final String DEBUG = "-Dlinkstage.grades=debug";

  private static final String USES_PNG =
      """
      #include <png.h>
      #include <stdio.h>
      int main(void) {
        png_image image = {.version = PNG_IMAGE_VERSION, .width = 1, .height = 1, .format = PNG_FORMAT_GRAY};
        unsigned char pixel = 0, file[200];
        png_alloc_size_t size = sizeof file;
        printf("%d %.3s", png_image_write_to_memory(&image, file, &size, 0, &pixel, 0, 0), file + 1);
      }
      """;

  @Rule public final Sandbox sandbox = new Sandbox();

  private static String run(Project module, String program) {
    return Tools.run(module.directory(), module.installed("bin", "debug", program));
  }

  private static String report(Project module, String arch) {
    return module.read(
        "target/surefire-reports/TEST-"
            + FileTrees.name(module.directory())
            + ".debug."
            + arch
            + ".xml");
  }

  private void assertNoBuildPath(Project module) throws IOException {
    List<Path> archives =
        FileTrees.walk(module.path("target"), folder -> true).stream()
            .filter(file -> FileTrees.name(file).matches(".*\\.(jar|zip)"))
            .toList();
    assertEquals(2, archives.size());
    for (Path archive : archives) {
      Zips.read(archive)
          .forEach(
              (name, bytes) -> {
                String text = new String(bytes, StandardCharsets.ISO_8859_1);
                assertFalse(
                    name,
                    text.contains(FileTrees.name(sandbox.path("")))
                        || text.contains("it-repository")
                        || text.contains("linkstage-run-path"));
              });
    }
  }

  @Test
  public void libpngOnZlibAndLz4AreUsedFromARepositoryAndRunFromAMovedPrefix() throws IOException {
    Stream.of("cmake", "make", "pkg-config").forEach(Tools::require);
    Project wrappers = sandbox.project("wrappers");
    Project zlib = wrappers.module("zlib").configure(Recipes.from("zlib", Recipes.ZLIB));
    Project png =
        wrappers
            .module("libpng")
            .dependsOn(zlib)
            .configure(Recipes.from("libpng1.6", Recipes.LIBPNG));
    Project lz4 = wrappers.module("lz4").configure(Recipes.from("lz4", Recipes.LZ4));
    wrappers.mvn("install", DEBUG, "-T2").lacks("[WARNING] external");
    assertTrue(report(zlib, ARCH).contains("<testcase name=\"check\""));
    assertTrue(lz4.read("target/compile_commands.json").contains("/lib/lz4hc.c\""));
    assertTrue(
        png.read("target/linkstage/external/debug/" + ARCH + "/work/build/CMakeCache.txt")
            .contains("/dependencies/lib/libz.so"));
    for (Project module : List.of(zlib, png, lz4)) {
      assertNoBuildPath(module);
    }
    FileTrees.delete(wrappers.directory());

    Project users = sandbox.project("users");
    Project shared =
        users
            .module("shared")
            .dependsOn(png)
            .configure("<layouts>proposed,gnu</layouts>")
            .file("src/main/bin/app.c", USES_PNG);
    Project fixed =
        users
            .module("static")
            .dependsOn(png, lz4)
            .configure("<prefer>static</prefer>")
            .file("src/main/bin/app.c", USES_PNG)
            .file(
                "src/main/bin/pack.c",
                "#include <lz4.h>\nint main(void) { return LZ4_compressBound(0) != 16; }");
    users.mvn("install", "linkstage:verify", DEBUG, "-pl", "shared,static");
    assertEquals("1 PNG", run(fixed, "app"));
    run(fixed, "pack");
    assertEquals(
        List.of("libm.so.6", "libc.so.6"), Tools.needed(fixed.installed("bin", "debug", "app")));
    assertFalse(Files.exists(shared.path("target/linkstage/external")));

    Path moved = Files.move(shared.path("target/prefix"), sandbox.path("moved"));
    for (String bin : List.of("bin", "MercurySystem/bin/debug/" + ARCH)) {
      assertEquals("1 PNG", Tools.run(moved, moved.resolve(bin + "/app")));
      assertTrue(
          Tools.run(moved, "ldd", moved.resolve(bin + "/pngfix"))
              .contains("libz.so.1 => " + moved));
      assertEquals(
          moved.toString(),
          Tools.run(moved, moved.resolve(bin + "/libpng16-config"), "--prefix").strip());
    }
    assertFalse(Files.exists(moved.resolve("share/man/man3/zlib.3")));
    for (String folder : List.of("lib/pkgconfig", "MercurySystem/pcs/debug/" + ARCH)) {
      String flags =
          Tools.attempt(
                  moved,
                  Map.of("PKG_CONFIG_LIBDIR", moved.resolve(folder).toString()),
                  "pkg-config",
                  "--static",
                  "--cflags",
                  "--libs",
                  "libpng16 >= 1.6")
              .succeeded()
              .text();
      Tools.run(
          moved,
          Stream.concat(
                  Stream.of("cc", "-static", shared.path("src/main/bin/app.c")),
                  Stream.of(flags.strip().split(" +", -1)))
              .toArray());
      assertEquals("1 PNG", Tools.run(moved, moved.resolve("a.out")));
    }
  }

  @Test
  public void googleTestsLibrariesAreChosenByNameAndItsOwnTargetsWorkEverywhere()
      throws IOException {
    Tools.require("cmake");
    Project gtest =
        sandbox.project("googletest").configure(Recipes.from("googletest", Recipes.GOOGLETEST));
    gtest.mvn("install", DEBUG, "-Dlinkstage.prefix=" + sandbox.path("sdk"));
    assertNoBuildPath(gtest);
    FileTrees.delete(gtest.directory());

    Project users = sandbox.project("users");
    // Declared by hand: GoogleTest's header takes seconds to compile.
    String calls =
        "namespace testing { void InitGoogleTest(); }\nvoid start() { testing::InitGoogleTest(); }\n";
    Project chooser =
        users
            .module("chooser")
            .dependsOn(gtest)
            .file("src/main/bin/suite.cpp", calls)
            .configure(
                """
        <links>
          <link><dependency>googletest</dependency><libraries>gtest_main</libraries></link>
        </links>
        """);
    String cmake =
        """
        cmake_minimum_required(VERSION 3.20)
        project(suite CXX)
        find_package(GTest 1.10 CONFIG REQUIRED)
        message(STATUS "GTest is in ${GTest_DIR}")
        add_executable(suite suite.cpp)
        target_link_libraries(suite GTest::gtest_main)
        install(TARGETS suite)
        """;
    Project viaRepository =
        users
            .module("repository")
            .dependsOn(gtest)
            .configure("<external><tool>cmake</tool></external>")
            .file("CMakeLists.txt", cmake)
            .file("suite.cpp", calls);
    Project viaPrefix =
        users
            .module("prefix")
            .file("CMakeLists.txt", cmake)
            .file("suite.cpp", calls)
            .configure(
                "<external><tool>cmake</tool></external><links><link><path>$/googletest</path></link></links>");
    users.mvn("install", DEBUG, "-T2", "-Dlinkstage.anchor.googletest=" + sandbox.path("sdk"));
    for (Project user : List.of(chooser, viaRepository, viaPrefix)) {
      assertTrue(run(user, "suite").contains("gtest_main.cc"));
    }
    assertFalse(chooser.read("target/link-plan.json").contains("gmock"));
    for (Project user : List.of(viaRepository, viaPrefix)) {
      assertTrue(
          user.read("target/linkstage/external/debug/" + ARCH + "/logs/configure.log")
              .contains("/dependencies/lib/cmake/GTest"));
    }

    Path moved = Files.move(sandbox.path("sdk"), sandbox.path("moved"));
    Path build = sandbox.path("by-hand");
    assertTrue(
        Tools.run(
                moved,
                "cmake",
                "-S",
                viaPrefix.directory(),
                "-B",
                build,
                "-DCMAKE_PREFIX_PATH=" + moved)
            .contains("GTest is in " + moved));
    Tools.run(moved, "cmake", "--build", build);
    assertTrue(Tools.run(moved, build.resolve("suite")).contains("gtest_main.cc"));
  }

  @Test
  public void fribidiIsBuiltByMesonAndItsTestsAreCases() throws IOException {
    Tools.require("meson");
    Project fribidi =
        sandbox.project("fribidi").configure(Recipes.from("fribidi", Recipes.FRIBIDI));
    fribidi.mvn("install", DEBUG, "-Dtest=CapRTL*");
    assertTrue(report(fribidi, ARCH).contains("<testcase name=\"CapRTL_explicit\""));
    assertFalse(report(fribidi, ARCH).contains("BidiTest"));
    assertTrue(
        Tools.run(fribidi.directory(), fribidi.installed("bin", "debug", "fribidi"), "--version")
            .contains("GNU FriBidi"));
    assertNoBuildPath(fribidi);
  }

  @Test
  public void fribidiIsBuiltByAutotoolsAndItsTestsAreCases() throws IOException {
    Tools.require("make");
    Project fribidi =
        sandbox
            .project("fribidi")
            .configure(
                "<external><tool>configure</tool><directory>$upstream</directory></external><kinds>static</kinds>");
    Path sources = Upstream.unpack("fribidi", sandbox.path("sources"));
    List<String> before = Tools.tree(sources);
    fribidi.mvn("install", DEBUG, "-Dlinkstage.anchor.upstream=" + sources);
    assertTrue(report(fribidi, ARCH).contains("<testcase name=\"BidiTest.txt\""));
    assertEquals(
        List.of("libfribidi.a", "libfribidi.module-metadata"),
        Tools.tree(fribidi.installed("lib", "debug", "")));
    assertTrue(
        fribidi
            .read("target/compile_commands.json")
            .contains("\"file\":\"" + sources.resolve("lib/fribidi.c")));
    assertEquals(before, Tools.tree(sources));
    assertNoBuildPath(fribidi);
  }

  @Test
  public void libyamlIsCrossBuiltAndTestedUnderQemu() {
    Stream.of("cmake", "aarch64-linux-gnu-gcc", "qemu-aarch64").forEach(Tools::require);
    String arch = "aarch64-unknown-linux-gnu";
    String cross =
        "<archs>"
            + arch
            + "</archs><toolchains><toolchain><arch>"
            + arch
            + "</arch><runner>qemu-aarch64 -L /usr/aarch64-linux-gnu</runner></toolchain></toolchains>";
    Project all = sandbox.project("all");
    Project yaml =
        all.module("libyaml").configure(Recipes.from("libyaml", Recipes.LIBYAML) + cross);
    Project app =
        all.module("app")
            .dependsOn(yaml)
            .configure(cross)
            .file(
                "src/main/bin/app.c",
                "#include <stdio.h>\n#include <yaml.h>\nint main(void) { printf(\"%.4s\", yaml_get_version_string()); }");
    all.mvn("install", DEBUG).has("Passed reader (debug/" + arch + ")");
    assertTrue(report(yaml, arch).contains("tests=\"2\""));
    assertEquals(
        List.of("libyaml.a", "libyaml.module-metadata", "libyaml.so"),
        Tools.tree(app.path("target/prefix/MercurySystem/lib/debug/" + arch)));
    assertEquals(
        "0.2.",
        Tools.run(
            app.directory(),
            "qemu-aarch64",
            "-L",
            "/usr/aarch64-linux-gnu",
            app.path("target/prefix/MercurySystem/bin/debug/" + arch + "/app")));
  }
}
