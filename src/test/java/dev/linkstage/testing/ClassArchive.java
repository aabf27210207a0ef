package dev.linkstage.testing;

import dev.linkstage.state.LockFile;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Log;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A class data sharing archive of the standard Maven, which takes a quarter off each short test
 * build. The JVM compares each class with its jar, so an archive cannot hide a change to the
 * plugin.
 */
final class ClassArchive {
  private static final Path FILE = Path.of("target/it-classes/maven.jsa").toAbsolutePath();

  /** The JVM would otherwise print each class that it cannot archive. */
  private static final String QUIET = " -Xlog:cds=off -Xlog:cds+dynamic=off";

  private ClassArchive() {}

  /** Adds the archive to Maven's JVM options. The first call records it from a small build. */
  static String addTo(String options) {
    // The mvn script splits MAVEN_OPTS at every space.
    if (FILE.toString().contains(" ")) {
      return options;
    }
    return LockFile.exclusive(
        FILE.resolveSibling("lock"),
        Log.NONE,
        () -> {
          if (!Files.exists(FILE)) {
            sampleBuild(options + QUIET + " -XX:ArchiveClassesAtExit=" + FILE);
          }
          return options + QUIET + " -XX:SharedArchiveFile=" + FILE;
        });
  }

  private static void sampleBuild(String options) {
    Path folder;
    try {
      folder = Files.createTempDirectory("linkstage-test");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Project root = new Project(folder, "test.classes", "root", Maven.standard());
    Project library =
        root.module("one")
            .file("src/main/include/one.h", "int one(void);\n")
            .file("src/main/c/one.c", "int one(void) { return 1; }\n")
            .file("src/test/c/passes.c", "int main(void) { return 0; }\n");
    root.module("app")
        .dependsOn(library)
        .file("src/main/bin/app.c", "#include <one.h>\nint main(void) { return one() - 1; }\n");
    root.environment("MAVEN_OPTS", options).mvn("install");
    FileTrees.delete(folder);
  }
}
