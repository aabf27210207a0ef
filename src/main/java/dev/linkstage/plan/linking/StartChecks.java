package dev.linkstage.plan.linking;

import dev.linkstage.binary.ArFile;
import dev.linkstage.binary.Elf;
import dev.linkstage.binary.SharedObject;
import dev.linkstage.link.Indirect;
import dev.linkstage.link.LinkPlan;
import dev.linkstage.link.Planned;
import dev.linkstage.model.Kind;
import dev.linkstage.model.Language;
import dev.linkstage.model.Library;
import dev.linkstage.model.Os;
import dev.linkstage.model.Role;
import dev.linkstage.model.Target;
import dev.linkstage.plan.context.VariantContext;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Refuses links that a linker would fail on in its own words, or whose program the loader could not
 * start.
 */
final class StartChecks {
  private static final Pattern SONAME =
      Pattern.compile(
          "(?:^|\\s)(?:-Wl(?:,\\S*)?,|-Xlinker )(?:--?soname|-h|-install_name)(?:[=,]| -Wl,| -Xlinker )([^,\\s]+)");

  private final VariantContext context;
  private final String output;
  private final LinkPlan plan;

  /** {@code output} names the program or shared library that the plan links. */
  StartChecks(VariantContext context, String output, LinkPlan plan) {
    this.context = context;
    this.output = output;
    this.plan = plan;
  }

  /**
   * Maven may choose another version of a library than the one that a shared library was linked
   * with, and that version may have another file name.
   */
  void requireLoadedNames() {

    for (Indirect item : plan.indirect()) {
      Library holder = item.holder();
      if (item.kind() != Kind.SHARED
          || isOwn(holder)
          || !(item.library() instanceof Library chosen)) {
        continue;
      }
      String present = chosen.file(Role.SHARED).orElseThrow().name();
      String name = otherVersionLoaded(holder, present);
      if (!name.isEmpty()) {
        throw LinkstageException.of(
            "%s could not start: %s loads %s, but this build uses %s, whose shared library is %s (%s). Depend on the version of %s that %s was built with, or build %s again against this one.",
            output,
            holder.coordinates(),
            name,
            chosen.coordinates(),
            present,
            item.route(),
            chosen.name(),
            holder.name(),
            holder.name());
      }
    }
  }

  /** A program that {@code -static} links has no loader. */
  void requireNothingShared() {
    for (Planned item : plan.line()) {
      if (item.kind() == Kind.SHARED) {
        throw LinkstageException.of(
            "Cannot link %s: -static in the link flags forbids shared libraries, but %s is taken as shared (%s), because of %s. Build and link it as static, or remove -static.",
            output,
            item.library().target().name(),
            item.route(),
            item.reason() == Planned.Reason.ASKED ? "a link's <kind>" : "its <kinds>");
      }
    }
  }

  /** No linker sees a plugin, so the program must already have whatever the plugin hands up. */
  void requireProvided(LinkPlan plugin) {
    for (Planned item : plugin.line()) {
      Target target = item.library().target();
      if (item.calledByShared()
          && item.library() instanceof Library
          && plan.line().stream().noneMatch(own -> own.library().target().equals(target))) {
        throw LinkstageException.of(
            "%s could not open its plugin: the plugin leaves %s to the program (%s), and the program does not link it. Add %s to <dependencies>, or link it into the plugin without <mode>bubble-up</mode>.",
            output, target.name(), item.route(), target.name());
      }
    }
  }

  /**
   * Consumers ask the loader for the name inside a shared library, so it must be the file's own.
   */
  void requireOwnName(List<String> flags) {
    Matcher given = SONAME.matcher(String.join(" ", flags));
    if (given.find() && !given.group(1).equals(output) && !given.group(1).endsWith("/" + output)) {
      throw LinkstageException.of(
          "linkFlags: they name the shared library %s, but its file is %s, so no program that links it could start. Remove that flag, and set <soVersion> or <name>.",
          given.group(1), output);
    }
  }

