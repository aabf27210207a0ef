package dev.linkstage.archive;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.linkstage.model.Arch;
import dev.linkstage.model.CompiledAgainst;
import dev.linkstage.model.ConsumerNeeds;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Kind;
import dev.linkstage.model.Language;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Link;
import dev.linkstage.model.Linked;
import dev.linkstage.model.Member;
import dev.linkstage.model.Mode;
import dev.linkstage.model.ModuleUnit;
import dev.linkstage.model.Names;
import dev.linkstage.model.PublicLinkFlags;
import dev.linkstage.model.Role;
import dev.linkstage.model.Scope;
import dev.linkstage.model.Standards;
import dev.linkstage.model.Target;
import dev.linkstage.model.Variant;
import dev.linkstage.support.Json;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Nearest;
import dev.linkstage.support.Text;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Converts a {@link Library} to and from JSON. The enclosing document carries the format version.
 * Default values are omitted, and unknown members are ignored.
 */
public final class LibraryJson {
  private LibraryJson() {}

  /** Serializes a library; {@code paths} converts each file and include folder to text. */
  public static JsonObject write(Library library, Function<Path, String> paths) {
    JsonObject json = new JsonObject();
    write(json, library.coordinates());
    json.addProperty("name", library.name());
    json.addProperty("grade", library.variant().grade().name());
    json.addProperty("arch", library.variant().arch().toString());
    objects(
        json,
        "files",
        library.files(),
        (item, file) -> {
          item.addProperty("role", file.role().toString());
          item.addProperty("name", file.name());
          item.addProperty("path", paths.apply(file.source()));
        });
    strings(json, "includeDirs", library.includeDirs().stream().map(paths).toList());
    strings(json, "publicDefines", library.publicDefines());
    strings(json, "publicFlags", library.consumerNeeds().flags());
    strings(json, "publicCFlags", library.consumerNeeds().cFlags());
    strings(json, "publicCxxFlags", library.consumerNeeds().cxxFlags());
    strings(json, "publicLinkFlags", library.consumerNeeds().linkFlags());
    optional(json, "publicCStandard", library.consumerNeeds().cStandard());
    optional(json, "publicCxxStandard", library.consumerNeeds().cxxStandard());
    strings(
        json,
        "headerSubfolders",
        library.headerSubfolders().equals(Library.HEADER_ROOT)
            ? List.of()
            : library.headerSubfolders());
    flag(json, "needsCxxRuntime", library.needsCxxRuntime());
    objects(json, "links", library.links(), LibraryJson::write);
    objects(json, "linked", library.linked(), LibraryJson::write);
    optional(json, "linkName", library.linkName());
    objects(json, "modules", library.modules(), LibraryJson::write);
    objects(json, "members", library.members(), LibraryJson::write);
    OriginJson.write(json, library.origin());
    flag(json, "servesEveryGrade", library.servesEveryGrade());
    FeatureJson.write(json, library.features());
    optional(json, "headerDigest", library.headerDigest());
    objects(
        json,
        "compiledAgainst",
        library.compiledAgainst(),
        (item, used) -> {
          write(item, used.library());
          item.addProperty("headerDigest", used.headers());
        });
    return json;
  }

  /** The inverse of {@link #write}; {@code paths} converts text back to paths. */
  public static Library read(Json json, Function<String, Path> paths) {
    String linkName = json.optionalString("linkName");
    try {
      return new Library(
          coordinates(json),
          Names.plain(json.source(), json.string("name")),
          new Variant(
              grade(json, json.string("grade")), Arch.parse(json.source(), json.string("arch"))),
          json.objects("files").stream()
              .map(
                  file ->
                      new LibraryFile(role(file), fileName(file), paths.apply(file.string("path"))))
              .toList(),
          json.strings("includeDirs").stream().map(paths).toList(),
          all(json, "publicDefines", Names::isDefine),
          json.flag("needsCxxRuntime", false) ? Set.of(Language.CXX) : Set.of(),
          json.objects("links").stream().map(LibraryJson::link).toList(),
          json.objects("linked").stream().map(LibraryJson::linked).toList(),
          linkName == null
              ? null
              : checked(json, "linkName", linkName, LibraryJson::isLinkerInputName),
          json.objects("modules").stream().map(LibraryJson::module).toList(),
          new ConsumerNeeds(
              all(json, "publicLinkFlags", PublicLinkFlags::isAllowed),
              standard(json, "publicCStandard", Standards.C),
              standard(json, "publicCxxStandard", Standards.CXX),
              all(json, "publicFlags", ConsumerNeeds::isAllowed),
              all(json, "publicCFlags", ConsumerNeeds::isAllowed),
              all(json, "publicCxxFlags", ConsumerNeeds::isAllowed)),
          json.has("headerSubfolders")
              ? all(json, "headerSubfolders", LibraryJson::isFolder)
              : Library.HEADER_ROOT,
          members(json),
          OriginJson.read(json),
          json.has("headerDigest") ? Descriptor.hash(json, "headerDigest") : null,
          json.objects("compiledAgainst").stream()
              .map(
                  item ->
                      new CompiledAgainst(coordinates(item), Descriptor.hash(item, "headerDigest")))
              .toList(),
          json.flag("servesEveryGrade", false),
          FeatureJson.ofLibrary(json));
    } catch (InvalidPathException e) {
      throw json.malformed(Text.quote(e.getInput()) + " is not a path on this machine");
    }
  }

