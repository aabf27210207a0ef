package dev.linkstage.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** File operations that fail with messages meant for the user. */
public final class FileTrees {
  private static final Set<String> VERSION_CONTROL =
      Set.of(".git", ".hg", ".svn", ".bzr", ".jj", "_darcs", "CVS", "{arch}");

  private FileTrees() {}

  /**
   * The regular files under a folder, sorted; empty if the folder is missing. Follows symlinks.
   * Skips version-control folders and folders that match {@code skip}.
   */
  public static List<Path> walk(Path root, Predicate<Path> skip) {
    List<Path> files = new ArrayList<>();
    if (!Files.isDirectory(root)) {
      return files;
    }
    try {
      Files.walkFileTree(
          root,
          Set.of(FileVisitOption.FOLLOW_LINKS),
          Integer.MAX_VALUE,
          new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
              boolean pruned =
                  !folder.equals(root)
                      && (VERSION_CONTROL.contains(name(folder)) || skip.test(folder));
              return pruned ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
              if (attributes.isRegularFile()) {
                files.add(file);
              }
              return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException e) throws IOException {
              if (e instanceof FileSystemLoopException) {
                return FileVisitResult.CONTINUE;
              }
              throw e;
            }
          });
    } catch (IOException e) {
      throw LinkstageException.io("list", root, e);
    }
    files.sort(Comparator.comparing(FileTrees::slashed));
    return files;
  }

  /** The names in a folder, in any order; empty if the folder cannot be listed. */
  public static List<String> names(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.map(FileTrees::name).toList();
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }

  /** Writes UTF-8 text as {@link #write(Path, byte[])} does. */
  public static boolean write(Path file, String text) {
    return write(file, text.getBytes(UTF_8));
  }

  /**
   * Writes a file if its content differs, and returns whether it did. The file is replaced by an
   * atomic rename, so readers and hard links never see partial content.
   */
  public static boolean write(Path file, byte[] content) {
    try {
      if (Files.isRegularFile(file)
          && Files.size(file) == content.length
          && Arrays.equals(Files.readAllBytes(file), content)) {
        return false;
      }
      renameOver(file, false, temporary -> Files.write(temporary, content));
      return true;
    } catch (IOException e) {
      throw LinkstageException.io("write", file, e);
    }
  }

  /** Copies a file and its permissions atomically, following symlinks. */
  public static void copy(Path from, Path to) {
    try {
      renameOver(to, false, temporary -> Files.copy(from, temporary));
    } catch (IOException e) {
      throw LinkstageException.io("copy " + from + " to", to, e);
    }
  }

  public interface Writing<T> {
    void to(T destination) throws IOException;
  }

  /** Like {@link #write(Path, String)}, but streams text that may not fit in memory. */
  public static void replace(Path file, Writing<Writer> content) {
    replaceFile(
        file,
        temporary -> {
          try (Writer out = Files.newBufferedWriter(temporary)) {
            content.to(out);
          }
        });
  }

  /**
   * The same for any content, which is written to a temporary file. An unchanged file keeps its
   * timestamp, so Maven need not install it again.
   */
  public static void replaceFile(Path file, Writing<Path> content) {
    try {
      renameOver(file, true, content);
    } catch (IOException e) {
      throw LinkstageException.io("write", file, e);
    }
  }

  private static void renameOver(Path file, boolean keepEqual, Writing<Path> content)
      throws IOException {
    createFolder(parent(file));
    Path temporary =
        file.resolveSibling(
            name(file) + "." + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
    try {
      content.to(temporary);
      if (!keepEqual || !Files.isRegularFile(file) || Files.mismatch(temporary, file) >= 0) {
        OpenFiles.replace(temporary, file);
      }
    } finally {
      Files.deleteIfExists(temporary);
    }
  }

  /** Like {@link Files#createDirectories}, but fast when the folder already exists. */
  public static void createFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
  }

  /** Like {@link #createFolder}, with an error that is meant for the user. */
  public static void ensureFolder(Path folder) {
    try {
      createFolder(folder);
    } catch (IOException e) {
      throw LinkstageException.io("create", folder, e);
    }
  }

  /** Deletes a file or a whole tree, if it exists. Symlinks are deleted, never followed. */
  public static void delete(Path root) {
    if (!Files.exists(root, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    try (Stream<Path> tree = Files.walk(root)) {
      for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
        OpenFiles.delete(path);
      }
    } catch (IOException e) {
      throw LinkstageException.io("delete", root, e);
    } catch (UncheckedIOException e) {
      throw LinkstageException.io("delete", root, Objects.requireNonNull(e.getCause()));
    }
  }

  /** Whether the file system keeps Unix permissions, and so has the {@code unix} attributes. */
  public static boolean hasModes(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("unix");
  }

  /** The last part of a path; empty for a root. */
  public static String name(Path path) {
    return Objects.toString(path.getFileName(), "");
  }

  /** The last part of a path that is text with {@code /} as its separator. */
  public static String lastPart(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** A file's name without its last extension. */
  public static String stem(Path file) {
    String name = name(file);
    int dot = name.lastIndexOf('.');
    return dot <= 0 ? name : name.substring(0, dot);
  }

  public static Path parent(Path path) {
    return Objects.requireNonNull(path.toAbsolutePath().getParent(), "a root has no parent");
  }

  /** The path with {@code /} as the separator on every OS. */
  public static String slashed(Path path) {
    String separator = path.getFileSystem().getSeparator();
    return separator.equals("/") ? path.toString() : path.toString().replace(separator, "/");
  }

  /** Strips a leading {@code folder} from a path, if present, without normalizing {@code ..}. */
  public static Path without(Path folder, Path path) {
    if (!path.startsWith(folder)) {
      return path;
    }
    return path.equals(folder)
        ? path.getFileSystem().getPath("")
        : path.subpath(folder.getNameCount(), path.getNameCount());
  }

  /** Formats a path for messages: relative if it is inside {@code folder}, otherwise unchanged. */
  public static String show(Path folder, Path path) {
    if (!path.startsWith(folder)) {
      return path.toString();
    }
    return path.equals(folder) ? "." : slashed(without(folder, path));
  }

  /** The {@code /}-separated path from a folder to a file; absolute if their drives differ. */
  public static String relative(Path folder, Path file) {
    if (!Objects.equals(folder.getRoot(), file.getRoot())) {
      return slashed(file);
    }
    String path = slashed(folder.relativize(file));
    return path.isEmpty() ? "." : path;
  }

  /** Parses a path; empty if the text is blank or is not a valid path on this machine. */
  public static Optional<Path> parse(String text) {
    try {
      return text.isBlank() ? Optional.empty() : Optional.of(Path.of(text));
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }

  /** The folders in a list such as {@code PATH}. */
  public static List<Path> folders(String list, String separator) {
    return Stream.of(list.split(separator, -1)).flatMap(folder -> parse(folder).stream()).toList();
  }

  public static boolean sameContent(Path one, Path other) {
    try {
      return one.equals(other) || Files.mismatch(one, other) < 0;
    } catch (IOException e) {
      throw LinkstageException.io("read", one, e);
    }
  }
}
