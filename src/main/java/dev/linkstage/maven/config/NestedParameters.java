package dev.linkstage.maven.config;

import dev.linkstage.layout.FileKind;
import dev.linkstage.model.Arch;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Grades;
import dev.linkstage.model.Kind;
import dev.linkstage.model.Mode;
import dev.linkstage.model.Names;
import dev.linkstage.model.spec.DeclaredLink;
import dev.linkstage.model.spec.GeneratorSpec;
import dev.linkstage.model.spec.GradeComponent;
import dev.linkstage.model.spec.GroupSpec;
import dev.linkstage.model.spec.ProgramSpec;
import dev.linkstage.model.spec.Settings;
import dev.linkstage.model.spec.ToolchainSpec;
import dev.linkstage.model.spec.WorkspaceSpec;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.codehaus.plexus.configuration.PlexusConfiguration;
import org.jspecify.annotations.Nullable;

/** Parses the parameters that have nested elements. */
public final class NestedParameters {
  private NestedParameters() {}

  public static List<DeclaredLink> links(
      @Nullable PlexusConfiguration xml, Collection<String> ownComponents) {
    return Element.items(
            "links",
            xml,
            "dependency",
            "system",
            "framework",
            "pkgConfig",
            "path",
            "mode",
            "kind",
            "wholeArchive",
            "private",
            "duplicable",
            "needs",
            "grade",
            "when",
            "libraries",
            "compatible",
            "features")
        .stream()
        .map(link -> link(link, ownComponents))
        .toList();
  }

  public static List<GroupSpec> groups(@Nullable PlexusConfiguration xml) {
    List<GroupSpec> groups = new ArrayList<>();
    for (Element group :
        Element.items("groups", xml, withSettings("name", "when", "sources", "excludes"))) {

      groups.add(
          new GroupSpec(
              group.text("name"),
              group.optionalText("when"),
              required(group, "sources"),
              group.strings("excludes"),
              settings(group)));
    }
    return distinct("groups", groups, GroupSpec::name);
  }

  public static List<ProgramSpec> programs(@Nullable PlexusConfiguration xml) {
    return executables(
        "programs", Element.items("programs", xml, withSettings("name", "sources", "linkFlags")));
  }

  public static List<ProgramSpec> tests(@Nullable PlexusConfiguration xml) {
    return executables(
        "tests",
        Element.items(
            "tests",
            xml,
            withSettings(
                "name",
                "sources",
                "linkFlags",
                "args",
                "environment",
                "when",
                "directory",
                "split")));
  }

  public static List<GeneratorSpec> generators(@Nullable PlexusConfiguration xml) {
    List<GeneratorSpec> generators = new ArrayList<>();
    for (Element item :
        Element.items(
            "generators",
            xml,
            "tool",
            "inputs",
            "outputs",
            "args",
            "stdout",
            "for",
            "public",
            "depfile")) {
      GeneratorSpec generator =
          new GeneratorSpec(
              item.text("tool"),
              item.strings("inputs"),
              required(item, "outputs"),
              item.arguments("args"),
              item.flag("stdout"),
              item.optionalText("for"),
              item.flag("public"),
              item.optionalText("depfile"));
      if (generator.stdout() && generator.outputs().size() > 1) {
        throw LinkstageException.of(
            "%s: <stdout> goes to one file, but there are %s outputs. Keep one, or drop <stdout>.",
            item.where(), generator.outputs().size());
      }
      if (generator.isPublic() && generator.owner() != null) {
        throw LinkstageException.of(
            "%s: only the library's headers can be <public>, and these are <for> %s. Drop one of the two.",
            item.where(), generator.owner());
      }
      generators.add(generator);
    }
    return generators;
  }

  public static List<GradeComponent> gradeComponents(@Nullable PlexusConfiguration xml) {
    List<GradeComponent> components = new ArrayList<>();
    for (Element item :
        Element.items("gradeComponents", xml, "name", "flags", "defines", "linkFlags")) {
      String name = item.text("name").toLowerCase(Locale.ROOT);
      if (!GradeComponent.isName(name)) {
        throw LinkstageException.of(
            "%s: %s%s Choose another name, of letters, digits and _.",
            item.where("name"),
            Text.quote(name),
            Grades.isReserved(name) ? " is a built-in component." : " cannot be part of a grade.");
      }
      components.add(
          new GradeComponent(
              name,
              item.flags("flags"),
              Values.defines(item.where("defines"), item.strings("defines")),
              item.flags("linkFlags")));
    }
    return distinct("gradeComponents", components, GradeComponent::name);
  }

  public static List<ToolchainSpec> toolchains(@Nullable PlexusConfiguration xml) {
    List<ToolchainSpec> toolchains = new ArrayList<>();
    for (Element item :
        Element.items(
            "toolchains",
            xml,
            "arch",
            "cc",
            "cxx",
            "ar",
            "sysroot",
            "flags",
            "linkFlags",
            "runner")) {
      toolchains.add(
          new ToolchainSpec(
              Arch.parse(item.where("arch"), item.text("arch")),
              item.optionalText("cc"),
              item.optionalText("cxx"),
              item.optionalText("ar"),
              item.optionalText("sysroot"),
              item.flags("flags"),
              item.flags("linkFlags"),
              item.commandLine("runner")));
    }
    return distinct("toolchains", toolchains, toolchain -> toolchain.arch().toString());
  }