  /**
   * Returns the flags that reading other builds' link-time optimisation needs. Only the compiler
   * that wrote such objects can read them.
   */
  List<String> flagsForLto(Language driver) {
    List<String> flags = List.of();
    for (Planned item : plan.line()) {
      Path archive =
          item.library() instanceof Library library && isOwn(library) ? null : item.archive();
      String theirs =
          archive == null
              ? ""
              : context
                  .inputs()
                  .derive(archive, "lto compiler", unused -> ArFile.ltoCompiler(archive));
      if (theirs.isEmpty()) {
        continue;
      }
      String family = context.toolchain().compiler(driver);
      String ours = family + " " + context.toolchain().compilerVersion(driver);
      if (theirs.equals("clang") && family.equals("clang")) {
        flags = List.of("-flto");
      } else if (!theirs.equals(ours) && !theirs.equals(family) && !family.equals("msvc")) {
        throw LinkstageException.of(
            "Cannot link %s: the static library %s was built by %s with lto, and %s cannot read such objects (%s). Build both with one compiler, link %s as shared, or take it in a grade without lto.",
            output,
            item.library().target().name(),
            theirs,
            ours,
            item.route(),
            item.library().target().name());
      }
    }
    return flags;
  }

  /**
   * Warns of a shared library that the linker finds through the user's flags, where the loader does
   * not look.
   */
  void warnOfUnshipped(List<String> flags) {
    if (!context.variant().arch().os().isElf()
        || flags.stream().noneMatch(flag -> flag.startsWith("-L") || flag.contains(".so"))
        || flags.stream().anyMatch(flag -> flag.matches(".*[,-](-rpath|-R)([,=].*)?|-rpath"))) {
      return;
    }
    List<String> arguments = new ArrayList<>(flags);
    plan.line().stream()
        .filter(
            item ->
                item.library().target() instanceof Target.Searched && item.kind() != Kind.STATIC)
        .forEach(item -> arguments.add("-l" + item.library().target().name()));
    for (Path file : context.linkerInputs(arguments)) {
      Path folder = context.inputs().realPath(FileTrees.parent(file));
      if (FileTrees.name(file).matches(".*\\.so(\\.\\d+)*")
          && context.toolchain().libraryDirs().stream()
              .map(context.inputs()::realPath)
              .noneMatch(folder::equals)) {
        refuseNamesake(file);
        context
            .log()
            .warn(
                "linkFlags: the linker takes %s, but the loader does not search that folder, so programs will not start without LD_LIBRARY_PATH. Name the file in <link><path>, which ships it."
                    .formatted(context.show(file)));
      }
    }
  }

  /** The program would start, with the machine's library of the same SONAME. */
  private void refuseNamesake(Path file) {
    Inputs inputs = context.inputs();
    String soname =
        inputs.derive(
            file, "soname", unused -> Elf.read(file).map(Elf::soname).orElse(FileTrees.name(file)));
    for (Path folder : context.toolchain().libraryDirs()) {
      Path loaded = folder.resolve(soname).normalize();
      if (inputs.isFile(loaded) && !inputs.isSameFile(loaded, file)) {
        throw LinkstageException.of(
            "linkFlags: the linker takes %s, but the loader would take %s in its place. Name the file in <link><path>, which ships it, or add -Wl,-rpath,FOLDER with the folder to load it from.",
            context.show(file), loaded);
      }
    }
  }

  private boolean isOwn(Library library) {
    return library.target().whole().equals(context.spec().coordinates().target());
  }

  /**
   * The name under which a library loads another version of {@code present}; empty if it does not.
   */
  private String otherVersionLoaded(Library library, String present) {
    Path file = library.file(Role.SHARED).orElseThrow().source();
    Os os = library.variant().arch().os();
    return context
        .inputs()
        .derive(
            file,
            "loads in place of " + present,
            unused -> {
              try {
                List<String> needed =
                    os.isElf()
                        ? Elf.read(file).map(Elf::needed).orElse(List.of())
                        : SharedObject.read(file, os).needed();
                return needed.stream()
                    .filter(
                        name ->
                            !needed.contains(present)
                                && withoutVersion(name).equals(withoutVersion(present)))
                    .findFirst()
                    .orElse("");
              } catch (LinkstageException e) {
                // The linker reports a file that it cannot read.
                return "";
              }
            });
  }

  /** Removes the version from {@code libx.so.1}, {@code libx.1.dylib} or {@code libx-1.dll}. */
  private static String withoutVersion(String name) {
    return name.replaceFirst("(?<=\\.so)[.\\d]+$|[.-][.\\d]+(?=\\.(dylib|dll)$)", "");
  }
}
