package dev.linkstage.external;

import dev.linkstage.external.tool.ReadTrace;
import dev.linkstage.external.tool.ReadTrace.Access;
import dev.linkstage.external.tool.WorkFolder;
import dev.linkstage.model.Language;
import dev.linkstage.state.FileStamp;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.RecordingInputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Turns the paths that a project's steps used into questions to the machine. */
final class TracedFiles {
  /**
   * The kernel's folders, the steps' own, and the settings of the C library for users, hosts,
   * languages and time zones. What the loader's cache leads to is itself read.
   */
  private static final Pattern IGNORED =
      Pattern.compile(
          "(?s)/(proc|sys|dev|tmp/\\.linkstage|(var/)?run/(nscd|systemd)|usr/(lib|share)/(locale.*|zoneinfo))(/.*)?"
              + "|/etc/(ld\\.so\\.cache|passwd|group|nsswitch\\.conf|hosts?|host\\.conf|hostname"
              + "|resolv\\.conf|localtime|locale\\.alias|machine-id|mtab)");

  private static final int LINK_DEPTH = 2;

  private final WorkFolder work;
  private final List<Path> caches;
  private final long start;
  private final RecordingInputs inputs;
  private final Set<Path> searchPath = new HashSet<>(Inputs.MACHINE.searchPath());
  private final Set<Path> read = new TreeSet<>();
  private final Set<String> programs = new TreeSet<>();
  private final Set<Path> headerFolders = new HashSet<>();

  /**
   * @param caches the folders of compiler caches, which do not change a result
   * @param start when the first step started, in nanoseconds since 1970
   */
  TracedFiles(WorkFolder work, List<Path> caches, long start, RecordingInputs inputs) {
    this.work = work;
    this.caches = caches;
    this.start = start;
    this.inputs = inputs;
  }

  /** The files that were read, in the copy of the sources and outside the work folder. */
  Set<Path> read() {
    return read;
  }

  /** The names that were looked for on {@code PATH}. */
  Set<String> programs() {
    return programs;
  }

  /**
   * Records the paths outside the work folder.
   *
   * @throws LinkstageException if one of them has changed since it was used
   */
  void record(Collection<Access> accesses) {
    for (Access access : accesses) {
      if (access.kind() == ReadTrace.Kind.NETWORK || IGNORED.matcher(access.path()).matches()) {
        continue;
      }
      // The sandbox shows the machine's temporary folders under this name.
      String text = access.path().replaceFirst("^((?:/var)?/tmp)/\\.outside(?=/|$)", "$1");
      Path path =
          FileTrees.parse(text)
              .orElseThrow(() -> LinkstageException.of("Java cannot name %s here", text));
      if (path.startsWith(work.root())) {
        path = work.real().resolve(FileTrees.without(work.root(), path));
      }
      if (path.startsWith(work.real())) {
        path = path.normalize();
      }

      if (path.startsWith(work.real())) {
        if (access.kind() == ReadTrace.Kind.READ && isSource(path)) {
          read.add(path);
        }
      } else if (!isOwn(path)) {
        recordOutside(access, path);
      }
    }
    Set<Path> reached = new HashSet<>();
    for (Path file : read) {
      Stream.iterate(file, path -> path != null, Path::getParent).forEach(reached::add);
    }
    headerFolders.forEach(folder -> recordLinks(folder, reached, LINK_DEPTH));
  }

  private boolean isSource(Path path) {
    return path.startsWith(work.real().resolve(work.root().relativize(work.source())))
        && Files.isRegularFile(path);
  }

  /** A folder that leads to the work folder or is on {@code PATH}, or the file of a cache. */
  private boolean isOwn(Path path) {
    return work.real().startsWith(path)
        || work.root().startsWith(path)
        || searchPath.contains(path)
        || caches.stream().anyMatch(path::startsWith);
  }

  private void recordOutside(Access access, Path path) {
    FileStamp stamp = FileStamp.find(path);
    if (stamp == null && isTemporary(path) && access.existed()) {
      return;
    }
    boolean isRead =
        access.kind() == ReadTrace.Kind.READ
            && stamp != null
            && stamp.type() == FileStamp.Type.FILE;
    boolean isListed = access.kind() == ReadTrace.Kind.LISTED;
    if (access.existed() != (stamp != null)
        || (stamp != null && (isRead || isListed) && wasWrittenSinceStart(stamp))) {
      throw LinkstageException.of("%s changed during the build", path);
    }

    String name = FileTrees.name(path);
    if (searchPath.contains(path.getParent())) {
      programs.add(name);
    }
    if (Language.isHeader(name) && access.kind() == ReadTrace.Kind.READ) {
      headerFolders.add(FileTrees.parent(path));
    }
    if (stamp == null) {
      inputs.exists(path);
      return;
    }
    if (Files.isSymbolicLink(path)) {
      inputs.realPath(path);
    }
    if (isRead) {
      read.add(path);
      inputs.dependOnContent(path);
    } else if (isListed) {
      inputs.list(path);
    } else if (!inputs.isDirectory(path)) {
      inputs.isFile(path);
      inputs.isProgram(path);
    }
  }

  /** A date in the future is no recent write. */
  private boolean wasWrittenSinceStart(FileStamp stamp) {
    return !stamp.changedBefore(start) && stamp.changed() <= FileStamp.now();
  }

  private static boolean isTemporary(Path path) {
    return Stream.of("/tmp", "/var/tmp", Inputs.MACHINE.variable("TMPDIR"))
        .anyMatch(folder -> folder != null && !folder.isEmpty() && path.startsWith(folder));
  }

  /** gcc resolves the links to a system header unseen, and opens only the file behind them. */
  private void recordLinks(Path folder, Set<Path> reached, int depth) {
    for (String name : Inputs.MACHINE.list(folder)) {
      Path entry = FileTrees.parse(name).map(folder::resolve).orElse(null);
      if (entry != null && Files.isSymbolicLink(entry)) {
        if (reached.contains(Inputs.MACHINE.realPath(entry))) {
          inputs.realPath(entry);
        }
      } else if (entry != null && depth > 1 && Files.isDirectory(entry)) {
        recordLinks(entry, reached, depth - 1);
      }
    }
  }
}
