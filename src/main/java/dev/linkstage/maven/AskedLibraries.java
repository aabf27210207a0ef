package dev.linkstage.maven;

import dev.linkstage.archive.ArchiveCache;
import dev.linkstage.archive.MainArtifact;
import dev.linkstage.download.Transport;
import dev.linkstage.maven.config.Values;
import dev.linkstage.maven.repository.CatalogBom;
import dev.linkstage.maven.repository.Siblings;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.recipe.Catalog;
import dev.linkstage.scaffold.CatalogNames;
import dev.linkstage.scaffold.NewDependency;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.maven.artifact.ArtifactUtils;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/**
 * Turns the parameter {@code library} of the goals add and init into dependencies that are known to
 * exist.
 *
 * @param pluginVersion also that of the catalogue's BOM
 */
record AskedLibraries(
    MavenSession session,
    MavenProject project,
    Transport transport,
    String pluginVersion,
    Log log) {
  /** The libraries of the list that the project lacks. */
  List<NewDependency> missing(@Nullable String list, @Nullable String scope) {
    List<String> asked = Values.words(Stream.ofNullable(list).toList());
    Map<String, String> versions = new HashMap<>();
    project
        .getDependencies()
        .forEach(each -> versions.put(each.getManagementKey(), each.getVersion()));
    List<NewDependency> added = new ArrayList<>();
    for (String text : asked) {
      boolean byName = !text.contains(":");
      Coordinates wanted = byName ? fromCatalog(text) : coordinates(text);
      String present = versions.putIfAbsent(wanted.target() + ":jar", wanted.version());
      if (present == null) {
        check(wanted);
        boolean managed = managedVersion(wanted).equals(Optional.of(wanted.version()));
        added.add(new NewDependency(wanted, managed, scope));
      } else if (byName || present.equals(wanted.version())) {
        log.info(
            project.getArtifactId() + " already depends on " + wanted.target() + ":" + present);
      } else {
        throw LinkstageException.of(
            "library: %s already depends on version %s of %s. Change that version where it is declared.",
            project.getFile(), present, wanted.target());
      }
    }
    return added;
  }

  private void check(Coordinates wanted) {
    if (wanted.target().toString().equals(project.getGroupId() + ":" + project.getArtifactId())) {
      throw LinkstageException.of(
          "library: %s is this module itself. Name another library.", wanted.target());
    }
    // Any other module may want a Java library, but a native one would pass over it in silence.
    if (!isNative(wanted) && project.getPackaging().equals("native")) {
      throw LinkstageException.of(
          "library: %s is not a native library that Linkstage built. To use binaries from another artifact, wrap them in a module with <downloads> and <prebuilt>.",
          wanted);
    }
  }

  private static Coordinates coordinates(String text) {
    String[] parts = text.split(":", -1);
    if (parts.length != 3 || !DownloadSpec.isArtifact(text)) {
      throw LinkstageException.of(
          "library: %s does not name one version of a library. Write it as GROUP:ARTIFACT:VERSION, as in -Dlinkstage.library=org.example:geo:1.0.",
          Text.quote(text));
    }
    return new Coordinates(parts[0], parts[1], parts[2]);
  }

  /** The version that the pom manages counts over the one in the catalogue's BOM. */
  private Coordinates fromCatalog(String typed) {
    Map<String, String> versions = CatalogBom.versions(transport, pluginVersion);
    String name = CatalogNames.find(typed, versions.keySet());
    Coordinates listed =
        new Coordinates(Catalog.GROUP, name, Objects.requireNonNull(versions.get(name)));
    return new Coordinates(Catalog.GROUP, name, managedVersion(listed).orElse(listed.version()));
  }

  private Optional<String> managedVersion(Coordinates library) {
    return Stream.ofNullable(project.getDependencyManagement())
        .flatMap(management -> management.getDependencies().stream())
        .filter(managed -> managed.getManagementKey().equals(library.target() + ":jar"))
        .flatMap(managed -> Stream.ofNullable(managed.getVersion()))
        .findFirst();
  }

  /** Fails if there is no such artifact, so that a misspelt one never gets into the pom. */
  private boolean isNative(Coordinates wanted) {
    for (MavenProject module : session.getAllProjects()) {
      if (wanted.equals(
          new Coordinates(module.getGroupId(), module.getArtifactId(), module.getVersion()))) {
        return Siblings.isNative(module);
      }
    }
    try {
      Path jar = transport.artifact(wanted.toString());
      Coordinates described =
          new Coordinates(
              wanted.groupId(),
              wanted.artifactId(),
              ArtifactUtils.toSnapshotVersion(wanted.version()));
      return MainArtifact.read(jar, described, new ArchiveCache(CacheUpkeep.cache(session), log))
          .isPresent();
    } catch (IOException e) {
      throw LinkstageException.of(
          e,
          "library: cannot get %s, so the pom is unchanged: %s\nCheck its spelling and the pom's <repositories>. For a module of this project, run Maven from the top folder with -pl.",
          wanted,
          e.getMessage());
    }
  }
}
