package dev.linkstage.build.linking;

import dev.linkstage.build.context.BuildContext;
import dev.linkstage.engine.Action;
import dev.linkstage.link.LinkPlan;
import dev.linkstage.link.Planned;
import dev.linkstage.model.Kind;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Linkable;
import dev.linkstage.model.Os;
import dev.linkstage.model.Role;
import dev.linkstage.model.Target;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Observed;
import dev.linkstage.toolchain.LinkInput;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A plan as the toolchain takes it, with the files that the link then depends on. */
final class PlannedInputs {
  private final BuildContext context;
  private final List<LinkInput> inputs = new ArrayList<>();
  private final List<Path> archives = new ArrayList<>();
  private final List<Path> shared = new ArrayList<>();
  private boolean cxx;

  PlannedInputs(BuildContext context, LinkPlan plan) {
    this.context = context;
    cxx = plan.needsCxxRuntime();
    for (List<Planned> group : plan.groups()) {
      List<LinkInput> members = group.stream().flatMap(item -> translate(item).stream()).toList();
      inputs.addAll(group.size() > 1 ? List.of(new LinkInput.Group(members)) : members);
    }
  }

  /** Adds shared libraries that become a need of the output only if its own objects call them. */
  void addIfUsed(List<Planned> libraries) {
    List<LinkInput> more = libraries.stream().flatMap(item -> translate(item).stream()).toList();
    boolean elf = context.variant().arch().os() == Os.LINUX && !more.isEmpty();
    if (elf) {
      inputs.add(new LinkInput.Raw(List.of("-Wl,--push-state,--as-needed")));
    }
    inputs.addAll(more);
    if (elf) {
      inputs.add(new LinkInput.Raw(List.of("-Wl,--pop-state")));
    }
  }

  List<LinkInput> inputs() {
    return inputs;
  }

  /** Whether anything on the line that is linked statically is C++. */
  boolean needsCxxRuntime() {
    return cxx;
  }

  Action addInputsTo(Action link) {
    Action action = link.inputs(archives);
    for (Path file : shared) {
      action = action.input(file, SharedInterface.KEY, SharedInterface::of);
    }
    return action;
  }

  static boolean needsCxxRuntime(BuildContext context, Path archive) {
    return Boolean.parseBoolean(
        context
            .engine()
            .memo(
                archive, "cxx-runtime-1", file -> String.valueOf(Archives.needsCxxRuntime(file))));
  }

  private List<LinkInput> translate(Planned item) {
    Linkable linkable = item.library();
    if (linkable instanceof Library library) {
      return List.of(
          file(
              item,
              library.linkerInput(Objects.requireNonNull(item.kind())).orElseThrow().source(),
              library.file(Role.SHARED).orElse(null)));
    }
    if (linkable instanceof Linkable.LibraryPath path) {
      cxx |= path.kind() == Kind.STATIC && needsCxxRuntime(context, path.file());
      return List.of(file(item, path.file(), path.runtime()));
    }
    if (linkable instanceof Linkable.PkgConfig found) {
      List<LinkInput> translated =
          new PackageInputs(context, found).inputs(item.kind(), item.wholeArchive());
      for (LinkInput input : translated) {
        Path archive =
            input instanceof LinkInput.File file
                ? file.path()
                : input instanceof LinkInput.WholeArchive whole ? whole.path() : null;
        if (archive != null) {
          archives.add(archive);
          cxx |= needsCxxRuntime(context, archive);
        }
      }
      return translated;
    }
    String name = linkable.target().name();
    return List.of(
        linkable.target() instanceof Target.Framework
            ? new LinkInput.Framework(name)
            : new LinkInput.Searched(name, item.kind(), item.wholeArchive()));
  }

  private LinkInput file(Planned item, Path file, @Nullable LibraryFile runtime) {
    Os os = context.variant().arch().os();
    if (item.kind() == Kind.STATIC) {
      archives.add(file);
      // Apple's linker takes no member from an archive for the sake of a dylib.
      return item.wholeArchive() || (item.calledByShared() && os == Os.MACOS)
          ? new LinkInput.WholeArchive(file)
          : new LinkInput.File(file);
    }
    shared.add(file);
    if (os == Os.LINUX && runtime != null && mayLackSoname(item, file)) {
      // Named by its path, such a library would be loaded by that path.
      return new LinkInput.Raw(
          List.of(
              "-L" + context.toolchain().spell(FileTrees.parent(file)),
              "-l:" + FileTrees.name(file)));
    }
    return new LinkInput.File(file);
  }

  /**
   * The module's own library may not be there yet. It has a SONAME unless another tool linked it.
   */
  private boolean mayLackSoname(Planned item, Path file) {
    if (item.library().target().equals(context.spec().coordinates().target())) {
      return !context.spec().prebuilt().isEmpty();
    }
    return Observed.isRegularFile(file)
        && Boolean.parseBoolean(
            context
                .engine()
                .memo(
                    file,
                    "lacks-soname-1",
                    library ->
                        String.valueOf(
                            Elf.read(library).filter(elf -> elf.soname() == null).isPresent())));
  }
}
