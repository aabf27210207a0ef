package dev.linkstage.engine;

import dev.linkstage.model.Command;
import dev.linkstage.state.FileStamp;
import dev.linkstage.support.FileTrees;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * Finds the files that a compiler or linker wrote beside its declared outputs, such as coverage
 * notes or split debug information: those named after the first output, or by an argument.
 */
record SideOutputs(Disk disk, BuildLog log, Path workingDirectory, Path buildDirectory) {
  /** Empty if one of them is outside the build folder, or could be another action's. */
  Optional<List<Path>> of(Action action, Command command, long start) {
    if (!action.searches()) {
      return Optional.of(List.of());
    }
    Set<Path> found = new TreeSet<>();
    Path first = action.outputs().get(0);
    String stem = FileTrees.stem(first) + ".";
    for (String name : FileTrees.names(FileTrees.parent(first))) {
      if (name.startsWith(stem) && isNew(first.resolveSibling(name), action, command, start)) {
        if (name.indexOf('.', stem.length()) >= 0 && !name.startsWith(FileTrees.name(first))) {
          return Optional.empty();
        }
        found.add(first.resolveSibling(name));
      }
    }

    for (String argument : command.arguments()) {
      for (String part : argument.split("[=,]", -1)) {
        if (!part.startsWith("-") && FileTrees.parse(part).isPresent()) {
          Path file = workingDirectory.resolve(part).normalize();
          if (isNew(file, action, command, start)) {
            found.add(file);
          }
        }
      }
    }
    return found.stream().allMatch(file -> file.startsWith(buildDirectory))
        ? Optional.of(List.copyOf(found))
        : Optional.empty();
  }

  private boolean isNew(Path file, Action action, Command command, long start) {
    TrackedFile known = log.find(file);
    if ((known != null && !known.owners.isEmpty())
        || action.outputs().contains(file)
        || command.supportFiles().containsKey(file)) {
      return false;
    }
    FileStamp stamp = disk.stat(file);
    return stamp != null
        && stamp.type() == FileStamp.Type.FILE
        && !stamp.changedBefore(start)
        && !action.inputs().contains(file);
  }
}
