package dev.linkstage.external;

import dev.linkstage.external.tool.PlatformLibraries;
import dev.linkstage.external.tool.WorkFolder;
import dev.linkstage.model.Language;
import dev.linkstage.state.FileStamp;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.RecordingInputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.toolchain.CompileRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Records the files and folders outside a project that its finished build may have used. Each
 * method throws if one of them has changed since the build started.
 */
final class MachineFiles {
  private static final int MAX_NAMED_FILES = 10_000;
  private static final int HEADER_DEPTH = 4;
  private static final Pattern LIBRARY =
      Pattern.compile("lib(.+?)\\.(?:a|so(?:\\.\\d+)*|dll\\.a|tbd)");
  private static final List<String> KERNEL = List.of("/proc", "/sys", "/dev");
  private static final List<String> TEMPORARY = List.of("/tmp", "/var/tmp", "/run", "/var/run");
  private static final List<String> SYSTEM =
      List.of("/usr", "/lib", "/lib64", "/bin", "/sbin", "/etc", "/var");

  private final WorkFolder work;
  private final long start;
  private final RecordingInputs inputs;
  private final Set<Path> files = new HashSet<>();
  private final Set<Path> trees = new HashSet<>();
  private final Set<Path> listed = new HashSet<>();
  private int namedFiles;

  /**
   * @param start when the build started, in nanoseconds since 1970
   */
  MachineFiles(WorkFolder work, long start, RecordingInputs inputs) {
    this.work = work;
    this.start = start;
    this.inputs = inputs;
  }

  /** Whether a path belongs to the system, and so may be the same on a team's machines. */
  static boolean isOfSystem(Path path) {
    return SYSTEM.stream().anyMatch(path::startsWith);
  }

  void file(Path file) {
    if (files.add(file)) {
      requireOlder(file);
      inputs.dependOn(file);
    }
  }

  /** A header looks for the ones that it includes beside itself first. */
  void neighbours(Path file) {
    Path folder = FileTrees.parent(file);
    if (Language.isHeader(FileTrees.name(file))
        && !TEMPORARY.contains(folder.toString())
        && listed.add(folder)) {
      list(folder);
    }
  }

  /**
   * No tool lists what a configure test looked for in vain. So the names in the compiler's folders
   * count, and so does the runtime that every link reads.
   */
  void searchFolders(SetupReader reader, List<Language> languages) {
    Path base = reader.request().spec().baseDirectory();
    for (Language language : languages) {
      CompileRequest plain =
          new CompileRequest(base, language, base, List.of(), List.of(), List.of(), null, Map.of());
      reader
          .toolchain()
          .includeFolders(plain, List.of())
          .forEach(folder -> names(folder.normalize(), HEADER_DEPTH));
    }
    for (Path folder : reader.libraryFolders().toList()) {
      for (String name : list(folder)) {
        Matcher library = LIBRARY.matcher(name);
        if (library.matches()
            ? PlatformLibraries.isImplicit(library.group(1)) || library.group(1).equals("m")
            : name.matches("\\w?crt\\w*\\.o")) {
          file(folder.resolve(name));
        }
      }
    }
  }

  private void names(Path folder, int depth) {
    if (!trees.add(folder)) {
      return;
    }
    for (Path entry : entries(folder)) {
      // gcc reports a system header by its real path, which hides a link that is later changed.
      if (Files.isSymbolicLink(entry)) {
        inputs.realPath(entry);
      }
      if (depth > 1 && !Language.isHeader(FileTrees.name(entry)) && Files.isDirectory(entry)) {
        names(entry, depth - 1);
      }
    }
  }

  /**
   * Records a path that a command names.
   *
   * @param whole whether the command uses all that is in a folder
   */
  void named(Path path, boolean whole) {
    if (path.startsWith(work.root())
        || path.startsWith(work.real())
        || KERNEL.stream().anyMatch(path::startsWith)
        || TEMPORARY.contains(path.toString())) {
      return;
    }
    if (!Files.exists(path)) {
      inputs.exists(path);
    } else if (Files.isRegularFile(path)) {
      file(path);
    } else if (isOfSystem(path) && !whole) {
      list(path);
    } else {
      content(path, path, new HashSet<>());
    }
  }

  private void content(Path top, Path folder, Set<Path> visited) {
    if (!visited.add(Inputs.MACHINE.realPath(folder))) {
      return;
    }
    for (Path entry : entries(folder)) {
      if (!files.contains(entry) && ++namedFiles > MAX_NAMED_FILES) {
        throw LinkstageException.of("it names %s, which holds too many files to follow", top);
      }
      if (Files.isDirectory(entry)) {
        content(top, entry, visited);
      } else if (Files.isRegularFile(entry)) {
        file(entry);
      }
    }
  }

  private List<Path> entries(Path folder) {
    return list(folder).stream()
        .flatMap(name -> FileTrees.parse(name).map(folder::resolve).stream())
        .toList();
  }

  private List<String> list(Path folder) {
    requireOlder(folder);
    return inputs.list(folder);
  }

  private void requireOlder(Path path) {
    FileStamp stamp = FileStamp.find(path);
    if (stamp != null && stamp.changedSince(start)) {
      throw LinkstageException.of("%s changed during the build", path);
    }
  }
}