  static Coordinates coordinates(Json json) {
    return new Coordinates(
        json.string("groupId"), json.string("artifactId"), json.string("version"));
  }

  /** The name of a file. A linker input's name reaches command lines and linker scripts. */
  static String fileName(Json file) {
    String name = relative(file, file.string("name"));
    Role role = role(file);
    return role.isLinkerInput()
        ? checked(file, "name", name, LibraryJson::isLinkerInputName)
        : checked(file, "name", name, text -> Names.fitsRole(role, text));
  }

  private static List<Member> members(Json library) {
    List<Json> all = library.objects("members");
    if (all.size() > Member.MAX_COUNT) {
      throw library.malformed("it lists more than the limit of " + Member.MAX_COUNT + " members");
    }
    Set<String> names = new HashSet<>();
    Predicate<String> isNew = name -> Names.isPlain(name) && names.add(name);
    return all.stream()
        .map(
            json ->
                new Member(
                    one(json, "name", isNew),
                    all(json, "aliases", isNew),
                    all(json, "files", LibraryJson::isLinkerInputName),
                    json.has("linkName")
                        ? one(json, "linkName", LibraryJson::isLinkerInputName)
                        : null,
                    json.flag("needsCxxRuntime", false),
                    json.objects("links").stream().map(LibraryJson::link).toList(),
                    json.objects("linked").stream().map(LibraryJson::linked).toList()))
        .toList();
  }

  private static void write(JsonObject json, Member member) {
    json.addProperty("name", member.name());
    strings(json, "aliases", member.aliases());
    strings(json, "files", member.files());
    optional(json, "linkName", member.linkName());
    flag(json, "needsCxxRuntime", member.needsCxxRuntime());
    objects(json, "links", member.links(), LibraryJson::write);
    objects(json, "linked", member.linked(), LibraryJson::write);
  }

  private static boolean isLinkerInputName(String name) {
    return Names.isRelativePath(name) && name.matches("[^-@\",()/][^\",()/]*");
  }

  private static boolean isFolder(String name) {
    return name.equals(".") || Names.isRelativePath(name);
  }

  private static @Nullable String standard(Json json, String member, List<String> known) {
    return json.has(member) ? one(json, member, known::contains) : null;
  }

  private static String one(Json json, String member, Predicate<String> valid) {
    return checked(json, member, json.string(member), valid);
  }

  private static List<String> all(Json json, String member, Predicate<String> valid) {
    return json.strings(member).stream().map(value -> checked(json, member, value, valid)).toList();
  }

  /**
   * A published value gets the check that a pom's would, so that it cannot become an option of a
   * tool.
   */
  private static String checked(Json json, String member, String value, Predicate<String> valid) {
    if (value.indexOf('\0') >= 0 || !valid.test(value)) {
      throw json.malformed("\"%s\" may not hold %s".formatted(member, Text.quote(value)));
    }
    return value;
  }

  static Role role(Json file) {
    return Nearest.choose(file.source(), "role", file.string("role"), Role.class);
  }

  static String relative(Json json, String name) {
    if (!Names.isRelativePath(name)) {
      throw json.malformed("the name " + Text.quote(name) + " leaves its folder");
    }
    return name;
  }

  static Grade grade(Json json, String name) {
    try {
      return new Grade(name);
    } catch (LinkstageException e) {
      throw json.malformed(Text.quote(name) + " is not a grade");
    }
  }

  static void write(JsonObject json, Coordinates coordinates) {
    json.addProperty("groupId", coordinates.groupId());
    json.addProperty("artifactId", coordinates.artifactId());
    json.addProperty("version", coordinates.version());
  }

  private static void write(JsonObject json, Link link) {
    write(json, link.target());
    optional(json, "mode", link.mode() == Mode.AUTOMATIC ? null : link.mode());
    optional(json, "kind", link.kind());
    flag(json, "wholeArchive", link.wholeArchive());
    flag(json, "private", link.isPrivate());
    flag(json, "duplicable", link.duplicable());
    objects(json, "needs", link.needs(), LibraryJson::write);
    optional(json, "grade", link.grade());
    strings(json, "libraries", link.libraries());
    flag(json, "compatible", link.compatible());
    optional(json, "scope", link.scope() == Scope.COMPILE ? null : link.scope());
  }

