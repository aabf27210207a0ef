package dev.linkstage.maven.repository;

import dev.linkstage.download.DownloadMirror;
import dev.linkstage.download.HttpDownload;
import dev.linkstage.download.HttpSettings;
import dev.linkstage.download.Transport;
import dev.linkstage.support.Log;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;
import org.apache.maven.settings.Server;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.ArtifactType;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.repository.AuthenticationContext;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.ArtifactResolutionException;
import org.jspecify.annotations.Nullable;

/** Gets downloads with the proxies, credentials and offline mode of the running Maven. */
public record MavenTransport(
    MavenSession session,
    MavenProject project,
    Supplier<RepositorySystem> system,
    Log log,
    Optional<DownloadMirror> mirror)
    implements Transport {
  public MavenTransport(
      MavenSession session, MavenProject project, Supplier<RepositorySystem> system, Log log) {
    this(session, project, system, log, Optional.empty());
  }

  public MavenTransport withMirror(DownloadMirror first) {
    return new MavenTransport(session, project, system, log, Optional.of(first));
  }

  @Override
  public void get(URI url, Path file) throws IOException {
    if (session.getRepositorySession().isOffline()) {
      throw new IOException(
          "Maven is in offline mode, and the file is not in the local repository. Run 'mvn linkstage:fetch' without -o first");
    }
    new HttpDownload(url, settings(url), Duration.ofMillis(500), log).to(file);
  }

  /** The credentials and proxies for a URL. */
  public HttpSettings settings(URI url) {
    RepositorySystemSession repositories = session.getRepositorySession();
    String id = serverId(url);
    RemoteRepository plain = repository(id, url);
    RemoteRepository server =
        new RemoteRepository.Builder(plain)
            .setAuthentication(repositories.getAuthenticationSelector().getAuthentication(plain))
            .build();
    return new HttpSettings(
        id,
        login(AuthenticationContext.forRepository(repositories, server)),
        headers(id),
        this::proxy);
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

  /** Maven's selectors take a repository, and decrypt the passwords of the settings. */
  private static RemoteRepository repository(String id, URI url) {
    return new RemoteRepository.Builder(id, "default", origin(url)).build();
  }

  private static String origin(URI url) {
    return url.getScheme().toLowerCase(Locale.ROOT) + "://" + url.getRawAuthority() + "/";
  }

  private Optional<HttpSettings.HttpProxy> proxy(URI url) {
    RepositorySystemSession repositories = session.getRepositorySession();
    RemoteRepository plain = repository(url.getHost(), url);
    return Optional.ofNullable(repositories.getProxySelector().getProxy(plain))
        .map(
            proxy ->
                new HttpSettings.HttpProxy(
                    InetSocketAddress.createUnresolved(proxy.getHost(), proxy.getPort()),
                    login(
                        AuthenticationContext.forProxy(
                            repositories,
                            new RemoteRepository.Builder(plain).setProxy(proxy).build()))));
  }

  private static @Nullable PasswordAuthentication login(@Nullable AuthenticationContext context) {
    try (context) {
      String user = context == null ? null : context.get(AuthenticationContext.USERNAME);
      return context == null || user == null
          ? null
          : new PasswordAuthentication(
              user,
              Objects.toString(context.get(AuthenticationContext.PASSWORD), "").toCharArray());
    }
  }

  /** A server's {@code httpHeaders}, and the headers in Wagon's {@code httpConfiguration}. */
  private Map<String, String> headers(String id) {
    Map<String, String> headers = new LinkedHashMap<>();
    Server server = session.getSettings().getServer(id);
    if (server != null && server.getConfiguration() instanceof Xpp3Dom xml) {
      for (String path :
          List.of(
              "httpConfiguration/all/headers", "httpConfiguration/get/headers", "httpHeaders")) {
        Stream<Xpp3Dom> lists = Stream.of(xml);
        for (String name : path.split("/", -1)) {
          lists = lists.flatMap(parent -> Stream.of(parent.getChildren(name)));
        }
        for (Xpp3Dom header : lists.flatMap(list -> Stream.of(list.getChildren())).toList()) {
          headers.put(text(header, "name"), text(header, "value"));
        }
      }
    }
    headers.remove("");
    return headers;
  }

  private static String text(Xpp3Dom parent, String name) {
    Xpp3Dom child = parent.getChild(name);
    return child == null ? "" : Objects.toString(child.getValue(), "").strip();
  }

  /**
   * The first id that the settings have a server for: of a repository or mirror that holds the URL,
   * of the host, or of a repository or mirror with the same scheme, host and port.
   */
  private String serverId(URI url) {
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
        .filter(entry -> entry.getValue().startsWith(origin(url)))
        .forEach(entry -> ids.add(entry.getKey()));
    return ids.stream()
        .filter(id -> session.getSettings().getServer(id) != null)
        .findFirst()
        .orElse(url.getHost());
  }
}
