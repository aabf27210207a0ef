package dev.linkstage.external.installed;

import dev.linkstage.binary.Elf;
import dev.linkstage.external.tool.BuildTool;
import dev.linkstage.model.Kind;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.LibraryFileNames;
import dev.linkstage.model.Link;
import dev.linkstage.model.Member;
import dev.linkstage.model.Mode;
import dev.linkstage.model.Role;
import dev.linkstage.model.Target;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.prebuilt.ForeignLibrary;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import dev.linkstage.toolchain.Platform;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes a library of what a project installed. */
public final class InstalledProject {
  private static final int MOST_NAMED = 10;

  private final ModuleSpec spec;
  private final BuildContext context;
  private final List<InstalledTree> builds;
  private final InstalledTree tree;
  private final Relocation relocation;
  private final List<InstalledLibrary> installed;
  private final Declarations declared;
  private final OutputFolder output;

  /** {@code builds} has the main build, and then any that made static libraries. */
  public InstalledProject(List<InstalledTree> builds, BuildContext context) {
    this.spec = context.spec();
    this.context = context;
    this.builds = builds;
    tree = builds.stream().reduce(InstalledTree::plus).orElseThrow();
    relocation =
        new Relocation(context.work(), spec.baseDirectory(), context.setup().control().prefix());
    installed = InstalledLibrary.in(tree, context.arch());
    if (installed.size() > Member.MAX_COUNT) {
      throw LinkstageException.of(
          "external: the project installs %s libraries, and the limit is %s. Turn some off in <args>.",
          installed.size(), Member.MAX_COUNT);
    }
    declared = new Declarations(builds, installed, context, relocation);
    output = new OutputFolder(context, relocation);
  }

  public Library library() {
    MachineLibraries machine = new MachineLibraries(context);
    ProjectLinks links = new ProjectLinks(installed, declared, context, machine);
    List<InstalledLibrary> taken = links.withNeeds(chosen());
    List<Member> members = new ArrayList<>();
    List<Link> all = new ArrayList<>(links.fromPom(taken));
    Set<String> dropped =
        installed.stream()
            .flatMap(library -> Stream.ofNullable(library.shared))
            .map(LibraryFile::name)
            .collect(Collectors.toSet());
    for (InstalledLibrary library : taken) {
      List<LibraryFile> kinds = inWantedKinds(library);
      kinds.forEach(output::add);
      kinds.forEach(file -> dropped.remove(file.name()));
      members.add(
          member(
              library,
              kinds,
              taken.size() > 1 ? links.of(library, spec.coordinates().target()) : List.of()));
      all.addAll(links.platform(library));
    }
    if (installed.isEmpty()) {
      all.addAll(links.platform(null));
    }
    addOtherFiles(taken, dropped, links);
    List<LibraryFile> files = output.finish();
    ForeignBinaries.refuse(context, files);
    new UndeclaredLibraries(context, machine, links).refuse(tree, taken, files);
    warnOfLosses(taken);
    Library library =
        Library.empty(spec.coordinates(), spec.name(), context.runPaths().variant())
            .withFiles(files)
            .withMembers(members)
            .withLinks(oneForEachTarget(all))
            .withLinkName(members.size() == 1 ? members.get(0).linkName() : null)
            .withPublicDefines(declared.defines(taken))
            .withConsumerNeeds(declared.needs(taken))
            .withHeaderSubfolders(
                Stream.concat(
                        Stream.of("."),
                        declared.includeDirs().stream()
                            .filter(folder -> folder.startsWith("include/"))
                            .map(folder -> folder.substring("include/".length())))
                    .toList());
    return library.withIncludeDirs(
        Stream.of(Role.HEADER, Role.GENERATED)
            .flatMap(role -> library.includeDirsUnder(role, output.folder(role)).stream())
            .toList());
  }

  /** A link that one library hands up is handed up by the module. */
  private static List<Link> oneForEachTarget(List<Link> links) {
    Map<Target, Link> byTarget = new LinkedHashMap<>();
    links.forEach(
        link ->
            byTarget.merge(
                link.target(), link, (one, other) -> other.mode() == Mode.BOTH ? other : one));
    return List.copyOf(byTarget.values());
  }

  /** Names what was asked for and not built, and what the project gives that no consumer gets. */
  private void warnOfLosses(List<InstalledLibrary> taken) {
    for (Kind kind : Kind.values()) {
      List<String> lacking =
          taken.stream()
              .filter(library -> (kind == Kind.STATIC ? library.archive : library.shared) == null)
              .map(InstalledLibrary::name)
              .toList();
      if (spec.linking().kinds().contains(kind) && !lacking.isEmpty()) {
        Kind other = kind == Kind.STATIC ? Kind.SHARED : Kind.STATIC;
        context
            .log()
            .warn(
                "kinds: the project builds %s only as a %s library, so that is taken. Add the project's own option for %s libraries to <args>, or set <kinds>%s</kinds>."
                    .formatted(Text.list(lacking), other, kind, other));
      }
    }
    Path destination = context.work().destination(BuildTool.MAIN);
    List<String> outside =
        FileTrees.walk(destination, tree.prefix()::equals).stream()
            .map(file -> "/" + FileTrees.relative(destination, file))
            .sorted(
                Comparator.comparing(
                    path -> LibraryFileNames.of(FileTrees.lastPart(path)).isEmpty()))
            .toList();
    if (!outside.isEmpty()) {
      context
          .log()
          .warn(
              "external: the project installs %s outside its prefix, which the module leaves out: %s%s. Name a folder in the prefix in <args>; a Makefile with a variable of its own needs NAME=$(PREFIX)/lib there."
                  .formatted(
                      Text.count(outside.size(), "file"),
                      Text.list(outside.stream().limit(MOST_NAMED).toList()),
                      outside.size() > MOST_NAMED ? " and more" : ""));
    }
    List<String> options = declared.optionsLeftOut(taken);
    if (!options.isEmpty()) {
      context
          .log()
          .warn(
              "external: the project's package files ask consumers to compile with %s. That names a folder that does not exist, or is no valid define, so it is left out. Put the right value in <publicDefines>."
                  .formatted(String.join(" ", options)));
    }
  }