  public static List<WorkspaceSpec> prebuilt(
      @Nullable PlexusConfiguration xml, Collection<String> ownComponents) {
    List<WorkspaceSpec> workspaces = new ArrayList<>();
    for (Element item :
        Element.items(
            "prebuilt",
            xml,
            "directory",
            "grade",
            "arch",
            "libraryExtension",
            "sharedLibraryExtension")) {
      String arch = item.optionalText("arch");
      workspaces.add(
          new WorkspaceSpec(
              item.text("directory"),
              grade(item, ownComponents),
              arch == null ? null : Arch.parse(item.where("arch"), arch),
              item.optionalText("libraryExtension"),
              item.optionalText("sharedLibraryExtension")));
    }
    return workspaces;
  }

  public static List<FileKind> fileKinds(@Nullable PlexusConfiguration xml) {
    return Element.items("fileKinds", xml, "extension", "category", "directory").stream()
        .map(
            kind ->
                FileKind.parse(
                    kind.where(),
                    kind.text("extension"),
                    kind.text("category"),
                    kind.text("directory")))
        .toList();
  }

  private static DeclaredLink link(Element link, Collection<String> ownComponents) {
    List<DeclaredLink.Form> all = List.of(DeclaredLink.Form.values());
    List<DeclaredLink.Form> forms =
        all.stream().filter(form -> link.optionalText(form.toString()) != null).toList();
    if (forms.size() != 1) {
      throw LinkstageException.of(
          "%s names %s. Give each link exactly one of: %s.%s",
          link.where(),
          forms.isEmpty() ? "nothing" : Text.list(forms),
          Text.list(all),
          forms.isEmpty()
              ? ""
              : " If a parent pom has links too, Maven merged them: write <links combine.children=\"append\">.");
    }
    List<String> libraries = Values.words(link.strings("libraries"));
    if (!libraries.isEmpty()
        && forms.get(0) != DeclaredLink.Form.DEPENDENCY
        && forms.get(0) != DeclaredLink.Form.PATH) {
      throw LinkstageException.of(
          "%s: <libraries> chooses among the libraries of a <dependency>, and this link has <%s>. Write one <link> for each library.",
          link.where(), forms.get(0));
    }
    List<String> features =
        FeatureParameters.changes(link.where("features"), link.strings("features"));
    if (!features.isEmpty() && forms.get(0) != DeclaredLink.Form.DEPENDENCY) {
      throw LinkstageException.of(
          "%s: only a <dependency> has <features>, and this link has <%s>. Remove <features>.",
          link.where(), forms.get(0));
    }
    return new DeclaredLink(
        forms.get(0),
        link.text(forms.get(0).toString()),
        Objects.requireNonNullElse(link.choice("mode", Mode.class), Mode.AUTOMATIC),
        link.choice("kind", Kind.class),
        link.flag("wholeArchive"),
        link.flag("private"),
        link.flag("duplicable"),
        link.strings("needs"),
        grade(link, ownComponents),
        link.optionalText("when"),
        libraries,
        link.flag("compatible"),
        features);
  }

  private static @Nullable Grade grade(Element item, Collection<String> ownComponents) {
    String text = item.optionalText("grade");
    return text == null ? null : Grades.parse(item.where("grade"), text, ownComponents);
  }

  private static List<ProgramSpec> executables(String parameter, List<Element> items) {
    return distinct(
        parameter,
        items.stream()
            .map(
                item ->
                    new ProgramSpec(
                        Names.plain(item.where("name"), item.text("name")),
                        item.strings("sources"),
                        settings(item),
                        item.flags("linkFlags"),
                        item.arguments("args"),
                        item.map("environment"),
                        item.optionalText("when"),
                        item.optionalText("directory"),
                        item.flag("split")))
            .toList(),
        ProgramSpec::name);
  }

  private static String[] withSettings(String... children) {
    List<String> all = new ArrayList<>(List.of(children));
    all.addAll(
        List.of(
            "includeDirs",
            "defines",
            "flags",
            "cFlags",
            "cxxFlags",
            "cStandard",
            "cxxStandard",
            "precompiledHeader",
            "unity"));
    return all.toArray(new String[0]);
  }

  private static Settings settings(Element item) {
    return new Settings(
        item.strings("includeDirs"),
        Values.defines(item.where("defines"), item.strings("defines")),
        item.flags("flags"),
        item.flags("cFlags"),
        item.flags("cxxFlags"),
        StandardNames.c(item.where("cStandard"), item.optionalText("cStandard")),
        StandardNames.cxx(item.where("cxxStandard"), item.optionalText("cxxStandard")),
        item.optionalText("precompiledHeader"),
        item.optionalText("unity") == null ? null : item.flag("unity"));
  }

  private static List<String> required(Element item, String name) {
    List<String> values = item.strings(name);
    if (values.isEmpty()) {
      throw new LinkstageException(item.where() + " has no <" + name + ">. Add at least one.");
    }
    return values;
  }

  private static <T> List<T> distinct(String parameter, List<T> items, Function<T, String> name) {
    Set<String> seen = new HashSet<>();
    for (T item : items) {
      if (!seen.add(name.apply(item))) {
        throw LinkstageException.of(
            "%s: %s is there twice. Merge the two, or rename one.",
            parameter, Text.quote(name.apply(item)));
      }
    }
    return List.copyOf(items);
  }
}
