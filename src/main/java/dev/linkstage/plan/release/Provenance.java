package dev.linkstage.plan.release;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.condition.Conditions;
import dev.linkstage.model.Kind;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Origin;
import dev.linkstage.model.Role;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.model.spec.ReleaseSpec;
import dev.linkstage.plan.context.VariantContext;
import dev.linkstage.plan.source.Globs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Sha256;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Adds to a planned library its licence files and its {@link Origin}. */
public final class Provenance {
  private final VariantContext context;
  private final Globs globs;
  private final ReleaseSpec release;
  private final Set<String> used;
  private final List<DownloadSpec> downloads;

  public Provenance(VariantContext context, Globs globs, Conditions conditions) {
    this.context = context;
    this.globs = globs;
    release = context.spec().tools().release();
    used = UsedAnchors.of(context, conditions);
    downloads =
        context.spec().downloads().stream()
            .filter(download -> used.contains(download.anchor()))
            .toList();
  }

  /**
   * Leaves a library with no files as it is, because it has no code to license. A JNI module still
   * has its classes.
   */
  public Library addTo(Library library, Libraries dependencies) {
    if (library.files().isEmpty() && !context.spec().linking().endOfChain()) {
      return library;
    }
    return library
        .plusFiles(licenseFiles())
        .withOrigin(
            new Origin(
                release.licenses(),
                downloads.stream().map(this::source).toList(),
                runtimes(library, dependencies)));
  }

  private List<LibraryFile> licenseFiles() {
    Map<String, LibraryFile> byName = new LinkedHashMap<>();
    for (String pattern : release.licenseFiles()) {
      Globs.Glob glob = globs.parse("licenseFiles", pattern);
      for (Path file : globs.find("licenseFiles", glob, "file", any -> true)) {
        add(
            byName,
            file.equals(glob.root()) ? FileTrees.name(file) : FileTrees.relative(glob.root(), file),
            file,
            Anchors.isAnchored(pattern) ? Anchors.name(pattern) : "other");
      }
    }
    if (release.licenseFiles().isEmpty()) {
      release
          .ownLicenseFiles()
          .forEach(
              name -> add(byName, name, context.spec().baseDirectory().resolve(name), "other"));
      Stream<String> anchors =
          Stream.concat(
              downloads.stream().map(DownloadSpec::anchor),
              usesUpstream() ? Stream.of(DownloadSpec.DEFAULT_ANCHOR) : Stream.empty());
      anchors
          .distinct()
          .forEach(
              anchor -> {
                Path folder = context.anchors().directory("licenseFiles", Anchors.path(anchor));
                context.inputs().list(folder).stream()
                    .filter(
                        name ->
                            ReleaseSpec.isLicenseName(name)
                                && context.inputs().isFile(folder.resolve(name)))
                    .forEach(name -> add(byName, name, folder.resolve(name), anchor));
              });
    }
    return List.copyOf(byName.values());
  }

  /**
   * A second file of one name goes into {@code folder}. Case is ignored, as on Windows and macOS.
   */
  private static void add(Map<String, LibraryFile> byName, String name, Path file, String folder) {
    if (byName.values().stream().anyMatch(known -> known.source().equals(file))) {
      return;
    }
    String free = name;
    for (int attempt = 1; byName.containsKey(free.toLowerCase(Locale.ROOT)); attempt++) {
      free = folder + (attempt == 1 ? "" : "-" + attempt) + "/" + name;
    }
    byName.put(free.toLowerCase(Locale.ROOT), new LibraryFile(Role.LICENSE, free, file));
  }

  private Origin.Source source(DownloadSpec download) {
    if (context.anchors().isBound(download.anchor())) {
      return new Origin.Source(download.anchor(), List.of(), null, null, List.of(), download.cpe());
    }
    List<Origin.Patch> patches =
        download.patches().stream()
            .map(path -> context.anchors().file("<download><patches>", path))
            .map(
                file ->
                    new Origin.Patch(
                        FileTrees.name(file), Sha256.of(context.inputs().readBytes(file))))
            .toList();
    return new Origin.Source(
        download.anchor(),
        download.urls().stream().map(download::publicUrl).toList(),
        download.artifact(),
        context.anchors().checksum(download.anchor()).orElse(null),
        patches,
        download.cpe());
  }

  private List<Origin.RuntimeLibrary> runtimes(Library library, Libraries dependencies) {
    boolean linked = library.file(Role.SHARED).or(() -> library.file(Role.PROGRAM)).isPresent();
    if (!context.spec().prebuilt().isEmpty() || !(linked || library.needsCxxRuntime())) {
      return List.of();
    }
    return context
        .toolchain()
        .embeddedRuntimes(
            library.needsCxxRuntime()
                || library.linked().stream()
                    .anyMatch(
                        item ->
                            item.kind() == Kind.STATIC
                                && dependencies.find(item.target()) instanceof Library inside
                                && inside.needsCxxRuntime()));
  }

  /**
   * A machine may bind {@code upstream} for other projects, so the anchor counts only if this
   * module downloads it or takes code from it.
   */
  private boolean usesUpstream() {
    return context.anchors().isDownload(DownloadSpec.UPSTREAM)
        || (used.contains(DownloadSpec.DEFAULT_ANCHOR)
            && context.anchors().isBound(DownloadSpec.DEFAULT_ANCHOR));
  }
}
