package dev.linkstage.download;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.anchor.DownloadedAnchors;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.Memo;
import dev.linkstage.state.RecordCodec;
import dev.linkstage.state.SharedCache;
import dev.linkstage.state.SharedCache.Bucket;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Sha256;
import dev.linkstage.support.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * A module's downloads, in a cache that any number of builds share. A folder's name comes from the
 * content of the file and of the patches. A {@link Memo} watches each entry of the folder, so that
 * a damaged or edited one is unpacked again.
 */
public final class Downloads implements DownloadedAnchors {
  private final Map<String, DownloadSpec> byAnchor = new LinkedHashMap<>();
  private final SharedCache cache;
  private final DownloadedFiles files;
  private final Log log;

  public Downloads(
      List<DownloadSpec> downloads,
      Path baseDirectory,
      SharedCache cache,
      Transport transport,
      Log log) {
    downloads.forEach(download -> byAnchor.put(download.anchor(), download));
    this.cache = cache;
    this.files = new DownloadedFiles(cache, baseDirectory, transport, log);
    this.log = log;
  }

  @Override
  public Set<String> names() {
    return byAnchor.keySet();
  }

  @Override
  public Path root() {
    return cache.folder(Bucket.DOWNLOADED_TREES);
  }

  @Override
  public String checksum(String name, Inputs inputs) {
    return files.checksum(Objects.requireNonNull(byAnchor.get(name)), inputs);
  }

  /** Gets a download's file into the local repository and the mirror, without unpacking it. */
  public void fetch(DownloadSpec download) {
    files.addToMirror(download);
  }

  @Override
  public Path folder(String name, Anchors anchors, Inputs inputs) {
    DownloadSpec download = Objects.requireNonNull(byAnchor.get(name));
    List<PatchText> patches = patches(download, anchors, inputs);
    String key = key(DownloadedFiles.name(download), files.checksum(download, inputs), patches);
    Path folder = root().resolve(key);
    Path record = record(folder);
    String label = "download " + Anchors.path(name);
    Memo underLock = new Memo(label, record, Log.NONE, folder);
    inputs.remember(
        new Memo(label, record, log, folder),
        Boolean.class,
        stale ->
            cache.locked(
                key,
                log,
                () -> {
                  underLock.run(
                      written -> {
                        install(download, patches, folder);
                        Trees.watch(folder, written);
                      });
                  // Passes the record on to the caller. The function runs only if the record was
                  // not stored.
                  return stale.remember(
                      underLock,
                      Boolean.class,
                      unrecorded -> {
                        unrecorded.markUncacheable();
                        return true;
                      });
                }));
    markUsed(download, folder);
    return folder;
  }

  /**
   * Keeps the downloads in the cache, for a module whose cached plan never asks for their folders.
   */
  public void markUsed(Anchors anchors) {
    if (!cache.isDue(
        Bucket.DOWNLOAD_RECORDS,
        "used-" + RecordCodec.digest(List.copyOf(byAnchor.values()), anchors.sources()))) {
      return;
    }
    for (DownloadSpec download : byAnchor.values()) {
      String sha256 = download.sha256();
      if (sha256 != null && download.patches().stream().noneMatch(anchors::isDownload)) {
        try {
          markUsed(
              download,
              root()
                  .resolve(
                      key(
                          DownloadedFiles.name(download),
                          sha256,
                          patches(download, anchors, Inputs.MACHINE))));
        } catch (LinkstageException e) {
          log.debug("Left for the build to report: " + e.getMessage());
        }
      }
    }
  }

  private void markUsed(DownloadSpec download, Path folder) {
    cache.use(Bucket.DOWNLOADED_TREES, FileTrees.name(folder));
    record(folder);
    if (download.sha256() != null && DownloadSpec.isChecksum(download.sha256())) {
      cache.use(Bucket.DOWNLOADED_FILES, download.sha256());
    }
  }

  /** Each version of the plugin has its own record, so that none invalidates another's. */
  private Path record(Path folder) {
    return cache.use(
        Bucket.DOWNLOAD_RECORDS, FileTrees.name(folder) + "-" + RecordCodec.digest(folder));
  }

  private static List<PatchText> patches(DownloadSpec download, Anchors anchors, Inputs inputs) {
    return download.patches().stream()
        .map(
            path -> PatchText.of(path, inputs.readBytes(anchors.file("<download><patches>", path))))
        .toList();
  }

  /** A plain file keeps its name, so the name counts unless it is that of an archive. */
  private static String key(String fileName, String sha256, List<PatchText> patches) {
    StringBuilder all = new StringBuilder(sha256);
    patches.forEach(patch -> all.append(' ').append(Sha256.of(patch.text())));
    return Sha256.of(all + "/" + (Format.isArchiveName(fileName) ? "" : fileName)).substring(0, 20);
  }

  /** Makes the folder beside its place, and then moves it there. */
  private void install(DownloadSpec download, List<PatchText> patches, Path folder) {
    Path file = files.get(download);
    Path scratch = folder.resolveSibling(FileTrees.name(folder) + ".partial");
    String name = DownloadedFiles.name(download);
    log.info(
        "Unpacking "
            + name
            + " as "
            + Anchors.path(download.anchor())
            + (patches.isEmpty() ? "" : ", with " + Text.list(download.patches())));
    try {
      FileTrees.delete(scratch);
      Path tree = unpack(download, file, scratch.resolve("new"));
      for (PatchText patch : patches) {
        new Patcher(download.where(), patch, tree).apply();
      }
      // An intact folder stays, because another build may be reading it.
      if (!Trees.same(tree, folder)) {
        if (Files.exists(folder, LinkOption.NOFOLLOW_LINKS)) {
          log.warn(
              "%s was changed in %s, and has been restored. To change its files, use <patches> or -Dlinkstage.anchor.%s=FOLDER."
                  .formatted(download.where(), folder, download.anchor()));
          Files.move(folder, scratch.resolve("old"));
        }
        Files.move(tree, folder, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      throw LinkstageException.io("unpack " + name + " into", folder, e);
    } finally {
      FileTrees.delete(scratch);
    }
  }

  private Path unpack(DownloadSpec download, Path file, Path into) throws IOException {
    String name = DownloadedFiles.name(download);
    try {
      return Unpacker.unpack(file, name, into);
    } catch (BadArchive e) {
      files.discard(file);
      throw LinkstageException.of(
          e,
          "%s: cannot unpack %s: %s. Check that it is the file you meant, or unpack it yourself and bind the folder with -Dlinkstage.anchor.%s=FOLDER.",
          download.where(),
          name,
          e.getMessage(),
          download.anchor());
    }
  }
}
