package dev.linkstage.install.export;

import dev.linkstage.model.ConsumerNeeds;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Features;
import dev.linkstage.model.Kind;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFileNames;
import dev.linkstage.model.Link;
import dev.linkstage.model.Linkable;
import dev.linkstage.model.Mode;
import dev.linkstage.model.Role;
import dev.linkstage.model.Scope;
import dev.linkstage.model.Target;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes {@code NAME.pc}. A plain query prefers shared libraries, and {@code --static} adds the
 * dependencies of the static library.
 */
final class PkgConfigFile {
  private static final String PREFIX = "${prefix}";
  private static final Pattern SPECIAL = Pattern.compile("[\\s\"'\\\\#{]");

  private final Description description;
  private final LinkerSyntax linker;
  private final String libdir;
  private final StringBuilder text = new StringBuilder();

  PkgConfigFile(Description description) {
    this.description = description;
    this.linker = LinkerSyntax.of(description.arch());
    this.libdir = description.directory(Role.STATIC);
  }

  List<ExportFile> files() {
    String name = description.name();
    String folder = description.layout().pkgConfigDirectory(description.variant());
    Coordinates coordinates = description.library().coordinates();
    text.append("# Written by Linkstage.\nprefix=${pcfiledir}")
        .append("/..".repeat(folder.split("/", -1).length))
        .append('\n');
    variable("includedir", Role.HEADER);
    variable("libdir", Role.STATIC);
    variable("bindir", Role.PROGRAM);
    ConsumerNeeds needs = description.compiling().needs();
    Stream.ofNullable(needs.cStandard())
        .forEach(year -> text.append("c_std=").append(year).append('\n'));
    Stream.ofNullable(needs.cxxStandard())
        .forEach(year -> text.append("cxx_std=").append(year).append('\n'));
    Features features = description.library().features().own();
    if (!features.isEmpty()) {
      text.append("features=").append(String.join(" ", features.on())).append('\n');
    }
    text.append("\nName: ").append(name);
    text.append("\nDescription: ")
        .append(words(coordinates.target() + ", " + description.variant()));
    text.append("\nVersion: ").append(words(coordinates.version()).replace(' ', '_')).append('\n');
    List<ExportFile> files = new ArrayList<>();
    if (description.forms().isEmpty()) {
      description.refusal().lines().forEach(line -> text.append("# ").append(line).append('\n'));
      field("Requires", List.of(name + "-cannot-be-linked-see-its-pc-file"), "");
    } else {
      boolean byReference = canUseRequires();
      links(byReference);
      Compiling compiling = byReference ? description.ownCompiling() : description.compiling();
      Defines defines = Defines.of(compiling.defines());
      defines.header(folder + "/" + name + "-defines.h").ifPresent(files::add);
      cflags(compiling, defines);
    }
    files.add(new ExportFile(folder + "/" + name + ".pc", text.toString(), false));
    return files;
  }

  /**
   * Whether {@code Requires} can express the dependencies exactly. pkg-config adds the Cflags of
   * every required package, even a private one, and adds its Libs to a {@code --static} query even
   * if a shared library already contains them.
   */
  private boolean canUseRequires() {
    if (description.forms().values().stream().anyMatch(form -> form.references() == null)) {
      return false;
    }
    // The last -std flag wins, so a required package's must not follow a later one.
    if (description.compiling().standardFlag(description.arch()).isPresent()) {
      return false;
    }
    Library library = description.library();
    boolean sharedOnly = description.form(Kind.STATIC).kind() == Kind.SHARED;
    for (Link link : library.links()) {
      Linkable used = description.libraries().find(link.target());
      if (link.mode() == Mode.DLOPEN
          || (link.target() instanceof Target.PkgConfig named && isInstalledName(named.module()))) {
        return false;
      }
      boolean hidden = link.isPrivate() || link.scope() == Scope.RUNTIME;
      boolean unlinked = sharedOnly && link.mode() != Mode.BUBBLE_UP;
      if (used instanceof Library
          ? hidden != unlinked
          : used instanceof Linkable.PkgConfig && link.kind() == Kind.STATIC) {
        return false;
      }
    }
    return true;
  }

