package dev.linkstage.it;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Sha256;
import dev.linkstage.testing.Maven;
import dev.linkstage.testing.OtherPlatforms;
import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import dev.linkstage.testing.Upstream;
import java.nio.file.Path;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;
import org.junit.experimental.categories.Category;

/**
 * The guide's first page: from an empty folder to a shipped program with two catalogue libraries.
 */
@Category(OtherPlatforms.class)
public class WalkThroughIT {
  private static final String PROGRAM =
      """
      #include <lz4.h>
      #include <xxhash.h>

      #include <cstdio>

      int main() {
        char text[1000] = {}, packed[100];
        int size = LZ4_compress_default(text, packed, sizeof text, sizeof packed);
        std::printf("%d bytes, hash %x\\n", size, XXH32("", 0, 0));
      }
      """;

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void twoCommandsShipAProgramWithTwoLibraries() {
    Tools.require("cmake");
    Maven maven = Maven.standard().withRepository(sandbox.path("repository"));
    sandbox.copy("catalog").using(maven).mvn("install", "-pl", ".,bom,lz4,xxhash,zlib");
    Path mirror = sandbox.path("mirror");
    for (String name : List.of("lz4/trixie", "xxhash/trixie")) {
      FileTrees.copy(Upstream.tarball(name), mirror.resolve(Sha256.of(Upstream.tarball(name))));
    }
    FileTrees.ensureFolder(sandbox.path("pack"));
    Project pack = Project.at(sandbox.path("pack").toFile()).using(maven);

    pack.mvn(
        Maven.PLUGIN + ":init", "-Dlinkstage.template=program", "-Dlinkstage.library=lz4,xxhash");
    pack.file("src/main/bin/pack.cpp", PROGRAM);
    pack.mvn("install", "-Dlinkstage.downloadMirror=" + mirror).lacks("WARN");

    Path elsewhere = sandbox.path("elsewhere");
    FileTrees.ensureFolder(elsewhere);
    Path archive = pack.path("target/pack-1.0-SNAPSHOT-release-" + Project.ARCH + "-dist.tar.gz");
    Tools.run(elsewhere, "tar", "-xf", archive, "--strip-components=1");
    FileTrees.delete(pack.path("target"));
    FileTrees.delete(sandbox.path("repository/.cache"));
    assertEquals("14 bytes, hash 2cc5d05\n", Tools.run(elsewhere, elsewhere.resolve("bin/pack")));
    // The machine has both libraries too.
    String loaded = Tools.run(elsewhere, "ldd", "bin/pack");
    for (String library : List.of("liblz4.so.1", "libxxhash.so.0")) {
      assertTrue(loaded, loaded.contains(library + " => " + elsewhere));
    }

    // A version that the pom manages counts over the catalogue's, and is not repeated.
    pack.edit(
        "pom.xml",
        "<dependencies>",
        "<dependencyManagement><dependencies><dependency><groupId>dev.linkstage.catalog</groupId><artifactId>zlib</artifactId><version>system</version></dependency></dependencies></dependencyManagement><dependencies>");
    pack.mvn("linkstage:add", "-Dlinkstage.library=lz4,Zlib,zlib", "-Dlinkstage.scope=test")
        .has(
            "already depends on dev.linkstage.catalog:lz4",
            "Added dev.linkstage.catalog:zlib:system");
    String pom = pack.read("pom.xml").replaceAll("\\s", "");
    assertTrue(
        pom,
        pom.contains(
            "<artifactId>zlib</artifactId><scope>test</scope></dependency></dependencies>"));
    assertFalse(pom, pom.matches(".*<scope>test.*<scope>test.*"));
  }
}
