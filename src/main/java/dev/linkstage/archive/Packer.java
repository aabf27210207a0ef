package dev.linkstage.archive;

import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Role;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Observed;
import dev.linkstage.support.Snapshots;
import java.io.IOException;
import java.nio.file.Files;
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
 * Packs what a module has built into its main artifact and an archive for each variant. An archive
 * whose inputs are as they were is not written again.
 *
 * @param finalName the start of each archive's file name
 * @param outputTimestamp {@code project.build.outputTimestamp}
 * @param host the module's own jar, if it is a Java module; it is left as it is
 */
public record Packer(
    ModuleSpec spec,
    String finalName,
    @Nullable String outputTimestamp,
    @Nullable Path host,
    Log log) {
  /** Changes whenever the same inputs would be packed differently. */
  private static final int VERSION = 1;

  /** The archives, in the build folder. */
  public record Packed(Path main, Map<Variant, Path> variants) {}

  /** Packs the variants {@code built}, of which there is at least one. */
  public Packed pack(List<Library> built, List<Path> sources) {
    return pack(built, Observed.stamps(sources), () -> sources);
  }

  /**
   * As the other {@code pack}, but asks for the sources only if their stamp is not the last one.
   */
  public Packed pack(List<Library> built, String sourceStamp, Supplier<List<Path>> sources) {
    LocalDateTime time = EntryTime.parse(outputTimestamp);
    List<LibraryFile> headers = commonHeaders(built);
    String headerStamp = stamp(headers);
    String fingerprint =
        fingerprint(built.get(0), headers, headerStamp + " " + sourceStamp, sources);
    boolean gradeless = Gradeless.holds(spec, built);
    List<Library> graded = gradeless ? List.of() : built;

    List<Runnable> stale = new ArrayList<>();
    Path main =
        spec.buildDirectory().resolve(finalName + (host == null ? "" : "-linkstage") + ".jar");
    List<Variant> variants =
        graded.stream()
            .map(Library::variant)
            .sorted(Comparator.comparing(Variant::toString))
            .toList();
    Descriptor whole =
        new Descriptor(
            spec.coordinates(), fingerprint, variants, gradeless ? built.get(0) : null, List.of());
    plan(stale, main, new ArchiveWriter(Form.MAIN, whole, headers, host, time), headerStamp);

    Set<String> inMain = headers.stream().map(LibraryFile::name).collect(Collectors.toSet());
    Map<Variant, Path> archives = new LinkedHashMap<>();
    for (Library library : graded) {
      // Module sources too: a main artifact from another machine may lack this variant's.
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
      Descriptor part =
          new Descriptor(spec.coordinates(), fingerprint, List.of(), library, List.of());
      plan(stale, archive, new ArchiveWriter(Form.VARIANT, part, own, null, time), stamp(own));
      archives.put(library.variant(), archive);
    }
    (stale.size() > 2 ? stale.parallelStream() : stale.stream()).forEach(Runnable::run);
    return new Packed(main, archives);
  }

  private void plan(List<Runnable> stale, Path archive, ArchiveWriter writer, String fileStamp) {
    Stamp stamp =
        new Stamp()
            .fact(VERSION)
            .fact(Snapshots.write(writer.descriptor()))
            .fact(writer.time())
            .fact(fileStamp);
    if (writer.host() != null) {
      stamp.output(writer.host());
    }
    String inputs = stamp.hash();
    Supplier<String> state = () -> inputs + " " + new Stamp().output(archive).hash();
    Path record = recordFile(FileTrees.name(archive));
    if (!Stamp.recorded(record).equals(state.get())) {
      log.info("Packing " + FileTrees.relative(spec.baseDirectory(), archive));
      stale.add(
          () -> {
            writer.write(archive);
            FileTrees.write(record, state.get());
          });
    }
  }

  private String fingerprint(
      Library library, List<LibraryFile> headers, String fileStamp, Supplier<List<Path>> sources) {
    Stamp stamp =
        new Stamp().fact(VERSION).fact(library.target()).fact(library.name()).fact(fileStamp);
    String key = stamp.hash() + " ";
    Path record = recordFile("fingerprint");
    String recorded = Stamp.recorded(record);
    if (recorded.startsWith(key) && Descriptor.isHash(recorded.substring(key.length()))) {
      return recorded.substring(key.length());
    }
    String fingerprint = Fingerprint.of(library, headers, spec.baseDirectory(), sources.get());
    FileTrees.write(record, key + fingerprint);
    return fingerprint;
  }

  private Path recordFile(String name) {
    return spec.stateDirectory().resolve("packed").resolve(name + ".stamp");
  }

  private String stamp(List<LibraryFile> files) {
    Stamp stamp = new Stamp();
    for (LibraryFile file : files) {
      stamp.fact(file.role()).fact(file.name());
      if (spec.prebuilt().isEmpty() && file.source().startsWith(spec.buildDirectory())) {
        stamp.output(file.source());
      } else {
        stamp.input(file.source());
      }
    }
    return stamp.hash();
  }

  /** The headers that every variant has alike. Prebuilt variants can each have their own. */
  private static List<LibraryFile> commonHeaders(List<Library> built) {
    List<LibraryFile> common = new ArrayList<>(unique(built.get(0).files(Role.HEADER).stream()));
    for (Library other : built.subList(1, built.size())) {
      Map<String, Path> theirs = new HashMap<>();
      other
          .files(Role.HEADER)
          .forEach(header -> theirs.putIfAbsent(header.name(), header.source()));
      common.removeIf(header -> !same(header.source(), theirs.get(header.name())));
    }
    return common;
  }

  /** One file for each entry, in the library's order, which says which comes first in its role. */
  private static List<LibraryFile> unique(Stream<LibraryFile> files) {
    Map<String, LibraryFile> byEntry = new LinkedHashMap<>();
    files.forEach(
        file -> {
          LibraryFile other =
              byEntry.putIfAbsent(Form.VARIANT.entry(file.role(), file.name()), file);
          if (other != null && !same(file.source(), other.source())) {
            throw new LinkstageException(
                other.source()
                    + " and "
                    + file.source()
                    + " differ, but both would be published as "
                    + file.name()
                    + ". Rename or leave out one.");
          }
        });
    return List.copyOf(byEntry.values());
  }

  private static boolean same(Path one, @Nullable Path other) {
    try {
      return other != null && (one.equals(other) || Files.mismatch(one, other) < 0);
    } catch (IOException e) {
      throw LinkstageException.io("read", one, e);
    }
  }
}