  /** Whether an installed library has this name, and so shadows the system's .pc file. */
  private boolean isInstalledName(String module) {
    return module.equals(description.name())
        || description.libraries().libraries().stream()
            .anyMatch(library -> library.name().equals(module));
  }

  private void links(boolean byReference) {
    ExportedLink usual = description.form(Kind.SHARED);
    ExportedLink archive = description.form(Kind.STATIC);
    List<Entry> entries = new ArrayList<>(Stream.ofNullable(usual.own()).toList());
    entries.addAll(byReference ? usual.needs() : usual.line());
    List<Entry> more = new ArrayList<>(byReference ? archive.needs() : archive.line());
    // Linking a whole archive twice would define every symbol twice.
    more.removeIf(entry -> entry.whole() && entries.contains(entry));
    Set<String> requires = new LinkedHashSet<>();
    Set<String> requiresPrivate = new LinkedHashSet<>();
    List<String> libs = arguments(entries, byReference ? requires : null, usual);
    List<String> libsPrivate = arguments(more, byReference ? requiresPrivate : null, archive);
    for (Link link : byReference ? description.library().links() : List.<Link>of()) {
      if (!link.isPrivate()
          && description.libraries().find(link.target()) instanceof Linkable.PkgConfig) {
        requiresPrivate.add(words(link.target().name()));
      }
    }
    requiresPrivate.removeAll(requires);
    field("Requires", requires, ", ");
    field("Requires.private", requiresPrivate, ", ");
    field("Libs", libs, " ");
    if (!archive.equals(usual) && Collections.indexOfSubList(libs, libsPrivate) < 0) {
      field("Libs.private", libsPrivate, " ");
    }
  }

  /** Renders a link line. If {@code requires} is not null, packages are added to it instead. */
  private List<String> arguments(
      List<Entry> entries, @Nullable Set<String> requires, ExportedLink form) {
    Arguments arguments = new Arguments();
    for (Entry entry : entries) {
      if (requires != null && entry instanceof Entry.Exported exported) {
        requires.add(exported.library().name());
      } else if (requires != null && entry instanceof Entry.Foreign foreign) {
        requires.add(words(foreign.module()));
      } else {
        render(entry, arguments);
      }
    }
    Runtimes.cxx(description.variant(), form).forEach(arguments::add);
    Runtimes.flags(description.variant(), form).forEach(flag -> arguments.add(quote(flag)));
    return arguments.words;
  }

  private void render(Entry entry, Arguments arguments) {
    if (entry instanceof Entry.Input input) {
      input(input, arguments);
    } else if (entry instanceof Entry.Searched searched) {
      arguments.add(quote(linker.searched(searched)));
    } else if (entry instanceof Entry.Framework framework) {
      arguments.add("-framework " + quote(framework.name()));
    } else if (entry instanceof Entry.Folder folder) {
      arguments.folder(quote(folder.path()));
    } else if (entry instanceof Entry.Flag flag) {
      arguments.add(quote(flag.text()));
    } else if (entry instanceof Entry.Group group && linker.needsGroups()) {
      group(Entry.flatten(group.members()), arguments);
    } else if (!(entry instanceof Entry.Exported)) {
      Entry.flatten(List.of(entry)).forEach(inner -> render(inner, arguments));
    }
  }

  /** A file inside {@code -Wl,} needs its full path: Meson drops -L after resolving each -l. */
  private void input(Entry.Input input, Arguments arguments) {
    Place place = input.place();
    if (input.whole()) {
      arguments.add(
          switch (linker) {
            case GNU -> LinkerSyntax.wholeInOneArgument(path(place));
            case APPLE -> "-Wl,-force_load," + path(place);
            case MSVC -> "-WHOLEARCHIVE:" + path(place);
          });
      return;
    }
    arguments.folder(folder(place));
    String file =
        linker == LinkerSyntax.MSVC
            ? place.name()
            : Objects.requireNonNullElse(input.searchedAs(), "");
    Optional<String> searched =
        file.endsWith(".lib")
            ? Optional.of(file.substring(0, file.lastIndexOf('.')))
            : LibraryFileNames.searchedAs(file);
    if (searched.isPresent()) {
      arguments.add("-l" + quote(searched.get()));
    } else {
      arguments.add(linker == LinkerSyntax.GNU ? "-l:" + quote(place.name()) : path(place));
    }
  }

