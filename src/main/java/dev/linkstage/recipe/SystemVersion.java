package dev.linkstage.recipe;

import dev.linkstage.model.Arch;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Library;
import dev.linkstage.model.Link;
import dev.linkstage.model.Target;
import dev.linkstage.model.Variant;
import dev.linkstage.support.FileTrees;
import java.nio.file.Path;
import java.util.List;

/**
 * The version of an artifact that stands for the machine's copy: a library with no files, and with
 * links to that copy. It is a real artifact, because Maven resolves it for a Java module too.
 */
public record SystemVersion(Target.Dependency artifact, List<Link> links) {
  public static final String VERSION = Coordinates.SYSTEM;

  public Coordinates coordinates() {
    return new Coordinates(artifact.groupId(), artifact.artifactId(), VERSION);
  }

  /**
   * The name differs from the artifact's, or else its exported packages would hide the machine's.
   * The variant is a placeholder, since a library without files serves every variant.
   */
  public Library library() {
    return Library.empty(
            coordinates(),
            artifact.artifactId() + "-" + VERSION,
            new Variant(Grade.RELEASE, Arch.parse("archs", "x86_64-linux-gnu")))
        .withLinks(links);
  }

  public Path writePom(Path file) {
    FileTrees.write(
        file,
        String.join(
            "\n",
            "<project xmlns=\"http://maven.apache.org/POM/4.0.0\">",
            "  <modelVersion>4.0.0</modelVersion>",
            "  <groupId>" + artifact.groupId() + "</groupId>",
            "  <artifactId>" + artifact.artifactId() + "</artifactId>",
            "  <version>" + VERSION + "</version>",
            "  <description>Stands for the machine's copy of this library.</description>",
            "</project>",
            ""));
    return file;
  }
}
