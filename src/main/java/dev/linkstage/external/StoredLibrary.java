package dev.linkstage.external;

import dev.linkstage.external.tool.WorkFolder;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.state.CacheEntry;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The files of an external library, as a cache entry holds them. */
record StoredLibrary(Library library, WorkFolder work) {
  List<Path> files() {
    return library.files().stream().map(LibraryFile::source).distinct().toList();
  }

  /** Whether each file is where its role and name put it. An entry may come from anywhere. */
  boolean isInPlace() {
    return library.files().stream()
        .allMatch(
            file -> {
              Path folder = root().resolve(file.role().toString());
              return file.source().equals(folder.resolve(file.name()))
                  && file.source().equals(file.source().normalize())
                  && !Path.of(file.name()).isAbsolute()
                  && !file.source().equals(folder);
            });
  }

  /**
   * Replaces the files that the last build left, but only once all the new ones are whole.
   *
   * @param others where the entry's further files go
   */
  void extract(CacheEntry entry, List<Path> others) throws IOException {
    if (!isInPlace()) {
      throw new CacheEntry.Damaged("it names a file outside the library's folder");
    }
    Path fresh = work.real().resolve("restoring");
    FileTrees.delete(fresh);
    try {
      List<Path> files = files();
      List<Path> copies = files.stream().map(root()::relativize).map(fresh::resolve).toList();
      entry.extract(Stream.concat(copies.stream(), others.stream()).toList());

      Set<Path> kept = new HashSet<>(files);
      FileTrees.walk(root(), folder -> false).stream()
          .filter(file -> !kept.contains(file))
          .forEach(FileTrees::delete);
      for (int i = 0; i < files.size(); i++) {
        place(copies.get(i), files.get(i));
      }
    } catch (LinkstageException e) {
      throw new IOException(e.getMessage(), e);
    } finally {
      FileTrees.delete(fresh);
    }
  }

  /** An unchanged file is left alone, so that nothing that uses it is made again. */
  private static void place(Path copy, Path file) throws IOException {
    if (!Files.isRegularFile(file)
        || Files.isExecutable(file) != Files.isExecutable(copy)
        || !FileTrees.sameContent(copy, file)) {
      FileTrees.delete(file);
      FileTrees.createFolder(FileTrees.parent(file));
      Files.move(copy, file, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  private Path root() {
    return work.real().resolve("library");
  }
}
