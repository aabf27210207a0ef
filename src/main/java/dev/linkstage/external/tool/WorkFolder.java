package dev.linkstage.external.tool;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Host;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The folders of one variant's external build.
 *
 * @param root the path that tools are given. Makefiles and pkg-config mishandle spaces and shell
 *     syntax, so for a folder with such a path this is a symlink in the temporary folder.
 * @param real the folder itself
 */
public record WorkFolder(Path root, Path real) {
  /**
   * The prefix that a project is configured for. It is the same on every machine, and nobody can
   * create it, so a binary that holds it finds no one's files there.
   */
  public static final String PREFIX = (Host.WINDOWS ? "c:" : "") + "/proc/linkstage";

  public static WorkFolder at(Path folder) {
    try {
      FileTrees.createFolder(folder);
      Path real = folder.toRealPath();
      return new WorkFolder(Host.WINDOWS || isPlain(real.toString()) ? real : alias(real), real);
    } catch (IOException e) {
      throw LinkstageException.io("create", folder, e);
    }
  }

  /** Whether text means the same to a shell, to make and to CMake without any quoting. */
  static boolean isPlain(String text) {
    return text.matches("[\\w/.+=-]+");
  }

  private static Path alias(Path real) throws IOException {
    Path note = real.resolve("alias");
    Optional<Path> known =
        Files.isRegularFile(note) ? FileTrees.parse(Text.read(note)) : Optional.empty();
    if (known.isPresent()
        && Files.isSymbolicLink(known.get())
        && Files.readSymbolicLink(known.get()).equals(real)) {
      return known.get();
    }
    Path link =
        Files.createSymbolicLink(Files.createTempDirectory("linkstage").resolve("work"), real);
    FileTrees.write(note, link.toString());
    return link;
  }

  /** Everything that a clean build starts without. */
  public Path scratch() {
    return root.resolve("work");
  }

  /** The copy of the project's sources. */
  public Path source() {
    return scratch().resolve("source");
  }

  /** The generated toolchain files, compiler scripts and response files. */
  public Path settings() {
    return scratch().resolve("settings");
  }

  /** Symlinks to the machine's libraries that the project may find, under their own paths. */
  public Path system() {
    return scratch().resolve("system");
  }

  /** Copies of the machine's pkg-config files that the project may find. */
  public Path packages() {
    return scratch().resolve("packages");
  }

  /** Files that make the linker fail on the machine's other libraries. */
  public Path stubs() {
    return scratch().resolve("stubs");
  }

  /** The answer to {@code -print-search-dirs} that names the folders under {@link #system}. */
  public Path searchDirs() {
    return settings().resolve("search-dirs");
  }

  /** Deletes what earlier runs of the tool left. */
  public void clean() {
    unlockFolders();
    Stream.of(scratch(), root.resolve("installed"), real.resolve("logs"))
        .forEach(FileTrees::delete);
  }

  /** Lets Linkstage and {@code mvn clean} delete the folders that the project made read-only. */
  public void unlockFolders() {
    unlock(real);
  }

  private static void unlock(Path path) {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      File folder = path.toFile();
      if (!(folder.canRead() && folder.canWrite() && folder.canExecute())) {
        folder.setReadable(true);
        folder.setWritable(true);
        folder.setExecutable(true);
      }
      try (Stream<Path> entries = Files.list(path)) {
        entries.forEach(WorkFolder::unlock);
      } catch (IOException e) {
        throw LinkstageException.io("list", path, e);
      }
    }
  }

  /** A build folder for a tool that builds outside its sources. */
  public Path build(String name) {
    return scratch().resolve(name);
  }

  /** The module's dependencies, as one prefix. */
  public Path dependencies() {
    return root.resolve("dependencies");
  }

  /** The programs of the dependencies that serve as tools. */
  public Path tools() {
    return root.resolve("tools/bin");
  }

  /** The {@code DESTDIR} of the build with this name. */
  public Path destination(String name) {
    return root.resolve("installed").resolve(name);
  }

  /** The prefix under {@link #destination}. */
  public Path installed(String name) {
    return destination(name).resolve("proc/linkstage");
  }

  public Path log(String step) {
    return real.resolve("logs").resolve(step + ".log");
  }

  /** Each way that tools may write a path under {@link #root}. */
  public List<String> spellings(Path path) {
    return Stream.of(path, real.resolve(root.relativize(path)))
        .map(FileTrees::slashed)
        .distinct()
        .toList();
  }
}
