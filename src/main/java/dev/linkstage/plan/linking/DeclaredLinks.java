package dev.linkstage.plan.linking;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.model.Dependencies;
import dev.linkstage.model.Kind;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Link;
import dev.linkstage.model.Linkable;
import dev.linkstage.model.Mode;
import dev.linkstage.model.Names;
import dev.linkstage.model.Os;
import dev.linkstage.model.Target;
import dev.linkstage.model.spec.DeclaredLink;
import dev.linkstage.plan.context.VariantContext;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Nearest;
import dev.linkstage.support.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Matches the {@code <link>}s of a pom with its dependencies and files. */
final class DeclaredLinks {
  private final VariantContext context;
  private final Dependencies dependencies;
  private final Map<Target, Linkable> bundled = new LinkedHashMap<>();
  private final List<Link> tools = new ArrayList<>();

  DeclaredLinks(VariantContext context, Dependencies dependencies) {
    this.context = context;
    this.dependencies = dependencies;
  }

  /** The library files inside the module that {@link #match} found. */
  Collection<Linkable> bundled() {
    return bundled.values();
  }

  /** The links with the mode {@code tool} that {@link #match} found, and left out. */
  List<Link> tools() {
    return tools;
  }

  /** One link per dependency, in pom order, then the other links whose conditions hold. */
  List<Link> match(Predicate<DeclaredLink> holds) {
    List<DeclaredLink> all = context.spec().linking().links();
    Map<Target, DeclaredLink> enabled = new LinkedHashMap<>();
    List<DeclaredLink> disabled = new ArrayList<>();
    Map<Target, DeclaredLink> forTools = new LinkedHashMap<>();
    List<Target.Dependency> unused = context.spec().features().unusedDependencies();
    for (DeclaredLink link : all) {
      if (!holds.test(link) || unused.stream().anyMatch(link::isFor)) {
        disabled.add(link);
      } else if (link.mode() == Mode.TOOL) {
        disabled.add(link);
        forTools.putIfAbsent(tool(link), link);
      } else if (enabled.put(target(link), link) != null) {
        throw invalid(
            link,
            "another <link> names the same library. Merge the two, or give them <when> conditions that exclude each other.");
      }
    }
    Map<Target, Link> links = new LinkedHashMap<>();
    for (Link plain : dependencies.declared()) {
      if (enabled.containsKey(plain.target())
          || disabled.stream().noneMatch(link -> link.isFor(plain.target()))) {
        links.put(plain.target(), plain);
      }
      DeclaredLink tool = forTools.get(plain.target());
      if (tool != null) {
        tools.add(ToolLink.of(tool, plain, links.containsKey(plain.target())));
      }
    }
    Map<Target, Link> named = new LinkedHashMap<>(links);
    enabled.keySet().forEach(target -> named.putIfAbsent(target, Link.to(target)));
    enabled.forEach(
        (target, link) -> {
          List<Target> needs =
              link.needs().stream()
                  .flatMap(name -> needed(link, name, named.keySet(), enabled, disabled).stream())
                  .toList();
          links.put(
              target,
              new Link(
                  target,
                  link.mode(),
                  kind(link),
                  link.wholeArchive(),
                  link.isPrivate(),
                  link.duplicable(),
                  needs,
                  link.grade(),
                  links.getOrDefault(target, Link.to(target)).scope(),
                  link.libraries(),
                  link.compatible()));
        });
    return List.copyOf(links.values());
  }

  private Target tool(DeclaredLink link) {
    if (link.form() != DeclaredLink.Form.DEPENDENCY) {
      throw invalid(
          link,
          "the mode tool is for a <dependency>. A program of this machine needs no link, since it is found on PATH.");
    }
    if (link.kind() != null
        || link.wholeArchive()
        || link.isPrivate()
        || link.duplicable()
        || !link.needs().isEmpty()
        || !link.libraries().isEmpty()) {
      throw invalid(
          link,
          "a link with the mode tool links nothing, so it cannot say how. To link the dependency too, give it a second <link> with those elements.");
    }
    return dependency(link);
  }

  private static @Nullable Kind kind(DeclaredLink link) {
    if (link.mode() == Mode.DLOPEN && (link.wholeArchive() || link.kind() == Kind.STATIC)) {
      throw LinkstageException.of(
          "%s: the mode dlopen needs a shared library. Remove <kind> and <wholeArchive>, or choose another mode.",
          link.where());
    }
    if (link.wholeArchive() && link.kind() == Kind.SHARED) {
      throw invalid(
          link,
          "<wholeArchive> is for static libraries, and a shared one is always whole. Remove <wholeArchive> or <kind>.");
    }
    boolean searched =
        link.form() == DeclaredLink.Form.SYSTEM || link.form() == DeclaredLink.Form.PKG_CONFIG;
    return searched && link.wholeArchive() ? Kind.STATIC : link.kind();
  }

  private Target target(DeclaredLink link) {
    String name = link.name();
    return switch (link.form()) {
      case DEPENDENCY -> dependency(link);
      case PATH -> path(link);
      case SYSTEM -> new Target.Searched(searchedName(link));
      case FRAMEWORK -> {
        if (context.variant().arch().os() != Os.MACOS) {
          throw LinkstageException.of(
              "%s: only macOS has frameworks, and this build is for %s. Add <when>os = \"macos\"</when>.",
              link.where(), context.variant().arch());
        }
        yield new Target.Framework(searchedName(link));
      }
      case PKG_CONFIG -> {
        if (!Names.isPackage(name)) {
          throw invalid(
              link,
              "this is not one package. Write a name such as zlib, or one with a version such as 'zlib >= 1.2', in each <link>.");
        }
        yield new Target.PkgConfig(name);
      }
    };
  }

