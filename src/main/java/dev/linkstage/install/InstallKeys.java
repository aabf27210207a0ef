package dev.linkstage.install;

import dev.linkstage.install.stage.Shipment;
import dev.linkstage.model.Built;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Linkable;
import dev.linkstage.model.Role;
import dev.linkstage.state.ContentStamp;
import dev.linkstage.state.RecordCodec;
import dev.linkstage.support.Checksum;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Computes a cache key for a library's installed files from its description and file stamps. */
final class InstallKeys {
  /**
   * {@code shape} digests the properties that affect other libraries' exports; {@code files}
   * digests the stamps of the library's files.
   */
  private record Summary(String shape, String files) {}

  private final InstallRequest request;
  private final Map<String, String> reactor;
  private final IdentityHashMap<Library, Summary> summaries = new IdentityHashMap<>();
  private final Map<Libraries, String> contexts = new HashMap<>();

  /**
   * {@code reactor} is shared by the modules of one Maven run. Each module stores its summary
   * there, so that its dependents need not check its files again.
   */
  InstallKeys(InstallRequest request, Map<String, String> reactor) {
    this.request = request;
    this.reactor = reactor;
    for (Built built : request.built()) {
      Summary own = summarize(built.library());
      summaries.put(built.library(), own);
      reactor.put(key(built.library()), own.shape() + " " + own.files());
    }
  }

  String of(List<Shipment> variants) {
    StringBuilder text =
        new StringBuilder(request.layouts().get(0).systemDirectory()).append(request.exports());
    for (Shipment shipment : variants) {
      Summary summary = summary(shipment.library());
      text.append('\n')
          .append(summary.shape())
          .append(summary.files())
          .append(contexts.computeIfAbsent(shipment.libraries(), this::context));
      shipment.needs().forEach(need -> text.append(' ').append(need.name()));
    }
    return Checksum.hex(text.toString());
  }

  private String context(Libraries libraries) {
    StringBuilder text = new StringBuilder();
    for (Linkable linkable : libraries.all()) {
      text.append(
          linkable instanceof Library library ? summary(library).shape() : linkable.toString());
    }
    return Checksum.hex(text.toString());
  }

  private Summary summary(Library library) {
    return summaries.computeIfAbsent(
        library,
        unknown -> {
          String shared = reactor.get(key(library));
          return shared == null
              ? summarize(library)
              : new Summary(
                  shared.substring(0, shared.indexOf(' ')),
                  shared.substring(shared.indexOf(' ') + 1));
        });
  }

  /**
   * Includes a path for each role, because a prefix may hold another copy with the same
   * coordinates, and a build with other features shares only its headers.
   */
  private static String key(Library library) {
    return library.coordinates()
        + " "
        + library.variant()
        + " "
        + library.files().size()
        + " "
        + library.features().own().on()
        + library.files().stream()
            .collect(
                Collectors.toMap(
                    LibraryFile::role, LibraryFile::source, (first, next) -> first, TreeMap::new));
  }

  private static Summary summarize(Library library) {
    List<LibraryFile> seen =
        library.files().stream()
            .filter(file -> file.role() != Role.HEADER)
            .map(file -> new LibraryFile(file.role(), file.name(), Path.of("")))
            .toList();
    return new Summary(
        RecordCodec.digest(
            library.withFiles(seen).withIncludeDirs(List.of()),
            library.includeDirs().size(),
            seen.size() < library.files().size()),
        files(library.files()));
  }

  private static String files(List<LibraryFile> files) {
    StringBuilder text = new StringBuilder();
    files.forEach(file -> text.append(file.name()).append(':').append(stamp(file)).append('\n'));
    return files.isEmpty() ? "" : Checksum.hex(text.toString());
  }

  /**
   * A linker has finished with its output, so that file's stamp can be trusted at once, and is the
   * same in the next build.
   */
  private static String stamp(LibraryFile file) {
    boolean linked =
        file.role() == Role.STATIC
            || file.role() == Role.SHARED
            || file.role() == Role.IMPORT
            || file.role() == Role.PROGRAM;
    return linked ? ContentStamp.ofFinished(file.source()) : ContentStamp.ofInput(file.source());
  }
}
