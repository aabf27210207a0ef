package dev.linkstage.maven.repository;

import dev.linkstage.archive.ArchiveCache;
import dev.linkstage.archive.Classifiers;
import dev.linkstage.archive.MainArtifact;
import dev.linkstage.archive.Provider;
import dev.linkstage.archive.SourcesArchive;
import dev.linkstage.lock.LockCheck;
import dev.linkstage.lock.LockedInput;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.FeatureManifest;
import dev.linkstage.model.Library;
import dev.linkstage.model.Variant;
import dev.linkstage.state.SharedCache;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Text;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.ArtifactResolutionException;
import org.eclipse.aether.resolution.ArtifactResult;
import org.eclipse.aether.transfer.ArtifactNotFoundException;
import org.eclipse.aether.transfer.ArtifactTransferException;
import org.jspecify.annotations.Nullable;

/** A native library in a Maven repository. Variants are downloaded lazily. */
final class RepositoryLibrary implements Provider {
  private static final Pattern CLASSIFIER =
      Pattern.compile("<classifier>([^<]{1,300})</classifier>");

  /** A parsed jar and its resolved variants, cached for all modules of a Maven run. */
  private record Opened(
      Path file,
      String repositoryId,
      Optional<MainArtifact> main,
      Map<Variant, Library> libraries,
      Map<List<RemoteRepository>, Set<Variant>> absent) {}

  /** A lock per library, so that only one module of a parallel build downloads it. */
  private static final class CacheEntry {
    @Nullable Opened opened;
  }

  private final RepositorySystem system;
  private final RepositorySystemSession session;
  private final DependencyGraph.Node node;
  private final Opened opened;
  private final MainArtifact main;
  private final Set<Variant> absent;
  private final @Nullable LockCheck lock;

  /** Not in {@link Opened}, because each module has a lock of its own. */
  private final Set<Variant> checked = ConcurrentHashMap.newKeySet();

  private RepositoryLibrary(
      RepositorySystem system,
      RepositorySystemSession session,
      DependencyGraph.Node node,
      Opened opened,
      MainArtifact main,
      @Nullable LockCheck lock) {
    this.lock = lock;
    this.system = system;
    this.session = session;
    this.node = node;
    this.opened = opened;
    this.main = main;
    absent =
        opened
            .absent()
            .computeIfAbsent(node.repositories(), unused -> ConcurrentHashMap.newKeySet());
  }

  /** Downloads a dependency's jar; empty if the jar is not a native library. */
  static Optional<RepositoryLibrary> open(
      RepositorySystem system,
      RepositorySystemSession session,
      DependencyGraph.Node node,
      @Nullable LockCheck lock,
      Log log) {
    // The key includes the class because each module may have its own class loader.
    Object key = List.of(CacheEntry.class, node.coordinates());
    session.getData().set(key, null, new CacheEntry());
    CacheEntry entry = (CacheEntry) session.getData().get(key);
    synchronized (entry) {
      Opened opened = entry.opened == null ? read(system, session, node, log) : entry.opened;
      entry.opened = opened;
      if (lock != null) {
        check(lock, coordinates(artifact(node, "", "jar")), opened);
      }
      return opened
          .main()
          .map(main -> new RepositoryLibrary(system, session, node, opened, main, lock));
    }
  }

  /** A locked library that has become a Java jar would otherwise drop out of the build. */
  private static void check(LockCheck lock, Coordinates library, Opened opened) {
    if (opened.main().isPresent() || lock.knows(LockedInput.jar(library))) {
      lock.require(LockedInput.jar(library), opened.file());
    }
    opened
        .main()
        .flatMap(MainArtifact::recipe)
        .ifPresent(
            digest -> lock.require(LockedInput.recipe(library), digest, opened.file().toString()));
  }

  private static Opened read(
      RepositorySystem system,
      RepositorySystemSession session,
      DependencyGraph.Node node,
      Log log) {
    Artifact jar = artifact(node, "", "jar");
    ArtifactResult result;
    try {
      result = fetch(system, session, node, jar);
    } catch (ArtifactResolutionException e) {
      throw new LinkstageException(
          "Cannot get the dependency " + node.coordinates() + ": " + explain(e), e);
    }
    ArchiveCache cache =
        new ArchiveCache(SharedCache.in(session.getLocalRepository().getBasedir().toPath()), log);
    return new Opened(
        file(result),
        result.getRepository() == null ? "" : result.getRepository().getId(),
        MainArtifact.read(file(result), coordinates(jar), cache),
        new HashMap<>(),
        new ConcurrentHashMap<>());
  }

  @Override
  public Coordinates coordinates() {
    return coordinates(artifact(node, "", "jar"));
  }

  @Override
  public boolean hasRecipe() {
    return main.recipe().isPresent();
  }

  @Override
  public FeatureManifest features() {
    return main.features();
  }

  MainArtifact main() {
    return main;
  }

  Path jar() {
    return opened.file();
  }

  /** Fetches a variant's archive; empty unless a build could use it with this jar. */
  Optional<Path> currentArchive(Variant variant) {
    return main.isGradeless()
        ? Optional.empty()
        : archive(variant).filter(archive -> !main.isOutdated(archive));
  }

  /** Fetches the sources jar. */
  Path sources() {
    try {
      return file(fetch(system, session, node, artifact(node, SourcesArchive.CLASSIFIER, "jar")));
    } catch (ArtifactResolutionException e) {
      throw LinkstageException.of(
          e,
          "Cannot get the sources of %s: %s%s",
          coordinates(),
          explain(e),
          session.isOffline() ? " Run 'mvn linkstage:fetch' without -o first." : "");
    }
  }