  private List<InstalledLibrary> chosen() {
    List<String> names = Objects.requireNonNull(spec.external()).libraries();
    List<Member> members =
        installed.stream().map(library -> member(library, List.of(), List.of())).toList();
    return names.isEmpty()
        ? installed
        : names.stream()
            .map(
                name ->
                    installed.get(
                        Member.indexOf(
                            members,
                            name,
                            () ->
                                "external/libraries: the project installs no library "
                                    + Text.quote(name)
                                    + ".")))
            .toList();
  }

  /** A library that the project builds in no wanted kind is taken as it is. */
  private List<LibraryFile> inWantedKinds(InstalledLibrary library) {
    List<LibraryFile> wanted =
        library.files().filter(file -> ForeignLibrary.isWanted(file.role(), spec)).toList();
    return wanted.isEmpty() ? library.files().toList() : wanted;
  }

  private Member member(InstalledLibrary library, List<LibraryFile> files, List<Link> links) {
    String linkName = Platform.of(context.arch()).linkName(library.name(), "");
    boolean needsLinkName =
        files.stream()
            .anyMatch(file -> file.role() == Role.SHARED && !file.name().equals(linkName));
    return new Member(
        library.name(),
        library.names.stream().skip(1).toList(),
        files.stream().map(LibraryFile::name).toList(),
        needsLinkName ? linkName : null,
        false,
        links,
        List.of());
  }

  private static Stream<String> platformNeeds(
      String name, List<InstalledLibrary> taken, ProjectLinks links) {
    return taken.stream()
        .filter(library -> library.archive != null && library.isCalled(name))
        .flatMap(library -> links.platform(library).stream())
        .map(link -> link.target().name());
  }

  /** {@code dropped} names the shared libraries that are not taken. */
  private void addOtherFiles(
      List<InstalledLibrary> taken, Set<String> dropped, ProjectLinks links) {
    Set<String> libraryPaths =
        installed.stream().flatMap(library -> library.paths.stream()).collect(Collectors.toSet());
    List<InstalledLibrary> left =
        installed.stream().filter(library -> !taken.contains(library)).toList();
    List<String> otherIncludeDirs =
        declared.includeDirs().stream()
            .filter(folder -> !folder.matches("include(/.*)?|lib|bin|share"))
            .toList();
    // Headers include each other by relative paths, so either all belong to the variant or none.
    Role headers = HeaderCopies.areAll(tree, context.sources()) ? Role.HEADER : Role.GENERATED;
    tree.files()
        .forEach(
            (path, file) -> {
              Role role = libraryPaths.contains(path) ? null : InstalledTree.roleOf(path);
              if (role == null || role == Role.CMAKE) {
                return;
              }
              String name = InstalledTree.nameIn(role, path);
              if (role == Role.PKG_CONFIG) {
                if (!declared.isAbout(name.replaceFirst("\\.pc$", ""), left)) {
                  output.write(
                      role,
                      name,
                      new PcFile(path, relocation.read(file))
                          .naming(installed.stream().flatMap(each -> each.names.stream()).toList())
                          .completed(own -> platformNeeds(own, taken, links))
                          .relocatable());
                }
              } else if (role == Role.PROGRAM
                  && !dropped.isEmpty()
                  && Elf.read(file)
                      .filter(elf -> !Collections.disjoint(elf.needed(), dropped))
                      .isPresent()) {
                context
                    .log()
                    .info(
                        "The program %s is left out, because it loads a library that <kinds> or <libraries> leaves out"
                            .formatted(name));
              } else {
                output.add(new LibraryFile(role == Role.HEADER ? headers : role, name, file));
              }
              // Some projects keep the header that depends on the target under lib.
              otherIncludeDirs.stream()
                  .filter(folder -> path.startsWith(folder + "/"))
                  .forEach(
                      folder ->
                          output.add(
                              new LibraryFile(
                                  Role.GENERATED, path.substring(folder.length() + 1), file)));
            });
    addCmakeFiles();
  }

  private void addCmakeFiles() {
    Map<String, String> renamed = new HashMap<>();
    for (InstalledLibrary library : installed) {
      for (String path : library.paths) {
        Path real = Inputs.MACHINE.realPath(Objects.requireNonNull(tree.files().get(path)));
        library
            .files()
            .filter(file -> file.source().equals(real))
            .forEach(file -> renamed.put(path.substring(path.indexOf('/') + 1), file.name()));
      }
    }
    for (int i = 0; i < builds.size(); i++) {
      Role role = i == 0 ? Role.CMAKE : Role.STATIC_CMAKE;
      builds
          .get(i)
          .files()
          .forEach(
              (path, file) -> {
                if (InstalledTree.roleOf(path) == Role.CMAKE) {
                  // That folder under share is for the module's own export. The one under lib is as
                  // deep.
                  String own = "/cmake/" + spec.name() + "/";
                  String text = relocation.read(file);
                  boolean moves = path.startsWith("share" + own);
                  output.write(
                      role,
                      moves ? "lib" + path.substring("share".length()) : path,
                      Relocation.cmake(
                          text.replaceAll(
                              "/share(?=/cmake/" + Pattern.quote(spec.name()) + "[/\"])", "/lib"),
                          path,
                          renamed));
                }
              });
    }
  }
}
