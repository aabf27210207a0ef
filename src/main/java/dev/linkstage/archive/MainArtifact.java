package dev.linkstage.archive;

import dev.linkstage.metadata.MetadataFiles;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.FeatureManifest;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Os;
import dev.linkstage.model.Role;
import dev.linkstage.model.Variant;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A published library's main artifact. With a variant's archive, it forms a {@link Library}. */
public final class MainArtifact {
  private final Path file;
  private final Coordinates coordinates;
  private final Descriptor descriptor;
  private final ArchiveCache cache;

  private MainArtifact(
      Path file, Coordinates coordinates, Descriptor descriptor, ArchiveCache cache) {
    this.file = file;
    this.coordinates = coordinates;
    this.descriptor = descriptor;
    this.cache = cache;
  }

  /** Reads the jar of a dependency; empty if the jar is not a native library. */
  public static Optional<MainArtifact> read(
      Path file, Coordinates coordinates, ArchiveCache cache) {
    if (Files.isDirectory(file)) {
      return Optional.empty();
    }
    try (ArchiveReader archive = ArchiveReader.open(file, ArchiveKind.MAIN)) {
      if (!archive.hasDescriptor()) {
        return Optional.empty();
      }
      Descriptor descriptor = archive.descriptor();
      if (descriptor.coordinates().equals(coordinates)) {
        if (descriptor.library() != null) {
          PublishedChecks.checkLibrary(file, coordinates, descriptor);
        }
        return Optional.of(new MainArtifact(file, coordinates, descriptor, cache));
      }
      if (archive.hasClasses() && !descriptor.coordinates().target().equals(coordinates.target())) {
        // A Java application that was shaded together with a native dependency's jar.
        return Optional.empty();
      }
      throw LinkstageException.of(
          "%s holds the library %s, not %s. Deploy it under its own groupId, artifactId and version, or build it again under the new ones.",
          file, descriptor.coordinates(), coordinates);
    }
  }

  /** The variants built together with this artifact. */
  public List<Variant> variants() {
    return descriptor.variants();
  }

  /**
   * The variant whose archive serves this one: itself, unless the library is the same in every
   * grade.
   */
  public Variant archivedAs(Variant variant) {
    return descriptor.servesEveryGrade() && !variants().contains(variant)
        ? variants().stream()
            .filter(other -> other.arch().equals(variant.arch()))
            .findFirst()
            .orElse(variant)
        : variant;
  }

  /** The SHA-256 of the recipe; empty if the sources were not published. */
  public Optional<String> recipe() {
    return Optional.ofNullable(descriptor.recipe());
  }

  /** What a consumer needs to choose features, with the set that was published. */
  public FeatureManifest features() {
    return descriptor.features();
  }

  /** Whether the library needs no variant's archive. */
  public boolean isGradeless() {
    return descriptor.library() != null;
  }

  /** The library if it is header-only, and so needs no variant archive. */
  public Optional<Library> gradeless(Variant variant) {
    return Optional.ofNullable(descriptor.library())
        .map(library -> join(library, variant, List.of(), List.of()));
  }

  /** Whether a variant's archive is readable, and was built from this artifact's sources. */
  public boolean matches(Path archive) {
    try {
      return !isOutdated(archive);
    } catch (LinkstageException e) {
      return false;
    }
  }

  /** Whether a variant's archive was built from other sources. Fails if the archive is damaged. */
  public boolean isOutdated(Path archive) {
    try (ArchiveReader opened = ArchiveReader.open(archive, ArchiveKind.VARIANT)) {
      return !opened.descriptor().fingerprint().equals(descriptor.fingerprint());
    }
  }

