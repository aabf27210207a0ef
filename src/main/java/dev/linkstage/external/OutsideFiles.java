package dev.linkstage.external;

import dev.linkstage.external.tool.Setup;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.state.FileStamp;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Records the files outside a project that its build depends on.
 *
 * @param own the user's folders. Another folder that an argument names, such as {@code
 *     --sysconfdir=/etc}, is not an input.
 */
record OutsideFiles(ModuleSpec spec, Setup setup, List<Path> own) {
  /** The files that flags and args name, and the contents of the folders that they name. */
  void recordNamed(Inputs inputs) {
    List<String> words =
        Stream.of(setup.c().flags(), setup.cxx() == null ? List.<String>of() : setup.cxx().flags())
            .flatMap(List::stream)
            .filter(flag -> !flag.matches("-f\\w+-prefix-map=.*|-D.*"))
            .collect(Collectors.toCollection(ArrayList::new));
    words.addAll(setup.control().words());
    List<Path> searched = NamedPaths.searchedBy(words);
    Stream.concat(searched.stream(), NamedPaths.in(words).stream())
        .distinct()
        .filter(this::isInput)
        .forEach(
            path -> {
              if (Files.isRegularFile(path)) {
                recordFile(path, inputs);
              } else if (own.stream().anyMatch(path::startsWith)
                  // A folder of the system may be huge, and compilers report what they read there.
                  || (searched.contains(path)
                      && !Inputs.MACHINE.realPath(path).startsWith("/usr"))) {
                new ProjectFolder(path, path).contents(inputs, spec);
              }
            });
    NamedPaths.in(setup.linkFlags()).stream()
        .filter(path -> isInput(path) && Files.isRegularFile(path))
        .forEach(inputs::dependOn);
  }

  /**
   * Records and returns those of the files that the tool read which are outside. One that was
   * edited while the tool ran may have been read in either state.
   *
   * @param start when the tool started, in nanoseconds since 1970
   */
  List<Path> recordRead(Collection<Path> files, long start, Inputs inputs) {
    List<Path> outside = files.stream().filter(this::isInput).sorted().toList();
    for (Path file : outside) {
      inputs.dependOn(file);
      FileStamp stamp = FileStamp.find(file);
      if (stamp != null && stamp.changedSince(start)) {
        inputs.markUncacheable();
      }
    }
    return outside;
  }

  private boolean isInput(Path path) {
    return Stream.of(setup.work().root(), setup.work().real(), Path.of("/proc"), Path.of("/dev"))
            .noneMatch(path::startsWith)
        && !path.equals(spec.buildDirectory());
  }

  /** No tool lists the scripts that an initial cache or a Makefile includes from beside itself. */
  private static void recordFile(Path file, Inputs inputs) {
    inputs.dependOn(file);
    String name = FileTrees.name(file);
    if (name.matches(".*\\.(cmake|mk)")) {
      Path folder = FileTrees.parent(file);
      Inputs.MACHINE.list(folder).stream()
          .filter(other -> other.endsWith(name.substring(name.lastIndexOf('.'))))
          .forEach(other -> inputs.dependOn(folder.resolve(other)));
    }
  }
}
