package dev.linkstage.external;

import dev.linkstage.external.tool.CmakeSearch;
import dev.linkstage.external.tool.PlatformLibraries;
import dev.linkstage.external.tool.Setup;
import dev.linkstage.external.tool.WorkFolder;
import dev.linkstage.metadata.LinkerSearch;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.LibraryFileNames;
import dev.linkstage.model.Linkable;
import dev.linkstage.model.Os;
import dev.linkstage.model.spec.ExternalSpec;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.RecordingInputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Host;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The part of the machine that a project may find: the platform's runtime, and the libraries that
 * links declare. CMake and Meson search a folder of symlinks to those, in place of the linker's
 * folders.
 */
final class SystemView {

  private final SetupReader reader;
  private final Setup setup;
  private final WorkFolder work;
  private final Libraries libraries;

  /** The files that the linker opens for the declared libraries. */
  private final List<Path> declared;

  /** The names for {@code -l} of the declared libraries. */
  private final Set<String> names = new TreeSet<>();

  SystemView(SetupReader reader, Setup setup, Libraries libraries) {
    this.reader = reader;
    this.setup = setup;
    this.libraries = libraries;
    work = setup.work();
    List<String> line = new ArrayList<>(setup.linkFlags());
    for (Linkable linked : libraries.all()) {
      if (linked instanceof Linkable.PkgConfig found) {
        line.addAll(found.libs());
      } else if (linked instanceof Linkable.LibraryPath path) {
        line.add(path.file().toString());
      } else if (linked instanceof Linkable.Searched) {
        line.add("-l" + linked.target().name());
      }
    }
    line.addAll(setup.libraries());
    declared =
        LinkerSearch.run(
                Inputs.MACHINE,
                line,
                setup.variant().arch(),
                work.root(),
                reader.toolchain()::linkerSearch)
            .inputs()
            .stream()
            .filter(file -> !file.startsWith(work.root()) && !file.startsWith(work.real()))
            .toList();
    declared.forEach(
        file -> LibraryFileNames.searchedAs(FileTrees.name(file)).ifPresent(names::add));
    line.stream()
        .filter(word -> word.startsWith("-l"))
        .forEach(word -> names.add(word.substring(2)));
    names.removeIf(PlatformLibraries::isRuntime);
  }

  List<Path> declaredFiles() {
    return declared;
  }

  /**
   * Records what decided the view, beyond the {@link #declaredFiles}: the packages beside the
   * declared libraries.
   */
  void recordOrigins(RecordingInputs inputs) {
    if (names.isEmpty() && packages().isEmpty()) {
      return;
    }
    Set<Path> folders = new LinkedHashSet<>(List.of(Path.of("/usr/share")));
    declared.forEach(file -> folders.add(FileTrees.parent(file)));
    reader.libraryFolders().forEach(folders::add);
    List<Path> packageFolders = new ArrayList<>();
    for (Path folder : folders) {
      inputs.list(folder.resolve("cmake"));
      packageFolders.add(folder.resolve("pkgconfig"));
    }
    for (String variable : List.of("PKG_CONFIG_PATH", "PKG_CONFIG_LIBDIR")) {
      packageFolders.addAll(
          FileTrees.folders(Objects.toString(inputs.variable(variable), ""), File.pathSeparator));
    }
    List<String> copied = Inputs.MACHINE.list(work.packages());
    for (Path folder : packageFolders) {
      inputs.list(folder).stream()
          .filter(copied::contains)
          .forEach(name -> inputs.dependOn(folder.resolve(name)));
    }
  }

  void write(ExternalSpec.Tool tool) {
    List<String> packages = packages().stream().map(found -> found.target().module()).toList();
    new SystemPackages(setup, reader.packageFolders()).write(packages, names);
    if (tool != ExternalSpec.Tool.CMAKE && tool != ExternalSpec.Tool.MESON) {
      // CMake still reads the package files that the project installs.
      CmakeSearch.write(setup, List.of(), List.of(), List.of(), List.of());
      return;
    }
    boolean hasLinks = !names.isEmpty() || !packages.isEmpty();
    if (Host.WINDOWS
        || setup.variant().arch().isMsvc()
        || setup.variant().arch().os() == Os.MACOS) {
      // An SDK holds only the platform's libraries, and the tools know best how to search it.
      CmakeSearch.writeForSdk(setup, hasLinks);
      return;
    }
    Set<Path> folders = new LinkedHashSet<>();
    declared.forEach(file -> folders.add(FileTrees.parent(file)));
    reader.libraryFolders().forEach(folders::add);
    folders.forEach(folder -> mirror(folder, tool == ExternalSpec.Tool.MESON));
    List<Path> mirrors = folders.stream().map(this::mirrorOf).filter(Files::isDirectory).toList();
    FileTrees.write(
        work.searchDirs(),
        "programs: =\nlibraries: ="
            + Stream.concat(Stream.of(work.dependencies().resolve("lib")), mirrors.stream())
                .map(String::valueOf)
                .collect(Collectors.joining(File.pathSeparator))
            + "\n");
    CmakeSearch.write(
        setup,
        mirrors,
        headerFolders(hasLinks),
        hasLinks ? cmakePackages(folders, packages) : List.of(),
        NamedPaths.foldersIn(setup.args()));
  }

