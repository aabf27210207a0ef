package dev.linkstage.external;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.linkstage.state.CacheEntry;
import dev.linkstage.state.FileStamp;
import dev.linkstage.support.FileTrees;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * A project's build folder, as a cache entry holds it for the project's tests. The dates are kept,
 * since make and Ninja go by them.
 */
record StoredTree(List<StoredTree.Item> items) {
  static final StoredTree NONE = new StoredTree(List.of());

  private static final long MAX_BYTES = 1L << 30;
  private static final int MAX_ITEMS = 100_000;

  /**
   * @param link what a symbolic link holds; empty for a file or folder
   */
  record Item(String name, boolean isFolder, String link, int mode, long modified) {}

  /** Empty if the folder is too large, or holds a file that cannot be copied, and on Windows. */
  static Optional<StoredTree> of(Path root) {
    if (!FileTrees.hasModes(root)) {
      return Optional.empty();
    }
    List<Item> items = new ArrayList<>();
    long bytes = 0;
    try (Stream<Path> all = Files.walk(root)) {
      for (Path path : all.limit(MAX_ITEMS + 1).toList()) {
        FileStamp stamp = FileStamp.read(path, NOFOLLOW_LINKS);
        boolean isLink = Files.isSymbolicLink(path);
        if (stamp.type() == FileStamp.Type.OTHER && !isLink) {
          return Optional.empty();
        }
        bytes += stamp.size();
        items.add(
            new Item(
                FileTrees.relative(root, path),
                stamp.type() == FileStamp.Type.FOLDER,
                isLink ? Files.readSymbolicLink(path).toString() : "",
                (int) Files.getAttribute(path, "unix:mode", NOFOLLOW_LINKS) & 0777,
                stamp.modified()));
      }
    } catch (IOException | UncheckedIOException e) {
      return Optional.empty();
    }
    return bytes > MAX_BYTES || items.size() > MAX_ITEMS
        ? Optional.empty()
        : Optional.of(new StoredTree(items));
  }

  /** The plain files, whose content the entry has. */
  List<Path> files(Path root) {
    return items.stream()
        .filter(item -> !item.isFolder() && item.link().isEmpty())
        .map(item -> root.resolve(item.name()))
        .toList();
  }

  void requireInside(Path root) throws CacheEntry.Damaged {
    if (!items.stream().allMatch(item -> root.resolve(item.name()).normalize().startsWith(root))) {
      throw new CacheEntry.Damaged("it names a file outside the build folder");
    }
  }

  /**
   * Adds all else to the {@link #files}. Links come last, so that nothing is written through one.
   */
  void complete(Path root) throws IOException {
    for (Item item : items) {
      if (item.link().isEmpty()) {
        Path path = root.resolve(item.name());
        FileTrees.createFolder(item.isFolder() ? path : FileTrees.parent(path));
        Files.setAttribute(path, "unix:mode", item.mode() | (item.isFolder() ? 0700 : 0400));
      }
    }
    for (Item item : items) {
      if (!item.link().isEmpty()) {
        Files.createSymbolicLink(root.resolve(item.name()), Path.of(item.link()));
      }
    }
    for (Item item : items) {
      if (item.link().isEmpty()) {
        Files.setLastModifiedTime(
            root.resolve(item.name()), FileTime.from(item.modified(), TimeUnit.NANOSECONDS));
      }
    }
  }
}
