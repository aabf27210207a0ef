package dev.linkstage.install.export;

import dev.linkstage.link.Usage;
import dev.linkstage.metadata.MetadataFiles;
import dev.linkstage.metadata.ModuleEntry;
import dev.linkstage.model.Kind;
import dev.linkstage.model.Language;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Linkable;
import dev.linkstage.model.Os;
import dev.linkstage.model.Role;
import dev.linkstage.support.CmakeText;
import dev.linkstage.support.FileTrees;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes {@code NAME@ARCH@GRADE@LAYOUT.cmake}: the variables from which {@code config.cmake}
 * creates one variant's targets. Empty variables are set too, because a package is loaded inside
 * its dependent's scope and would inherit its values.
 */
final class CmakeVariant {
  private static final int FORMAT = 1;
  private static final String PREFIX = "${_ls_prefix}";

  private final Description description;
  private final LinkerSyntax linker;
  private final String stem;
  private final StringBuilder text = new StringBuilder("# Written by Linkstage.\n");
  private final List<ExportFile> files = new ArrayList<>();

  CmakeVariant(Description description) {
    this.description = description;
    this.linker = LinkerSyntax.of(description.arch());
    String folder = description.layout().cmakeDirectory(description.name());
    this.stem =
        "%s/%s@%s@%s@%s"
            .formatted(
                folder,
                description.name(),
                description.arch(),
                description.variant().grade(),
                description.layout());
  }

  List<ExportFile> files() {
    Library library = description.library();
    set("format", List.of(String.valueOf(FORMAT)));
    set("refusal", List.of(CmakeText.quote(description.refusal())));
    set(
        "requires",
        description.dependencies().stream()
            .map(
                other ->
                    String.join(
                        "@",
                        other.name(),
                        CmakeText.target(other.name()),
                        CmakeText.lowerCase(other.name()),
                        other.variant().grade().toString()))
            .toList());
    Compiling usage = description.compiling();
    compiling("", usage, List.of(), List.of());
    set("features", usage.features("c_std_", "cxx_std_"));
    for (Role role : List.of(Role.STATIC, Role.SHARED, Role.IMPORT)) {
      set(role + "_file", library.file(role).stream().map(this::path).toList());
    }
    set(
        "soname",
        library.file(Role.SHARED).stream()
            .filter(file -> description.arch().os() != Os.WINDOWS)
            .map(
                file ->
                    (linker == LinkerSyntax.APPLE ? "@rpath/" : "") + CmakeText.quote(file.name()))
            .toList());
    set(
        "loads",
        description.loads().stream()
            .map(other -> CmakeText.target(other.name()) + "::shared")
            .toList());
    set("runtime_dir", List.of(PREFIX + "/" + CmakeText.quote(description.directory(Role.SHARED))));
    set(
        "programs",
        library.files(Role.PROGRAM).stream()
            .map(
                file ->
                    CmakeText.target(file.name().replaceFirst("\\.exe$", "")) + "=" + path(file))
            .toList());
    if (!library.features().own().isEmpty()) {
      // Set here and not by the loader, whose functions may come from an older package.
      text.append(
          "set(${_ls_package}_FEATURES \""
              + String.join(";", library.features().own().on())
              + "\" PARENT_SCOPE)\n");
    }
    description.forms().forEach(this::form);
    modules();
    if (text.indexOf("$<LINK_GROUP:") >= 0) {
      text.append(
          "if(CMAKE_VERSION VERSION_LESS 3.24)\n  set(_ls_refusal \"Its libraries need each other, which needs CMake 3.24 or later.\")\nendif()\n");
    }
    files.add(new ExportFile(stem + ".cmake", text.toString(), false));
    return files;
  }

  private void form(Kind prefer, ExportedLink form) {
    List<String> links = new ArrayList<>();
    form.needs().forEach(entry -> links.addAll(render(entry, PREFIX)));
    Runtimes.cxx(description.variant(), form)
        .forEach(runtime -> links.add("$<$<NOT:$<LINK_LANGUAGE:CXX>>:" + runtime + ">"));
    List<String> options =
        new ArrayList<>(
            Runtimes.flags(description.variant(), form).stream().map(CmakeText::item).toList());
    // Pass whole archives as link options: CMake deduplicates those, and the archive can still be
    // linked normally too. CMake's own WHOLE_ARCHIVE feature rejects that mix.
    for (Entry entry : Entry.flatten(form.line())) {
      if (entry.whole() && entry instanceof Entry.Input input) {
        options.add(
            "SHELL:"
                + String.join(
                    " ",
                    linker.wholeArchive(
                        "\\\"" + input.place().render(PREFIX, CmakeText::item) + "\\\"")));
      } else if (entry.whole() && entry instanceof Entry.Searched searched) {
        options.add(CmakeText.item(linker.searched(searched)));
      }
    }
    set(prefer + "_kind", List.of(Objects.toString(form.kind(), "interface")));
    set(prefer + "_links", links);
    set(prefer + "_link_options", options);
  }