  private List<Linkable.PkgConfig> packages() {
    return libraries.all().stream()
        .filter(Linkable.PkgConfig.class::isInstance)
        .map(Linkable.PkgConfig.class::cast)
        .toList();
  }

  private Path mirrorOf(Path folder) {
    return work.system().resolve(folder.toString().substring(1));
  }

  /**
   * Links the visible libraries of a folder. Meson also looks for a library by linking it, so with
   * {@code stubs} each other library gets a linker script that fails.
   */
  private void mirror(Path folder, boolean stubs) {
    for (String fileName : Inputs.MACHINE.list(folder)) {
      String name = LibraryFileNames.searchedAs(fileName).orElse(null);
      if (name == null) {
        continue;
      }
      if (names.contains(name) || isPlatform(folder, name)) {
        link(mirrorOf(folder).resolve(fileName), folder.resolve(fileName));
      } else if (stubs) {
        FileTrees.write(
            work.stubs().resolve(fileName),
            "ASSERT(0, \"%s is a library of this machine: declare it with <link><system>%s</system></link>\");\n"
                .formatted(name, name));
      }
    }
  }

  /** MinGW's own libraries are archives. One that was installed later has an import library. */
  private boolean isPlatform(Path folder, String name) {
    return PlatformLibraries.isRuntime(name)
        || (setup.variant().arch().os() == Os.WINDOWS
            && !Files.exists(folder.resolve("lib" + name + ".dll.a")));
  }

  private static void link(Path link, Path target) {
    try {
      FileTrees.createFolder(FileTrees.parent(link));
      if (!Files.exists(link, LinkOption.NOFOLLOW_LINKS)) {
        Files.createSymbolicLink(link, target);
      }
    } catch (IOException e) {
      throw LinkstageException.io("create", link, e);
    }
  }

  /** The C library's headers share their folder with other libraries' headers. */
  private List<Path> headerFolders(boolean hasLinks) {
    List<Path> roots = new ArrayList<>(setup.machine().roots());
    if (roots.isEmpty()) {
      Stream.ofNullable(reader.toolchain().linkerSearch().sysroot()).forEach(roots::add);
      roots.addAll(
          hasLinks ? List.of(Path.of("/usr/local"), Path.of("/usr")) : List.of(Path.of("/usr")));
    }
    declared.forEach(file -> roots.add(FileTrees.parent(file).resolve("..").normalize()));
    return Stream.concat(
            NamedPaths.searchedBy(setup.compileFlags(setup.c())).stream(),
            roots.stream()
                .flatMap(root -> Stream.of(root.resolve("usr/include"), root.resolve("include"))))
        .filter(Files::isDirectory)
        .distinct()
        .toList();
  }

  /** The folders of the CMake packages that have a declared name, or import a declared file. */
  private List<Path> cmakePackages(Set<Path> libraryFolders, List<String> packages) {
    Set<String> wanted =
        Stream.concat(names.stream(), packages.stream())
            .map(SystemView::plain)
            .collect(Collectors.toSet());
    Set<Path> parents = new LinkedHashSet<>();
    for (Path folder : libraryFolders) {
      parents.add(folder.resolve("cmake"));
      Stream.of("../share", "../../share")
          .map(share -> folder.resolve(share).normalize())
          .forEach(share -> parents.addAll(List.of(share, share.resolve("cmake"))));
    }
    return parents.stream()
        .flatMap(
            parent ->
                Inputs.MACHINE.list(parent).stream()
                    .flatMap(name -> FileTrees.parse(name).stream())
                    .map(parent::resolve)
                    .filter(
                        folder ->
                            wanted.contains(plain(FileTrees.name(folder)))
                                || (parent.endsWith("cmake") && importsDeclared(folder))))
        .filter(Files::isDirectory)
        .map(Inputs.MACHINE::realPath)
        .distinct()
        .toList();
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("^lib|-[\\d.]+$", "");
  }

  private boolean importsDeclared(Path folder) {
    return FileTrees.walk(folder, inner -> true).stream()
        .filter(file -> FileTrees.name(file).endsWith(".cmake"))
        .flatMap(file -> Text.ofTool(file).lines())
        .filter(line -> line.contains("IMPORTED_LOCATION") || line.contains("IMPORTED_IMPLIB"))
        .anyMatch(line -> names.stream().anyMatch(name -> line.contains("/lib" + name + ".")));
  }
}
