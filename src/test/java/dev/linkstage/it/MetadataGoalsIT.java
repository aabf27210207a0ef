package dev.linkstage.it;

import static org.junit.Assert.assertEquals;

import dev.linkstage.support.FileTrees;
import dev.linkstage.testing.Maven;
import dev.linkstage.testing.Output;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.Rule;
import org.junit.Test;

/** The two goals that need no project. */
public class MetadataGoalsIT {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void findMetadataPrintsTheFilesAndNothingElse() {
    Stream.of(
            "a b/libgeo.so",
            "a b/libgeo.module-metadata",
            "libz.a",
            "libz.module-metadata",
            "libplain.a",
            "default/libdeep.a",
            "default/libdeep.module-metadata")
        .forEach(name -> FileTrees.write(sandbox.path(name), ""));
    Output output =
        run(
            Map.of("LIBRARY_PATH", sandbox.path("default").toString()),
            "find-metadata",
            "-Dlinkstage.args=-L'a b' -lgeo libz.a libplain.a -lm -ldeep -lnowhere");
    assertEquals(
        Stream.of("a b/libgeo", "libz", "default/libdeep")
            .map(name -> sandbox.path(name + ".module-metadata") + "\n")
            .collect(Collectors.joining()),
        output.succeeded().text());
  }

  @Test
  public void findMetadataSearchesTheDriversOwnSysroot() {
    Path root = sandbox.path("the \"$root");
    Stream.of(
            "usr/local/lib/libt.a",
            "opt/libreal.a",
            "opt/libreal.module-metadata",
            "usr/local/lib/libt.module-metadata")
        .forEach(name -> FileTrees.write(root.resolve(name), ""));
    FileTrees.write(root.resolve("usr/lib/libscript.so"), "GROUP ( /opt/libreal.a )");
    for (String driver : List.of("gcc", "clang-19")) {
      Output output =
          run(
              Map.of("CC", Tools.require(driver) + " '--sysroot=" + root + "'"),
              "find-metadata",
              "-Dlinkstage.args=-lt -lscript");
      assertEquals(
          root.resolve("usr/local/lib/libt.module-metadata")
              + "\n"
              + root.resolve("opt/libreal.module-metadata")
              + "\n",
          output.succeeded().text());
    }
  }

  @Test
  public void findMetadataNeedsNoCompilerForTheTarget() {
    Stream.of("lib/geo.lib", "lib/geo.lib.module-metadata")
        .forEach(name -> FileTrees.write(sandbox.path(name), ""));
    Output output =
        run(
            Map.of("LIB", sandbox.path("lib").toString()),
            "find-metadata",
            "-Dlinkstage.arch=x86_64-pc-windows-msvc",
            "-Dlinkstage.args=/LIBPATH:none geo.lib kernel32.lib");
    assertEquals(sandbox.path("lib/geo.lib.module-metadata") + "\n", output.succeeded().text());
  }

  @Test
  public void metadataPathNamesTheFile() {
    assertEquals(
        sandbox.path("x/libgeo.module-metadata") + "\n",
        run(Map.of(), "metadata-path", "-Dlinkstage.library=x/libgeo.a").succeeded().text());
    assertEquals(
        "/x/libgeo.arm64.module-metadata\n",
        run(
                Map.of(),
                "metadata-path",
                "-Dlinkstage.library=/x/libgeo.dylib",
                "-Dlinkstage.arch=arm64-apple-macos",
                "-Dlinkstage.perIsa=true")
            .succeeded()
            .text());
  }

  private Output run(Map<String, String> environment, String goal, String... properties) {
    return Maven.standard()
        .run(
            sandbox.path(""),
            environment,
            Stream.concat(Stream.of("-q", Maven.PLUGIN + ":" + goal), Stream.of(properties))
                .toArray(String[]::new));
  }
}
