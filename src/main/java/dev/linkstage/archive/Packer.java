package dev.linkstage.archive;

import dev.linkstage.engine.JobLimit;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Role;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.resolve.FeatureManifests;
import dev.linkstage.state.Memo;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Sha256;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Packs a module's outputs into a main artifact and one archive per variant. Skips archives whose
 * inputs are unchanged.
 *
 * @param finalName the prefix of each archive's file name
 * @param outputTimestamp {@code project.build.outputTimestamp}
 * @param host a Java module's own jar, which is copied and never modified
 */
public record Packer(
    ModuleSpec spec,
    String finalName,
    @Nullable String outputTimestamp,
    @Nullable Path host,
    JobLimit jobs,
    Log log) {

  /** The archives, in the build folder. */
  public record Packed(Path main, Map<Variant, Path> variants, @Nullable Path sources) {}

  /**
   * Packs the variants in {@code built}, which must not be empty.
   *
   * @param sourceStamp changes when the sources change; only then is {@code sources} called
   */
  public Packed pack(List<Library> built, String sourceStamp, Supplier<List<Path>> sources) {
    return pack(built, sourceStamp, sources, null, true);
  }

  /**
   * Also packs a sources jar.
   *
   * @param published null if the sources are private
   * @param withVariants false to pack no variant's archive
   */
  public Packed pack(
      List<Library> built,
      String sourceStamp,
      Supplier<List<Path>> sources,
      SourcesArchive.@Nullable Content published,
      boolean withVariants) {
    LocalDateTime time = EntryTime.parse(outputTimestamp);
    List<LibraryFile> headers = commonHeaders(built);
    Library first = built.get(0);
    String fingerprint =
        memo("source digest", "fingerprint", first.target(), first.name(), headers, sourceStamp)
            .get(
                String.class,
                inputs -> {
                  headers.forEach(header -> inputs.dependOn(header.source()));
                  return SourceDigest.of(first, headers, spec.baseDirectory(), sources.get());
                });
    boolean gradeless = Gradeless.holds(spec, built);
    List<Library> graded = gradeless || !withVariants ? List.of() : built;
    Path sourcesJar =
        spec.buildDirectory().resolve(finalName + "-" + SourcesArchive.CLASSIFIER + ".jar");

    List<Runnable> stale = new ArrayList<>();
    Path main =
        spec.buildDirectory().resolve(finalName + (host == null ? "" : "-linkstage") + ".jar");
    List<Variant> variants =
        graded.stream()
            .map(Library::variant)
            .sorted(Comparator.comparing(Variant::toString))
            .toList();
    Descriptor mainDescriptor =
        new Descriptor(
            spec.coordinates(),
            fingerprint,
            variants,
            gradeless ? built.get(0) : null,
            List.of(),
            published == null ? null : packSources(sourcesJar, published, fingerprint, time),
            built.stream().allMatch(Library::servesEveryGrade),
            FeatureManifests.of(spec));
    queueIfStale(
        stale,
        main,
        new ArchiveWriter(
            ArchiveKind.MAIN,
            mainDescriptor,
            Stream.concat(headers.stream(), first.files(Role.LICENSE).stream()).toList(),
            host,
            time));

    Set<String> inMain = headers.stream().map(LibraryFile::name).collect(Collectors.toSet());
    Map<Variant, Path> archives = new LinkedHashMap<>();
    for (Library library : graded) {
      // Include module sources: a main artifact from another machine may lack this variant's.
      List<LibraryFile> own =
          unique(
              library.files().stream()
                  .filter(file -> file.role() != Role.HEADER || !inMain.contains(file.name())));
      Path archive =
          spec.buildDirectory()
              .resolve(
                  finalName
                      + "-"
                      + Classifiers.of(library.variant())
                      + "."
                      + Classifiers.EXTENSION);
      Descriptor descriptor =
          new Descriptor(spec.coordinates(), fingerprint, List.of(), library, List.of());
      queueIfStale(
          stale, archive, new ArchiveWriter(ArchiveKind.VARIANT, descriptor, own, null, time));
      archives.put(library.variant(), archive);
    }
    (stale.size() > 2 ? stale.parallelStream() : stale.stream()).forEach(jobs::run);
    return new Packed(main, archives, published == null ? null : sourcesJar);
  }

  /** Packs the sources jar of a module that has not been built, and a jar that only names it. */
  public Packed packRecipe(SourcesArchive.Content content) {
    LocalDateTime time = EntryTime.parse(outputTimestamp);
    Path sourcesJar =
        spec.buildDirectory().resolve(finalName + "-" + SourcesArchive.CLASSIFIER + ".jar");
    // No variant's archive has this fingerprint, so none is ever paired with this jar.
    String fingerprint = Sha256.of(content.settings());
    String recipe = packSources(sourcesJar, content, fingerprint, time);
    return new Packed(
        packBare(
            new Descriptor(
                spec.coordinates(),
                fingerprint,
                List.of(),
                null,
                List.of(),
                recipe,
                false,
                FeatureManifests.of(spec))),
        Map.of(),
        sourcesJar);
  }

  /** Packs a library that has links and no files, under that library's coordinates. */
  public Path packAlias(Library alias) {
    String fingerprint = SourceDigest.of(alias, List.of(), spec.baseDirectory(), List.of());
    return packBare(new Descriptor(alias.coordinates(), fingerprint, List.of(), alias, List.of()));
  }

  private Path packBare(Descriptor descriptor) {
    Path jar = spec.buildDirectory().resolve(finalName + ".jar");
    List<Runnable> stale = new ArrayList<>();
    queueIfStale(
        stale,
        jar,
        new ArchiveWriter(
            ArchiveKind.MAIN, descriptor, List.of(), null, EntryTime.parse(outputTimestamp)));
    stale.forEach(Runnable::run);
    return jar;
  }

  /** Returns the digest of the recipe. */
  private String packSources(
      Path jar, SourcesArchive.Content content, String fingerprint, LocalDateTime time) {
    String name = FileTrees.name(jar);
    return memo("pack " + name, name, spec.coordinates(), content, fingerprint, time.toString())
        .get(
            String.class,
            inputs -> {
              log.info("Packing " + FileTrees.relative(spec.baseDirectory(), jar));
              content.files().forEach(file -> inputs.dependOn(file.source()));
              Descriptor descriptor =
                  new Descriptor(spec.coordinates(), fingerprint, List.of(), null, List.of());
              new ArchiveWriter(
                      ArchiveKind.SOURCES,
                      descriptor,
                      content.files(),
                      null,
                      time,
                      content.settings())
                  .write(jar);
              inputs.wroteLinkable(jar);
              return SourcesArchive.read(jar, spec.coordinates()).digest();
            });
  }

  private void queueIfStale(List<Runnable> stale, Path archive, ArchiveWriter writer) {
    String name = FileTrees.name(archive);
    Memo memo =
        memo(
            "pack " + name,
            name,
            writer.descriptor(),
            writer.files(),
            writer.time().toString(),
            writer.host());
    if (memo.isStale()) {
      log.info("Packing " + FileTrees.relative(spec.baseDirectory(), archive));
      stale.add(
          () ->
              memo.redo(
                  inputs -> {
                    writer.files().forEach(file -> inputs.dependOn(file.source()));
                    Stream.ofNullable(writer.host()).forEach(inputs::wroteLinkable);
                    writer.write(archive);
                    // Newer Mavens hard-link an artifact into the local repository.
                    inputs.wroteLinkable(archive);
                  }));
    }
  }

  private Memo memo(String label, String name, @Nullable Object... key) {
    return new Memo(
        label, spec.stateDirectory().resolve("packed").resolve(name + ".stamp"), log, key);
  }

  /** The headers that are identical in all variants. Prebuilt variants may have different ones. */
  private static List<LibraryFile> commonHeaders(List<Library> built) {
    List<LibraryFile> common = new ArrayList<>(unique(built.get(0).files(Role.HEADER).stream()));
    for (Library other : built.subList(1, built.size())) {
      Map<String, Path> theirs = new HashMap<>();
      other
          .files(Role.HEADER)
          .forEach(header -> theirs.putIfAbsent(header.name(), header.source()));
      common.removeIf(header -> !sameContent(header.source(), theirs.get(header.name())));
    }
    return common;
  }

  /** Removes duplicate entries but keeps the order, since the first file of a role matters. */
  private static List<LibraryFile> unique(Stream<LibraryFile> files) {
    Map<String, LibraryFile> byEntry = new LinkedHashMap<>();
    files.forEach(
        file -> {
          LibraryFile other =
              byEntry.putIfAbsent(ArchiveKind.VARIANT.entry(file.role(), file.name()), file);
          if (other != null && !sameContent(file.source(), other.source())) {
            throw LinkstageException.of(
                "%s and %s differ, but both would be published as %s. Rename or leave out one.",
                other.source(), file.source(), file.name());
          }
        });
    return List.copyOf(byEntry.values());
  }

  private static boolean sameContent(Path one, @Nullable Path other) {
    return other != null && FileTrees.sameContent(one, other);
  }
}
