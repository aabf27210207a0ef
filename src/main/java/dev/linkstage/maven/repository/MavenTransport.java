package dev.linkstage.maven.repository;

import dev.linkstage.download.Transport;
import dev.linkstage.support.Log;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.ArtifactType;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.ArtifactResolutionException;
import org.eclipse.aether.spi.connector.transport.Transporter;
import org.eclipse.aether.spi.connector.transport.TransporterProvider;

/**
 * Gets downloads as Maven gets artifacts: with its transport, proxies, credentials and offline
 * mode.
 */
public record MavenTransport(
    MavenSession session,
    MavenProject project,
    Supplier<RepositorySystem> system,
    Supplier<TransporterProvider> transporters,
    Log log)
    implements Transport {
  @Override
  public void get(URI url, Path file) throws IOException {
    RepositorySystemSession repositories = session.getRepositorySession();
    if (repositories.isOffline()) {
      throw new IOException(
          "Maven is in offline mode, and the file is not in the local repository. Run 'mvn linkstage:fetch' without -o first");
    }
    RemoteRepository server = server(url);
    String location =
        url.getRawPath().replaceFirst("^/+", "")
            + (url.getRawQuery() == null ? "" : "?" + url.getRawQuery());
    TransferProgress progress =
        new TransferProgress(
            repositories,
            server,
            location,
            file,
            session.getRequest().isInteractiveMode() ? Log.NONE : log);
    try (Transporter transporter = transporters.get().newTransporter(repositories, server)) {
      progress.begin();
      if (transporter.getClass().getSimpleName().startsWith("Wagon")) {
        // Wagon, the transport of Maven 3.8, escapes the % and ? of a location but not those of a
        // repository's URL. So the URL says it all, and the location ends up in the unsent
        // fragment.
        RemoteRepository whole =
            new RemoteRepository.Builder(server).setUrl(server.getUrl() + location + "#").build();
        try (Transporter wagon = transporters.get().newTransporter(repositories, whole)) {
          progress.get(wagon, "file", file);
        }
      } else {
        // A colon in the first segment would be read as the end of a scheme.
        progress.get(transporter, location.replaceFirst("^([^/?:]*):", "./$1:"), file);
      }
      progress.succeed();
    } catch (Exception e) {
      // The interface declares Exception, and each transport throws its own kinds.
      String reason =
          progress.fail(e).orElseGet(() -> RepositoryLibrary.explain(e).replace("#/file", ""));
      throw new IOException(reason + advice(reason, server), e);
    }
  }

  private static String advice(String reason, RemoteRepository server) {
    if (reason.contains("PKIX path")) {
      return ". If you trust the server, add its certificate to the JDK's trust store, or name another store with -Djavax.net.ssl.trustStore in .mvn/jvm.config";
    }
    return reason.matches("(?s).*\\b40[13]\\b.*")
        ? ". For credentials, give settings.xml a <server> with the <id> " + server.getId()
        : "";
  }

  @Override
  public Path artifact(String coordinates) throws IOException {
    String[] parts = coordinates.split(":", -1);
    String typeName = parts.length > 3 ? parts[3] : "jar";
    ArtifactType type = session.getRepositorySession().getArtifactTypeRegistry().get(typeName);
    Artifact artifact =
        new DefaultArtifact(
            parts[0],
            parts[1],
            parts.length > 4 ? parts[4] : type == null ? "" : type.getClassifier(),
            type == null ? typeName : type.getExtension(),
            parts[2]);
    try {
      Path file =
          RepositoryLibrary.file(
              system
                  .get()
                  .resolveArtifact(
                      session.getRepositorySession(),
                      new ArtifactRequest(
                          artifact, project.getRemoteProjectRepositories(), "project")));
      if (!Files.isRegularFile(file)) {
        throw new IOException(
            "its module has not been packed yet. Run the phase package or a later one.");
      }
      return file;
    } catch (ArtifactResolutionException e) {
      throw new IOException(RepositoryLibrary.explain(e), e);
    }
  }

  @Override
  public boolean changes(String coordinates) {
    return coordinates.split(":", -1)[2].matches(".*SNAPSHOT|LATEST|RELEASE")
        || isInReactor(coordinates);
  }

  /** Whether a module of the running build makes this artifact. */
  public boolean isInReactor(String coordinates) {
    return session.getProjects().stream()
        .anyMatch(
            module ->
                (coordinates + ":")
                    .startsWith(
                        module.getGroupId()
                            + ":"
                            + module.getArtifactId()
                            + ":"
                            + module.getVersion()
                            + ":"));
  }

  /** The URL's server, as a repository with the settings that apply to it. */
  private RemoteRepository server(URI url) {
    RepositorySystemSession repositories = session.getRepositorySession();
    String origin = url.getScheme().toLowerCase(Locale.ROOT) + "://" + url.getRawAuthority() + "/";
    RemoteRepository plain =
        new RemoteRepository.Builder(serverId(url, origin), "default", origin).build();
    return new RemoteRepository.Builder(plain)
        .setAuthentication(repositories.getAuthenticationSelector().getAuthentication(plain))
        .setProxy(repositories.getProxySelector().getProxy(plain))
        .build();
  }

  /**
   * The first id that the settings have a server for: of a repository or mirror that holds the URL,
   * of the host, or of a repository or mirror with the same scheme, host and port.
   */
  private String serverId(URI url, String origin) {
    Map<String, String> addresses = new LinkedHashMap<>();
    project
        .getRemoteProjectRepositories()
        .forEach(repository -> addresses.putIfAbsent(repository.getId(), repository.getUrl()));
    session
        .getSettings()
        .getMirrors()
        .forEach(mirror -> addresses.putIfAbsent(mirror.getId(), mirror.getUrl()));
    addresses.replaceAll((id, address) -> address.endsWith("/") ? address : address + "/");
    List<String> ids = new ArrayList<>();
    addresses.entrySet().stream()
        .filter(entry -> url.toString().startsWith(entry.getValue()))
        .forEach(entry -> ids.add(entry.getKey()));
    ids.addAll(List.of(url.getRawAuthority(), url.getHost()));
    addresses.entrySet().stream()
        .filter(entry -> entry.getValue().startsWith(origin))
        .forEach(entry -> ids.add(entry.getKey()));
    return ids.stream()
        .filter(id -> session.getSettings().getServer(id) != null)
        .findFirst()
        .orElse(url.getHost());
  }
}