  private void group(List<Entry> members, Arguments arguments) {
    List<String> inside = new ArrayList<>();
    for (Entry member : members) {
      if (!member.whole() && member instanceof Entry.Input input) {
        inside.add(path(input.place()));
      } else if (!member.whole() && member instanceof Entry.Searched searched) {
        inside.add(quote(linker.searched(searched)));
      } else {
        render(member, arguments);
      }
    }
    if (!inside.isEmpty()) {
      arguments.add("-Wl,--start-group," + String.join(",", inside) + ",--end-group");
    }
  }

  private String path(Place place) {
    return folder(place) + "/" + quote(place.name());
  }

  /** The arguments of one field, without duplicate folders. */
  private static final class Arguments {
    final List<String> words = new ArrayList<>();
    private final Set<String> folders = new HashSet<>();

    void folder(String folder) {
      if (folders.add(folder)) {
        words.add("-L" + folder);
      }
    }

    /**
     * pkgconf merges adjacent arguments other than -l and -L into one fragment, in which it neither
     * escapes spaces nor removes duplicates. A redundant -L, which it drops, separates them.
     */
    void add(String word) {
      if (!words.isEmpty() && joins(word) && joins(words.get(words.size() - 1))) {
        words.add("-L${libdir}");
      }
      words.add(word);
    }

    private static boolean joins(String word) {
      return !word.startsWith("-") || word.startsWith("-Wl,") || word.startsWith("-framework");
    }
  }

  private void cflags(Compiling compiling, Defines defines) {
    List<String> flags = new ArrayList<>();
    String headers = description.directory(Role.HEADER);
    compiling
        .includeDirs()
        .forEach(
            folder ->
                flags.add(
                    "-I"
                        + (folder.equals(headers)
                            ? "${includedir}"
                            : PREFIX + "/" + quote(folder))));
    defines.plain().forEach(define -> flags.add("-D" + quote(define)));
    if (!defines.unsafe().isEmpty()) {
      flags.add(
          Defines.includeOption(description.arch())
              + "${pcfiledir}/"
              + description.name()
              + "-defines.h");
    }
    compiling.options().forEach(option -> option.forEach(word -> flags.add(quote(word))));
    // The format has one list for all languages, and to drop a flag could change a type's layout.
    ConsumerNeeds needs = compiling.needs();
    flags.addAll(needs.cxxFlags().isEmpty() ? needs.cFlags() : needs.cxxFlags());
    compiling.standardFlag(description.arch()).ifPresent(flags::add);
    field("Cflags", flags, " ");
  }

  private String folder(Place place) {
    return place.inPrefix() && place.folder().equals(libdir)
        ? "${libdir}"
        : place.renderFolder(PREFIX, PkgConfigFile::quote);
  }

  private void variable(String name, Role role) {
    text.append(name + "=" + PREFIX + "/" + quote(description.directory(role)) + "\n");
  }

  private void field(String name, Collection<String> values, String separator) {
    if (!values.isEmpty()) {
      text.append(name).append(": ").append(String.join(separator, values)).append('\n');
    }
  }

  /** Escapes one argument. Escaping the brace keeps a dollar sign from starting a variable. */
  static String quote(String word) {
    return SPECIAL.matcher(word.replace('\n', ' ')).replaceAll("\\\\$0");
  }

  /** Sanitizes a field that is not split into arguments, where only {@code #} can be escaped. */
  private static String words(String value) {
    return value
        .replace("\\", "/")
        .replace("#", "\\#")
        .replace("${", "$(")
        .replace('\n', ' ')
        .replace('\r', ' ');
  }
}
