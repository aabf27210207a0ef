package dev.linkstage.maven.repository;

import dev.linkstage.archive.Classifiers;
import dev.linkstage.archive.Packer;
import dev.linkstage.archive.SourcesArchive;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.maven.RepositoryUtils;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.artifact.DefaultArtifact;
import org.apache.maven.artifact.handler.DefaultArtifactHandler;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.installation.InstallRequest;
import org.eclipse.aether.installation.InstallationException;
import org.eclipse.aether.metadata.DefaultMetadata;
import org.eclipse.aether.metadata.Metadata;
import org.jspecify.annotations.Nullable;

/** Attaches a module's archives to its project for install and deploy, in any packaging. */
public record Publication(MavenSession session, MavenProject project, RepositorySystem system) {
  private static final Pattern UPDATED = Pattern.compile("<lastUpdated>(\\d{14})</lastUpdated>");

  /** Whether the module's main artifact is a jar that another plugin makes. */
  public boolean isJava() {
    return makesJar() && !project.getPackaging().equals("native");
  }

  /** A Java module's own jar; null in other modules, or if the jar is not built yet. */
  public @Nullable Path javaJar() {
    File file = project.getArtifact().getFile();
    return isJava() && file != null && file.isFile() ? file.toPath() : null;
  }

  public void attach(Packer.Packed packed) {
    List<Artifact> artifacts = new ArrayList<>();
    if (makesJar()) {
      project.getArtifact().setFile(packed.main().toFile());
      artifacts.add(project.getArtifact());
    } else {
      // A dependency without a type resolves to the unclassified jar, even for a pom module.
      artifacts.add(attach("jar", null, packed.main()));
    }
    packed
        .variants()
        .forEach(
            (variant, file) ->
                artifacts.add(attach(Classifiers.EXTENSION, Classifiers.of(variant), file)));
    if (packed.sources() != null) {
      artifacts.add(attach("jar", SourcesArchive.CLASSIFIER, packed.sources()));
    }
    if (!project.getPackaging().equals("native") && isInstalledAlready()) {
      InstallRequest request = new InstallRequest();
      artifacts.forEach(artifact -> request.addArtifact(RepositoryUtils.toArtifact(artifact)));
      try {
        system.install(session.getRepositorySession(), request);
      } catch (InstallationException e) {
        throw LinkstageException.of(
            e,
            "Cannot put %s into the local repository: %s",
            project.getArtifactId(),
            RepositoryLibrary.explain(e));
      }
    }
  }

  private boolean makesJar() {
    return project.getArtifact().getArtifactHandler().getExtension().equals("jar");
  }

  public Artifact attach(String type, @Nullable String classifier, Path file) {
    return attach(project.getVersion(), type, classifier, file);
  }

  /** Attaches a file of another version of this artifact. */
  public void attachInVersion(String version, String type, Path file) {
    attach(version, type, null, file);
  }

  @SuppressWarnings(
      "deprecation") // Its replacement, MavenProjectHelper, does not return the artifact.
  private Artifact attach(String version, String type, @Nullable String classifier, Path file) {
    Artifact artifact =
        new DefaultArtifact(
            project.getGroupId(),
            project.getArtifactId(),
            version,
            null,
            type,
            classifier,
            new DefaultArtifactHandler(type));
    artifact.setFile(file.toFile());
    artifact.setResolved(true);
    project.addAttachedArtifact(artifact);
    return artifact;
  }

  /**
   * Whether Maven's install goal has already run in this build, and so missed the artifacts
   * attached now. Checks the local repository, because that goal may have been skipped, deferred or
   * moved.
   */
  private boolean isInstalledAlready() {
    RepositorySystemSession repositories = session.getRepositorySession();
    Metadata versions =
        new DefaultMetadata(
            project.getGroupId(),
            project.getArtifactId(),
            "maven-metadata.xml",
            Metadata.Nature.RELEASE_OR_SNAPSHOT);
    Path file =
        repositories
            .getLocalRepository()
            .getBasedir()
            .toPath()
            .resolve(repositories.getLocalRepositoryManager().getPathForLocalMetadata(versions));
    if (!Files.isRegularFile(file)) {
      return false;
    }
    Matcher updated = UPDATED.matcher(Text.ofTool(file));
    String started =
        DateTimeFormatter.ofPattern("uuuuMMddHHmmss", Locale.ROOT)
            .withZone(ZoneOffset.UTC)
            .format(session.getStartTime().toInstant());
    return updated.find() && updated.group(1).compareTo(started) >= 0;
  }
}
