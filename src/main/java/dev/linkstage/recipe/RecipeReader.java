package dev.linkstage.recipe;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.model.ConsumerNeeds;
import dev.linkstage.model.Cpe;
import dev.linkstage.model.Feature;
import dev.linkstage.model.Features;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Kind;
import dev.linkstage.model.Language;
import dev.linkstage.model.Mode;
import dev.linkstage.model.Names;
import dev.linkstage.model.PublicLinkFlags;
import dev.linkstage.model.Scope;
import dev.linkstage.model.Standards;
import dev.linkstage.model.Target;
import dev.linkstage.model.spec.CheckSpec;
import dev.linkstage.model.spec.DeclaredLink;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.model.spec.ExternalOptions;
import dev.linkstage.model.spec.ExternalSpec;
import dev.linkstage.model.spec.GeneratorSpec;
import dev.linkstage.model.spec.GradeComponent;
import dev.linkstage.model.spec.GroupSpec;
import dev.linkstage.model.spec.LinkSpec;
import dev.linkstage.model.spec.ProgramSpec;
import dev.linkstage.model.spec.ReleaseSpec;
import dev.linkstage.model.spec.Settings;
import dev.linkstage.model.spec.SourceSpec;
import dev.linkstage.model.spec.TemplateSpec;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Json;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and checks what {@link RecipeWriter} wrote. Each instance reads one JSON object. */
final class RecipeReader {
  /** The most items in one list, because planning compares some lists item by item. */
  static final int MAX_ITEMS = 50_000;

  /**
   * What a text may hold.
   *
   * @param isPath whether the text may start with an anchor; if not, it may name the module's
   *     folder
   */
  private record Rule(boolean isPath, Predicate<String> isValid) {}

  private static final Rule ANY = valid(text -> true);
  private static final Rule NOT_BLANK = valid(text -> !text.isBlank());
  private static final Rule NAME = valid(Names::isPlain);
  private static final Rule DEFINE = valid(Names::isDefine);
  private static final Rule RELATIVE = valid(Names::isRelativePath);
  private static final Rule FOLDER =
      valid(
          text ->
              text.equals(".") || (Names.isRelativePath(text) && RecipePaths.staysInside(text)));
  private static final Rule FEATURE = valid(Feature.NAME.asMatchPredicate());
  private static final Rule STANDARD = matching("[\\w+]{1,20}");
  private static final Rule VERSION = matching("\\d{1,9}(\\.\\d{1,9}){0,3}");
  private static final Rule COORDINATE = matching("(?!.*\\.\\.)\\w[\\w.+~-]*+");
  private static final Rule INSIDE = new Rule(true, RecipePaths::staysInside);
  private static final Rule INSIDE_OR_SYSTEM =
      new Rule(true, INSIDE.isValid().or(RecipePaths::isSystem));

  private final Json json;
  private final String base;
  private final Set<String> anchored;
  private final Set<String> unread;

  /**
   * @param anchored collects the paths that start with an anchor
   */
  private RecipeReader(Json json, String base, Set<String> anchored) {
    this.json = json;
    this.base = base;
    this.anchored = anchored;
    unread = new TreeSet<>(json.names());
  }

  /** Reads a recipe for a module that is unpacked at {@code base}. */
  static Recipe read(Json json, Path base) {
    Set<String> anchored = new TreeSet<>();
    Recipe recipe =
        new RecipeReader(json, FileTrees.slashed(base), anchored).whole(RecipeReader::recipe);
    RecipeChecks.check(json, recipe, anchored, base);
    return recipe;
  }

  private Recipe recipe() {
    return new Recipe(
        text("name", NAME),
        text("buildDirectory", RELATIVE),
        text("systemDirectory", NAME),
        objects("gradeComponents", RecipeReader::gradeComponent),
        object("sources", RecipeReader::sources),
        object("settings", RecipeReader::settings),
        object("linking", RecipeReader::linking),
        object("release", RecipeReader::release),
        objects("downloads", RecipeReader::download),
        has("external") ? object("external", RecipeReader::external) : null,
        objects("checks", RecipeReader::check),
        objects("templates", RecipeReader::template),
        map("symbols", ANY),
        objects("dependencies", RecipeReader::dependency),
        map("anchors", FOLDER),
        texts("folders", FOLDER),
        Features.of(objects("features", RecipeReader::feature)),
        optional("supports", ANY));
  }

  private Feature feature() {
    return new Feature(
        text("name", FEATURE),
        flag("default"),
        texts("dependencies", matching("[^:]+:[^:]+")).stream()
            .map(text -> text.split(":", -1))
            .map(parts -> new Target.Dependency(parts[0], parts[1]))
            .toList(),
        texts("conflicts", FEATURE),
        texts("defines", DEFINE),
        texts("publicDefines", DEFINE));
  }