  private static String searchedName(DeclaredLink link) {
    if (!Names.isSearchedLibrary(link.name())) {
      throw invalid(
          link,
          "this is not the name of one library. For -lz write z; for a file use <path>, and for an option <linkFlags>.");
    }
    return link.name();
  }

  private Target dependency(DeclaredLink link) {
    List<Target> declared = dependencies.declared().stream().map(Link::target).distinct().toList();
    List<Target> found = declared.stream().filter(target -> target.isCalled(link.name())).toList();
    if (found.size() == 1) {
      return found.get(0);
    }
    if (found.size() > 1) {
      throw ambiguous(link.where(), found);
    }
    if (dependencies.ignored().stream().anyMatch(target -> target.isCalled(link.name()))) {
      throw invalid(
          link,
          "this dependency is not a native library. Remove the <link>, or build the dependency with Linkstage.");
    }
    List<String> known =
        declared.stream()
            .map(target -> link.name().contains(":") ? target.toString() : target.name())
            .toList();
    throw LinkstageException.of(
        "%s: this is not a dependency of %s.%s To link it, add it to <dependencies>; for a library of the system, use <system>.",
        link.where(), context.spec().coordinates().artifactId(), Nearest.hint(link.name(), known));
  }

  private Target path(DeclaredLink link) {
    // Consumers cannot bind this module's download, so its file is published with the library.
    boolean downloaded = context.anchors().isDownload(link.name());
    if (Anchors.isAnchored(link.name()) && !downloaded) {
      return new Target.External(link.name());
    }
    Path file = context.anchors().file("<link><path>", link.name());
    if (!downloaded && !file.startsWith(context.spec().baseDirectory())) {
      // Use the absolute path: a consumer would resolve a relative one against its own folder.
      return new Target.External(FileTrees.slashed(file));
    }
    Target.Dependency owner = context.spec().coordinates().target();
    Linkable.LibraryPath found =
        LibraryPaths.describe(
            context.inputs(),
            link.where(),
            new Target.Bundled(owner, ""),
            file,
            LibraryPaths.dllsNear(context.inputs(), file));
    LibraryFile runtime = found.runtime();
    Target target =
        new Target.Bundled(
            owner,
            runtime != null && runtime.source().equals(found.file())
                ? runtime.name()
                : FileTrees.name(found.file()));
    if (bundled.put(target, new Linkable.LibraryPath(target, found.file(), found.kind(), runtime))
            instanceof Linkable.LibraryPath other
        && !other.file().equals(found.file())) {
      throw LinkstageException.of(
          "%s: %s would also be installed as %s. Rename one of them.",
          link.where(), other.file(), target.name());
    }
    return target;
  }

  /**
   * Resolves a {@code <needs>} to another link or to the module's own library; empty if the named
   * link's condition is false, or its feature is off.
   */
  private Optional<Target> needed(
      DeclaredLink link,
      String name,
      Set<Target> targets,
      Map<Target, DeclaredLink> enabled,
      List<DeclaredLink> disabled) {
    Target own = context.spec().coordinates().target();
    List<Target> found =
        targets.stream()
            .filter(
                target ->
                    target.isCalled(name)
                        || (enabled.containsKey(target) && names(enabled.get(target), name)))
            .toList();
    if (found.size() > 1) {
      throw ambiguous(link.where() + ": <needs> " + Text.quote(name), found);
    }
    if (!found.isEmpty()) {
      return Optional.of(found.get(0));
    }
    if (own.isCalled(name) || name.equals(context.spec().name())) {
      return Optional.of(own);
    }
    if (disabled.stream().anyMatch(other -> names(other, name))
        || context.spec().features().unusedDependencies().stream()
            .anyMatch(unused -> unused.isCalled(name))) {
      return Optional.empty();
    }
    throw LinkstageException.of(
        "%s: <needs> names %s, which is not another link or dependency of this module.%s",
        link.where(),
        Text.quote(name),
        Nearest.hint(
            name, Stream.concat(targets.stream(), Stream.of(own)).map(Target::name).toList()));
  }

  /** A path link also matches by its file name, and by its {@code -l} name. */
  private static boolean names(DeclaredLink link, String name) {
    String last = link.name().replaceFirst(".*[/\\\\:]", "").replaceFirst("\\s+[<>=!].*", "");
    return link.name().equals(name)
        || last.equals(name)
        || (link.form() == DeclaredLink.Form.PATH
            && last.replaceFirst("^lib", "")
                .replaceFirst("\\.(a|so|dll|dylib|lib|o|obj)(\\..*)?$", "")
                .equals(name));
  }

  private static LinkstageException invalid(DeclaredLink link, String problem) {
    return new LinkstageException(link.where() + ": " + problem);
  }

  private static LinkstageException ambiguous(String where, List<Target> found) {
    return LinkstageException.of(
        "%s: more than one library has this name. Write one of %s.",
        where, Text.list(found.stream().map(Target::fullName).toList()));
  }
}
