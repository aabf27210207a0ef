package dev.linkstage.maven;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.install.InstallRequest;
import dev.linkstage.maven.config.Values;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Grades;
import dev.linkstage.support.LinkstageException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/**
 * Base class of the goals that work on installed files. They need no project, but default to the
 * project's prefix and anchors if there is one.
 */
public abstract class PrefixMojo extends LinkstageMojo {
  /**
   * The prefix to work on; in a project, by default {@code target/prefix}. Example: {@code
   * -Dlinkstage.prefix=/opt/geo}.
   */
  @Parameter(property = "linkstage.prefix")
  private String prefix;

  /**
   * The folder that was prepended to the prefix at install time; by default {@code $DESTDIR}.
   * Example: {@code -Dlinkstage.destdir=debian/tmp}.
   */
  @Parameter(property = "linkstage.destdir", defaultValue = "${env.DESTDIR}")
  private String destdir;

  /**
   * Named base folders, used in paths as {@code $NAME/rest}. Example: {@code
   * <anchors><sdk>/opt/sdk</sdk></anchors>}.
   */
  @Parameter private Map<String, String> anchors;

  /** Empty when Maven runs without a pom. */
  final Optional<MavenProject> project() {
    return Optional.ofNullable(session().getCurrentProject())
        .filter(project -> project.getBasedir() != null);
  }

  final Path root() {
    String text = Values.text(prefix);
    Path folder =
        text != null
            ? anchors(null).directory("prefix", text)
            : project()
                .map(
                    project ->
                        Path.of(project.getBuild().getDirectory(), "prefix")
                            .toAbsolutePath()
                            .normalize())
                .orElseThrow(
                    () ->
                        new LinkstageException(
                            "There is no project here to take a prefix from. Name one with -Dlinkstage.prefix=FOLDER."));
    return InstallRequest.under(destdir(session(), destdir, anchors(folder)), folder);
  }

  /**
   * Resolves {@code destdir}. A relative value from the command line or the environment is resolved
   * against Maven's working directory, so that all modules install into one tree.
   */
  static @Nullable Path destdir(MavenSession session, @Nullable String value, Anchors anchors) {
    String text = Values.text(value);
    if (text == null) {
      return null;
    }
    boolean fromCommandLine =
        Stream.of(
                session.getUserProperties().getProperty("linkstage.destdir"),
                System.getenv("DESTDIR"))
            .map(Values::text)
            .anyMatch(text::equals);
    return anchors.directory(
        "destdir",
        fromCommandLine && !Anchors.isAnchored(text) && !text.startsWith("~")
            ? workingDirectory(session).resolve(text.replace('\\', '/')).toString()
            : text);
  }

  final boolean hasPrefix() {
    return Values.text(prefix) != null || project().isPresent();
  }

  final Anchors anchors(@Nullable Path installedTo) {
    Path base =
        project()
            .map(project -> project.getBasedir().toPath())
            .orElse(workingDirectory(session()))
            .toAbsolutePath();
    return Anchors.load(
            base,
            anchors == null ? Map.of() : anchors,
            installedTo,
            System.getenv(),
            properties("anchor"))
        .ofModule(project().map(MavenProject::getArtifactId).orElse(""));
  }

  /** Parses a grade, accepting unknown components: the pom that declared them may be gone. */
  static Grade grade(String text) {
    List<String> own =
        Stream.of(text.toLowerCase(Locale.ROOT).split("\\.", -1))
            .map(String::strip)
            .filter(component -> !Grades.isReserved(component))
            .toList();
    return Grades.parse("linkstage.grade", text, own);
  }

  /** Prints to standard output, which {@code -q} does not silence. */
  @SuppressWarnings("SystemOut")
  static void print(List<?> lines) {
    lines.forEach(System.out::println);
  }
}