  private GradeComponent gradeComponent() {
    return new GradeComponent(
        text("name", valid(GradeComponent::isName)),
        texts("flags", ANY),
        texts("defines", DEFINE),
        texts("linkFlags", ANY));
  }

  private SourceSpec sources() {
    return new SourceSpec(
        texts("sources", INSIDE),
        texts("excludes", INSIDE),
        texts("headers", INSIDE),
        texts("publicDefines", DEFINE),
        object("consumerNeeds", RecipeReader::consumerNeeds),
        objects("groups", RecipeReader::group),
        objects("programs", RecipeReader::program),
        List.of(),
        objects("generators", RecipeReader::generator));
  }

  private ConsumerNeeds consumerNeeds() {
    return new ConsumerNeeds(
        texts("linkFlags", valid(PublicLinkFlags::isAllowed)),
        optional("cStandard", valid(Standards.C::contains)),
        optional("cxxStandard", valid(Standards.CXX::contains)));
  }

  private GroupSpec group() {
    return new GroupSpec(
        text("name", NOT_BLANK),
        optional("when", ANY),
        texts("sources", INSIDE),
        texts("excludes", INSIDE),
        object("settings", RecipeReader::settings));
  }

  private ProgramSpec program() {
    // These only say how to run a program, which a build from source never does.
    unread.removeAll(Set.of("args", "environment", "directory"));
    return new ProgramSpec(
        text("name", NAME),
        texts("sources", INSIDE),
        object("settings", RecipeReader::settings),
        texts("linkFlags", ANY),
        List.of(),
        Map.of(),
        optional("when", ANY),
        null,
        false);
  }

  private GeneratorSpec generator() {
    return new GeneratorSpec(
        text("tool", INSIDE_OR_SYSTEM),
        texts("inputs", INSIDE),
        texts("outputs", NOT_BLANK),
        texts("args", ANY),
        flag("stdout"),
        optional("owner", NOT_BLANK),
        flag("isPublic"),
        optional("depfile", NOT_BLANK));
  }

  private Settings settings() {
    return new Settings(
        texts("includeDirs", INSIDE_OR_SYSTEM),
        texts("defines", DEFINE),
        texts("flags", ANY),
        texts("cFlags", ANY),
        texts("cxxFlags", ANY),
        optional("cStandard", STANDARD),
        optional("cxxStandard", STANDARD),
        optional("precompiledHeader", INSIDE_OR_SYSTEM),
        has("unity") ? Boolean.valueOf(flag("unity")) : null);
  }

  private LinkSpec linking() {
    Set<Kind> kinds = EnumSet.noneOf(Kind.class);
    texts("kinds", ANY).forEach(text -> kinds.add(constant("kinds", text, Kind.values())));
    return new LinkSpec(
        kinds,
        choice("prefer", Kind.values()),
        objects("links", RecipeReader::link),
        texts("linkFlags", ANY),
        optional("soVersion", valid(LinkSpec::isSoVersion)),
        flag("symbolsFromHost"),
        texts("exportedSymbols", NOT_BLANK),
        flag("endOfChain"));
  }

  private DeclaredLink link() {
    return new DeclaredLink(
        choice("form", DeclaredLink.Form.values()),
        text("name", NOT_BLANK),
        choice("mode", Mode.values()),
        has("kind") ? choice("kind", Kind.values()) : null,
        flag("wholeArchive"),
        flag("isPrivate"),
        flag("duplicable"),
        texts("needs", NOT_BLANK),
        has("grade") ? grade(text("grade", ANY)) : null,
        optional("when", ANY),
        texts("libraries", NOT_BLANK),
        flag("compatible"),
        texts("features", matching("-?" + Feature.NAME)));
  }

  private Grade grade(String text) {
    try {
      return new Grade(text);
    } catch (LinkstageException e) {
      throw refused("grade", text);
    }
  }

  private ReleaseSpec release() {
    return new ReleaseSpec(
        optional("glibc", valid(ReleaseSpec::isGlibc)),
        optional("macos", VERSION),
        flag("staticCxxRuntime"),
        flag("strip"),
        texts("licenseFiles", INSIDE),
        texts("ownLicenseFiles", RELATIVE),
        texts("licenses", ANY));
  }

  private DownloadSpec download() {
    return new DownloadSpec(
        text("anchor", valid(DownloadSpec::isAnchorName)),
        texts("urls", ANY),
        optional("artifact", valid(DownloadSpec::isArtifact)),
        optional("sha256", valid(DownloadSpec::isChecksum)),
        texts("patches", INSIDE),
        optional("cpe", valid(Cpe::isWhole)),
        List.of());
  }

  private ExternalSpec external() {
    return new ExternalSpec(
        choice("tool", ExternalSpec.Tool.values()),
        optional("directory", INSIDE),
        texts("libraries", NOT_BLANK),
        externalOptions(),
        objects("cases", RecipeReader::externalCase),
        optional("runPrefix", valid(ExternalSpec::isRunPrefix)),
        objects("commands", RecipeReader::externalStep));
  }

