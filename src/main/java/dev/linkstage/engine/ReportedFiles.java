package dev.linkstage.engine;

import dev.linkstage.support.FileStamp;
import dev.linkstage.support.FileTrees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Turns the names that programs report into files. Safe for use by many threads. */
final class ReportedFiles {
  /** The most spaces in a name that is put together again. */
  private static final int MAX_SPACES = 16;

  private final FileStates files;
  private final Path workingDirectory;
  private final Map<String, TrackedFile> known = new ConcurrentHashMap<>();

  ReportedFiles(FileStates files, Path workingDirectory) {
    this.files = files;
    this.workingDirectory = workingDirectory;
  }

  /**
   * How each file that an action did not declare is now, once.
   *
   * @throws InvalidPathException if the JVM cannot name one
   */
  Collection<Sighting> look(List<String> names, Action action) {
    Set<Path> declared = new HashSet<>(action.inputs());
    declared.addAll(action.outputs());
    Map<TrackedFile, Sighting> found = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      TrackedFile file = resolve(names.get(i));
      if (declared.contains(file.path) || found.containsKey(file)) {
        continue;
      }
      Sighting seen = files.fresh(file);
      int words = seen.is(FileStamp.Type.FILE) ? 1 : wordsOfOneName(names, i);
      if (words > 1) {
        file = resolve(String.join(" ", names.subList(i, i + words)));
        i += words - 1;
        seen = files.fresh(file);
      }
      if (!declared.contains(file.path)) {
        found.put(file, seen);
      }
    }
    return found.values();
  }

  /** GNU ld does not escape spaces, so a name can arrive in pieces. */
  private int wordsOfOneName(List<String> names, int from) {
    for (int words = 2; words <= MAX_SPACES + 1 && from + words <= names.size(); words++) {
      try {
        if (Files.isRegularFile(
            workingDirectory.resolve(String.join(" ", names.subList(from, from + words))))) {
          return words;
        }
      } catch (InvalidPathException e) {
        break;
      }
    }
    return 1;
  }

  private TrackedFile resolve(String name) {
    TrackedFile file = known.get(name);
    if (file == null) {
      file = files.track(withoutDots(workingDirectory.resolve(name)));
      known.put(name, file);
    }
    return file;
  }

  /** After a symbolic link, {@code ..} does not lead where the text suggests. */
  private static Path withoutDots(Path path) {
    Path plain = path.normalize();
    try {
      return plain.equals(path) || (Files.exists(plain) && Files.isSameFile(plain, path))
          ? plain
          : FileTrees.parent(path).toRealPath().resolve(FileTrees.name(path)).normalize();
    } catch (IOException e) {
      return plain;
    }
  }
}