  private static void write(JsonObject json, Linked linked) {
    write(json, linked.target());
    optional(json, "kind", linked.kind());
    optional(json, "grade", linked.grade());
    flag(json, "duplicable", linked.duplicable());
    flag(json, "handedUp", linked.handedUp());
    strings(json, "via", linked.via());
  }

  private static void write(JsonObject json, ModuleUnit unit) {
    json.addProperty("logicalName", unit.logicalName());
    json.addProperty("file", unit.file());
    flag(json, "interface", unit.isInterface());
    strings(json, "includeDirs", unit.includeDirs());
    strings(json, "defines", unit.defines());
  }

  private static void write(JsonObject json, Target target) {
    if (target instanceof Target.Dependency) {
      json.addProperty("dependency", target.toString());
    } else if (target instanceof Target.Searched) {
      json.addProperty("system", target.name());
    } else if (target instanceof Target.Framework) {
      json.addProperty("framework", target.name());
    } else if (target instanceof Target.PkgConfig) {
      json.addProperty("pkgConfig", target.name());
    } else if (target instanceof Target.Bundled bundled) {
      json.addProperty("bundled", target.name());
      json.addProperty("owner", bundled.owner().toString());
    } else {
      json.addProperty("path", target.name());
    }
  }

  private static Link link(Json json) {
    return new Link(
        target(json),
        Objects.requireNonNullElse(choice(json, "mode", Mode.class), Mode.AUTOMATIC),
        choice(json, "kind", Kind.class),
        json.flag("wholeArchive", false),
        json.flag("private", false),
        json.flag("duplicable", false),
        json.objects("needs").stream().map(LibraryJson::target).toList(),
        optionalGrade(json),
        Objects.requireNonNullElse(choice(json, "scope", Scope.class), Scope.COMPILE),
        all(json, "libraries", Names::isPlain),
        json.flag("compatible", false));
  }

  private static Linked linked(Json json) {
    return new Linked(
        target(json),
        choice(json, "kind", Kind.class),
        optionalGrade(json),
        json.flag("duplicable", false),
        json.flag("handedUp", false),
        json.strings("via"));
  }

  private static ModuleUnit module(Json json) {
    return new ModuleUnit(
        one(json, "logicalName", name -> name.matches("[\\w$\\P{ASCII}][\\w$.:\\P{ASCII}]*")),
        relative(json, json.string("file")),
        json.flag("interface", false),
        all(json, "includeDirs", LibraryJson::isFolder),
        all(json, "defines", Names::isDefine));
  }

  private static Target target(Json json) {
    if (json.has("dependency")) {
      return dependency(json, "dependency");
    }
    if (json.has("system")) {
      return new Target.Searched(one(json, "system", Names::isSearchedLibrary));
    }
    if (json.has("framework")) {
      return new Target.Framework(one(json, "framework", Names::isSearchedLibrary));
    }
    if (json.has("pkgConfig")) {
      return new Target.PkgConfig(one(json, "pkgConfig", Names::isPackage));
    }
    if (json.has("bundled")) {
      return new Target.Bundled(dependency(json, "owner"), relative(json, json.string("bundled")));
    }
    if (json.has("path")) {
      return new Target.External(
          one(json, "path", path -> path.matches("([$/]|[A-Za-z]:/)\\P{Cntrl}*")));
    }
    throw json.malformed(
        "a link has none of dependency, system, framework, pkgConfig, bundled and path");
  }

  private static Target.Dependency dependency(Json json, String member) {
    String[] parts = json.string(member).split(":", -1);
    if (parts.length != 2) {
      throw json.malformed("\"" + member + "\" must hold groupId:artifactId");
    }
    return new Target.Dependency(parts[0], parts[1]);
  }

  private static @Nullable Grade optionalGrade(Json json) {
    return json.has("grade") ? grade(json, json.string("grade")) : null;
  }

  private static <E extends Enum<E>> @Nullable E choice(Json json, String member, Class<E> type) {
    return json.has(member)
        ? Nearest.choose(json.source(), member, json.string(member), type)
        : null;
  }

  static <T> void objects(
      JsonObject json, String member, List<T> items, BiConsumer<JsonObject, T> writer) {
    JsonArray array = new JsonArray();
    for (T item : items) {
      JsonObject object = new JsonObject();
      writer.accept(object, item);
      array.add(object);
    }
    if (!array.isEmpty()) {
      json.add(member, array);
    }
  }

  static void flag(JsonObject json, String member, boolean value) {
    if (value) {
      json.addProperty(member, true);
    }
  }

  private static void strings(JsonObject json, String member, List<String> items) {
    if (!items.isEmpty()) {
      json.add(member, Json.array(items));
    }
  }

  private static void optional(JsonObject json, String member, @Nullable Object value) {
    if (value != null) {
      json.addProperty(member, value.toString());
    }
  }
}