  @Override
  public Optional<Library> find(Variant variant) {
    return find(variant, false);
  }

  /**
   * With {@code onlyCurrent}, an archive that was built from other sources counts as missing, and
   * is no error.
   */
  Optional<Library> find(Variant variant, boolean onlyCurrent) {
    synchronized (opened.libraries()) {
      checkArchive(main.archivedAs(variant));
      Library known = opened.libraries().get(variant);
      if (known != null || absent.contains(variant)) {
        return Optional.ofNullable(known);
      }
      Variant archived = main.archivedAs(variant);
      Optional<Library> found =
          main.gradeless(variant)
              .or(
                  () ->
                      archive(archived)
                          .filter(archive -> !onlyCurrent || !main.isOutdated(archive))
                          .map(archive -> main.with(archive, archived).withVariant(variant)));
      found.ifPresentOrElse(
          library -> opened.libraries().put(variant, library), () -> absent.add(variant));
      return found;
    }
  }

  private void checkArchive(Variant variant) {
    if (lock == null || checked.contains(variant)) {
      return;
    }
    LockedInput input = LockedInput.archive(coordinates(), variant);
    Path archive = currentArchive(variant).orElse(null);
    if (archive == null) {
      lock.requireUnlocked(input);
    } else {
      lock.require(input, archive);
    }
    checked.add(variant);
  }

  /**
   * The main artifact lists only the variants built with it. Variants from other builds are found
   * in the local repository, as files or in SNAPSHOT metadata.
   */
  @Override
  public Collection<Variant> variants() {
    Set<Variant> known = new HashSet<>(main.variants());
    Set<Variant> stale = new HashSet<>();
    String prefix = node.coordinates().artifactId() + "-" + coordinates().version() + "-";
    String suffix = "." + Classifiers.EXTENSION;
    for (Path file : FileTrees.walk(FileTrees.parent(opened.file()), folder -> true)) {
      String name = FileTrees.name(file);
      if (name.startsWith(prefix) && name.endsWith(suffix)) {
        Classifiers.parse(name.substring(prefix.length(), name.length() - suffix.length()))
            .ifPresent((main.matches(file) ? known : stale)::add);
      } else if (name.startsWith("maven-metadata-") && name.endsWith(".xml")) {
        CLASSIFIER
            .matcher(Text.ofTool(file))
            .results()
            .forEach(found -> Classifiers.parse(found.group(1)).ifPresent(known::add));
      }
    }
    main.variants().forEach(stale::remove);
    known.removeAll(stale);
    known.removeAll(absent);
    return known;
  }

  @Override
  public String remedy(Variant variant) {
    return "Install or deploy it with -Dlinkstage.grades=%s -Dlinkstage.archs=%s; if that has been done, build %s."
        .formatted(variant.grade(), variant.arch(), session.isOffline() ? "without -o" : "with -U");
  }

  private Optional<Path> archive(Variant variant) {
    Artifact exact = artifact(node, Classifiers.of(variant), Classifiers.EXTENSION);
    // Try the base version too: each machine deploys a SNAPSHOT with its own timestamp, and a pom
    // can name only one.
    for (String version :
        new LinkedHashSet<>(List.of(exact.getVersion(), exact.getBaseVersion()))) {
      try {
        return Optional.of(file(fetch(system, session, node, exact.setVersion(version))));
      } catch (ArtifactResolutionException e) {
        boolean listed = main.variants().contains(variant);
        if ((listed && session.isOffline())
            || e.getResult().getExceptions().stream()
                .anyMatch(failure -> mayHideVariant(failure, listed))) {
          throw LinkstageException.of(
              e, "Cannot get the variant %s of %s: %s", variant, coordinates(), explain(e));
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Whether the variant may exist despite this failure, in which case the build must fail instead
   * of falling back to another grade. An outage of a repository that did not serve this library
   * counts only if the main artifact lists the variant.
   */
  private boolean mayHideVariant(Exception failure, boolean listed) {
    if (failure instanceof ArtifactNotFoundException) {
      return false;
    }
    boolean unrelated =
        failure instanceof ArtifactTransferException transfer
            && transfer.getRepository() != null
            && !transfer.getRepository().getId().equals(opened.repositoryId());
    return listed || !unrelated;
  }

  /** The failure's message, followed by any new information from its causes. */
  static String explain(Throwable failure) {
    StringBuilder text = new StringBuilder(String.valueOf(failure.getMessage()));
    for (Throwable cause = failure.getCause(); cause != null; cause = cause.getCause()) {
      if (cause.getMessage() != null && text.indexOf(cause.getMessage()) < 0) {
        text.append(": ").append(cause.getMessage());
      }
    }
    return text.toString();
  }

  private static ArtifactResult fetch(
      RepositorySystem system,
      RepositorySystemSession session,
      DependencyGraph.Node node,
      Artifact artifact)
      throws ArtifactResolutionException {
    ArtifactRequest request = new ArtifactRequest(artifact, node.repositories(), "project");
    return system.resolveArtifact(session, request);
  }

  static Path file(ArtifactResult result) {
    return result.getArtifact().getFile().toPath().toAbsolutePath().normalize();
  }

  private static Artifact artifact(DependencyGraph.Node node, String classifier, String extension) {
    Coordinates coordinates = node.coordinates();
    return new DefaultArtifact(
        coordinates.groupId(),
        coordinates.artifactId(),
        classifier,
        extension,
        coordinates.version());
  }

  private static Coordinates coordinates(Artifact artifact) {
    return new Coordinates(
        artifact.getGroupId(), artifact.getArtifactId(), artifact.getBaseVersion());
  }
}