  private ExternalOptions externalOptions() {
    Map<String, String> environment = map("environment", ANY);
    environment
        .keySet()
        .forEach(name -> checked("environment", name, valid(ExternalOptions::isVariable)));
    return new ExternalOptions(
        texts("args", ANY),
        environment,
        texts("targets", valid(ExternalOptions::isTarget)),
        texts("installTargets", valid(ExternalOptions::isTarget)),
        texts("excludes", valid(ExternalOptions::isExclude)));
  }

  private ExternalSpec.Case externalCase() {
    return new ExternalSpec.Case(text("when", ANY), externalOptions());
  }

  private ExternalSpec.Step externalStep() {
    return new ExternalSpec.Step(optional("when", ANY), texts("args", ANY));
  }

  private CheckSpec check() {
    return new CheckSpec(
        choice("kind", CheckSpec.Kind.values()),
        text("subject", NOT_BLANK),
        optional("name", matching(CheckSpec.IDENTIFIER)),
        texts("includes", NOT_BLANK),
        choice("language", Language.values()),
        texts("libraries", valid(Names::isSearchedLibrary)),
        optional("when", ANY),
        flag("required"));
  }

  private TemplateSpec template() {
    return new TemplateSpec(
        text("input", INSIDE),
        text("output", RELATIVE),
        has("format") ? choice("format", TemplateSpec.Format.values()) : null,
        map("values", ANY),
        flag("isPublic"),
        flag("otherwiseUndefined"));
  }

  private Recipe.Needed dependency() {
    return new Recipe.Needed(
        text("groupId", COORDINATE),
        text("artifactId", COORDINATE),
        text("version", COORDINATE),
        choice("scope", Scope.values()));
  }

  private <T> T whole(Function<RecipeReader, T> read) {
    T value = read.apply(this);
    if (!unread.isEmpty()) {
      // Passing over a setting would build another library than the publisher's.
      throw LinkstageException.of(
          "%s has the setting %s, which this Linkstage does not know. Upgrade linkstage-maven-plugin, or use an older version of the library.",
          json.source(), Text.quote(unread.iterator().next()));
    }
    return value;
  }

  private boolean has(String member) {
    unread.remove(member);
    return json.has(member);
  }

  private boolean flag(String member) {
    return has(member) && json.flag(member, false);
  }

  private String text(String member, Rule rule) {
    unread.remove(member);
    return checked(member, json.string(member), rule);
  }

  private @Nullable String optional(String member, Rule rule) {
    return has(member) ? text(member, rule) : null;
  }

  private List<String> texts(String member, Rule rule) {
    return items(member, json.strings(member)).map(text -> checked(member, text, rule)).toList();
  }

  private Map<String, String> map(String member, Rule rule) {
    Map<String, String> map = new TreeMap<>();
    if (has(member)) {
      Json object = json.object(member);
      object.names().forEach(key -> map.put(key, checked(member, object.string(key), rule)));
    }
    return map;
  }

  private <T> T object(String member, Function<RecipeReader, T> read) {
    unread.remove(member);
    return new RecipeReader(json.object(member), base, anchored).whole(read);
  }

  private <T> List<T> objects(String member, Function<RecipeReader, T> read) {
    return items(member, json.objects(member))
        .map(object -> new RecipeReader(object, base, anchored).whole(read))
        .toList();
  }

  private <T> Stream<T> items(String member, List<T> items) {
    unread.remove(member);
    if (items.size() > MAX_ITEMS) {
      throw json.malformed("\"" + member + "\" has more than the limit of " + MAX_ITEMS + " items");
    }
    return items.stream();
  }

  private <E extends Enum<E>> E choice(String member, E[] constants) {
    return constant(member, text(member, ANY), constants);
  }

  private <E extends Enum<E>> E constant(String member, String text, E[] constants) {
    return Stream.of(constants)
        .filter(constant -> RecipeWriter.spelling(constant).equals(text))
        .findFirst()
        .orElseThrow(() -> refused(member, text));
  }

  private String checked(String member, String text, Rule rule) {
    String value = rule.isPath() ? text : text.replace(RecipePaths.BASE, base);
    if (text.indexOf('\0') >= 0 || !rule.isValid().test(value)) {
      throw refused(member, text);
    }
    if (rule.isPath() && Anchors.isAnchored(text)) {
      anchored.add(text);
    }
    return value;
  }

  private LinkstageException refused(String member, String text) {
    return json.malformed("\"%s\" may not hold %s".formatted(member, Text.quote(text)));
  }

  private static Rule valid(Predicate<String> isValid) {
    return new Rule(false, isValid);
  }

  private static Rule matching(String regex) {
    return valid(Pattern.compile(regex).asMatchPredicate());
  }
}
