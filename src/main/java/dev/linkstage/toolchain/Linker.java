package dev.linkstage.toolchain;

import dev.linkstage.model.Command;
import dev.linkstage.support.Observed;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Writes the archive and link commands of one platform. Each method is as in {@link Toolchain}. */
interface Linker {
  Command archive(Path output, List<Path> objects);

  Command link(LinkRequest request);

  Optional<ExportList> exportList(LinkRequest request);

  List<Path> libraryDirs();

  default List<Path> runtimeFiles(boolean cxx) {
    return List.of();
  }

  /**
   * The first file of this name in the folders that a link's arguments name, then in {@link
   * #libraryDirs}.
   */
  default Optional<Path> search(Path base, List<String> named, String name) {
    return Stream.concat(
            named.stream().flatMap(folder -> Machine.path(folder).stream()), libraryDirs().stream())
        .flatMap(folder -> Machine.path(name).map(base.resolve(folder)::resolve).stream())
        .filter(Observed::isRegularFile)
        .map(Path::normalize)
        .findFirst();
  }
}