  /** Unpacks this artifact and the archive of {@code variant}, and returns the combined library. */
  public Library with(Path archive, Variant variant) {
    Descriptor own;
    try (ArchiveReader opened = ArchiveReader.open(archive, ArchiveKind.VARIANT)) {
      own = opened.descriptor();
    }
    Library described = own.library();
    if (described == null
        || !described.variant().equals(variant)
        || !described.target().equals(coordinates.target())) {
      String actual =
          described == null ? "no library" : described.target() + " in " + described.variant();
      throw ArchiveReader.damaged(
          archive,
          "it should hold %s in %s, but holds %s".formatted(coordinates.target(), variant, actual));
    }
    PublishedChecks.checkLibrary(archive, coordinates, own);
    if (!own.fingerprint().equals(descriptor.fingerprint())) {
      throw LinkstageException.of(
          "%s: its variant %s was built from other sources than its main artifact, so they cannot be used together.\n  %s has the fingerprint %s\n  %s has the fingerprint %s\nInstall or deploy %s again from the current sources. If that has been done, build with -U.",
          coordinates,
          variant,
          file,
          descriptor.fingerprint().substring(0, 12),
          archive,
          own.fingerprint().substring(0, 12),
          variant);
    }
    // The cache key includes the header folder, because the metadata files refer to it.
    // They use relative paths, so the name is the same in every local repository.
    Path folder = cache.folder(FileTrees.name(headerFolder()) + "\0" + own.text());
    List<LibraryFile> files = new ArrayList<>();

    for (Descriptor.Entry entry : own.files()) {
      Path directory = folder.resolve(directory(entry.role(), variant));
      files.add(place(archive, entry, directory));
    }
    List<Path> includeDirs =
        Stream.of(Role.HEADER, Role.GENERATED)
            .flatMap(
                role ->
                    described
                        .withFiles(files)
                        .includeDirsUnder(role, folder.resolve(directory(role, variant)))
                        .stream())
            .toList();
    Library library = join(described, variant, files, includeDirs);
    cache.unpack(
        archive,
        ArchiveKind.VARIANT,
        own,
        folder,
        files.stream().map(LibraryFile::source).toList(),
        () -> {
          PublishedChecks.checkBinaries(archive, library);
          return MetadataFiles.beside(library);
        });
    return library;
  }

  /** Mirrors the relative layout of a prefix, so that run paths also work in the cache. */
  private static String directory(Role role, Variant variant) {
    return switch (role) {
      case PROGRAM, PROGRAM_DWARF -> "bin/" + variant;
      case SHARED, RUNTIME -> (variant.arch().os() == Os.WINDOWS ? "bin/" : "lib/") + variant;
      case STATIC, IMPORT, BUNDLED, SHARED_DWARF -> "lib/" + variant;
      case HEADER,
          MODULE_SOURCE,
          GENERATED,
          OTHER,
          DATA,
          EXTRA,
          PKG_CONFIG,
          CMAKE,
          STATIC_CMAKE,
          LICENSE ->
          role.toString();
    };
  }

  /** Keyed by the headers only, so a release that changes only code recompiles no consumer. */
  private Path headerFolder() {
    return cache.folder(
        descriptor.files().stream()
            .map(entry -> entry.path() + "\0" + entry.sha256())
            .collect(Collectors.joining("\0")));
  }

  private Library join(
      Library described, Variant variant, List<LibraryFile> own, Collection<Path> ownIncludeDirs) {
    Path folder = headerFolder();
    Path include = folder.resolve("include");
    List<LibraryFile> headers =
        descriptor.files().stream()
            .map(
                entry ->
                    place(
                        file,
                        entry,
                        entry.role() == Role.LICENSE ? folder.resolve("license") : include))
            .toList();
    cache.unpack(
        file,
        ArchiveKind.MAIN,
        descriptor,
        folder,
        headers.stream().map(LibraryFile::source).toList(),
        Map::of);
    // A variant archive has the licences of its own code.
    Stream<LibraryFile> common =
        headers.stream().filter(file -> own.isEmpty() || file.role() != Role.LICENSE);
    return described
        .withCoordinates(coordinates)
        .withVariant(variant)
        .withFiles(Stream.concat(common, own.stream()).toList())
        .withIncludeDirs(
            Stream.concat(
                    described.withFiles(headers).includeDirsUnder(Role.HEADER, include).stream(),
                    ownIncludeDirs.stream())
                .toList());
  }

  static LibraryFile place(Path archive, Descriptor.Entry entry, Path directory) {
    try {
      return new LibraryFile(entry.role(), entry.name(), directory.resolve(entry.name()));
    } catch (InvalidPathException e) {
      throw LinkstageException.of(
          e,
          "%s has the file %s, whose name is not valid on this machine: %s. Run Maven in a UTF-8 locale, or rename the file in the library.",
          archive,
          Text.quote(entry.name()),
          e.getReason());
    }
  }
}