  private List<String> render(Entry entry, String prefix) {
    if (entry instanceof Entry.Exported exported) {
      String target = CmakeText.target(exported.library().name());
      return List.of(
          "$<LINK_ONLY:" + target + "::" + (exported.mustBeShared() ? "shared" : target) + ">");
    }
    if (entry instanceof Entry.Input input) {
      return List.of(input.place().render(prefix, CmakeText::item));
    }
    if (entry instanceof Entry.Searched searched) {
      return List.of(
          linker == LinkerSyntax.MSVC
              ? CmakeText.item(searched.name() + ".lib")
              : CmakeText.word(
                  linker.searched(
                      new Entry.Searched(searched.name(), searched.mustBeStatic(), false))));
    }
    if (entry instanceof Entry.Framework framework) {
      return List.of("-framework " + CmakeText.word(framework.name()));
    }
    if (entry instanceof Entry.Folder folder) {
      return List.of(
          (linker == LinkerSyntax.MSVC ? "-LIBPATH:" : "-L") + CmakeText.word(folder.path()));
    }
    if (entry instanceof Entry.Flag flag) {
      return List.of(
          flag.text().startsWith("-") ? CmakeText.word(flag.text()) : CmakeText.item(flag.text()));
    }
    List<Entry> members = Entry.flatten(List.of(entry));
    if (entry instanceof Entry.Group && linker.needsGroups()) {
      return List.of(
          members.stream()
              .flatMap(member -> render(member, "${_ls_prefix_without_commas}").stream())
              .map(member -> member.replace(",", "$<COMMA>"))
              .collect(Collectors.joining(",", "$<LINK_GROUP:RESCAN,", ">")));
    }
    return members.stream().flatMap(member -> render(member, prefix).stream()).toList();
  }

  /** CMake compiles all module units of a target alike, so they get the union of their settings. */
  private void modules() {
    Library library = description.library();
    List<ModuleEntry> units =
        MetadataFiles.entries(
            library,
            file -> Path.of(description.layout().path(file, library.name(), library.variant())),
            List.of());
    set(
        "module_files",
        units.stream()
            .map(unit -> PREFIX + "/" + CmakeText.item(FileTrees.slashed(unit.source())))
            .toList());
    List<Linkable> seen =
        units.isEmpty() ? List.of() : Usage.of(library.links(), description.libraries()).visible();
    compiling(
        "module_",
        Compiling.of(seen, description.layout()),
        units.stream()
            .flatMap(unit -> unit.includeDirs().stream())
            .map(FileTrees::slashed)
            .toList(),
        units.stream().flatMap(unit -> unit.defines().stream()).toList());
    List<String> imports = new ArrayList<>();
    for (Linkable linkable : seen) {
      if (linkable instanceof Library other && !other.modules().isEmpty()) {
        imports.add(CmakeText.target(other.name()) + "::" + CmakeText.target(other.name()));
      }
    }
    set("module_imports", imports);
  }

  private void compiling(
      String group, Compiling compiling, List<String> firstFolders, List<String> firstDefines) {
    List<String> folders = new ArrayList<>();
    Stream.concat(firstFolders.stream(), compiling.includeDirs().stream())
        .distinct()
        .forEach(folder -> folders.add(PREFIX + "/" + CmakeText.item(folder)));
    Defines defines =
        Defines.of(
            Stream.concat(firstDefines.stream(), compiling.defines().stream()).distinct().toList());
    List<String> options = new ArrayList<>();
    defines
        .header(stem + "@" + group + "defines.h")
        .ifPresent(
            header -> {
              files.add(header);
              options.add(
                  "$<$<COMPILE_LANGUAGE:C,CXX>:"
                      + Defines.includeOption(description.arch())
                      + PREFIX
                      + "/"
                      + CmakeText.item(header.path())
                      + ">");
            });
    compiling
        .options()
        .forEach(
            option ->
                options.add(
                    "SHELL:"
                        + option.stream().map(CmakeText::word).collect(Collectors.joining(" "))));
    for (Language language : List.of(Language.C, Language.CXX)) {
      compiling
          .needs()
          .flagsOnlyFor(language)
          .forEach(
              flag -> options.add("$<$<COMPILE_LANGUAGE:%s>:%s>".formatted(language.name(), flag)));
    }
    set(group + "includes", folders);
    set(group + "defines", defines.plain().stream().map(CmakeText::item).toList());
    set(group + "options", options);
  }

  private String path(LibraryFile file) {
    return description.place(file).render(PREFIX, CmakeText::quote);
  }

  private void set(String variable, List<String> quoted) {
    text.append("set(_ls_" + variable + " \"" + String.join(";", quoted) + "\")\n");
  }
}
