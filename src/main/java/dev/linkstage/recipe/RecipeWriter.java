package dev.linkstage.recipe;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.linkstage.model.ConsumerNeeds;
import dev.linkstage.model.Feature;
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
import dev.linkstage.support.Json;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes a {@link Recipe} as JSON. The names here and in {@link RecipeReader} are the stored
 * format. Empty and false values are left out, so that an older reader opens a recipe which uses no
 * newer setting.
 */
final class RecipeWriter {
  /** What a text may refer to, and so what the publisher must do about it. */
  enum Use {
    /** Names no file. */
    TEXT,
    /** Selects among the module's sources or headers. */
    PATTERN,
    /** Like {@code PATTERN}, but may match nothing. */
    EXCLUDE,
    /** A folder in the module, or of the system. */
    FOLDER,
    /** Files that are all read. */
    FILES,
    /** Files that are only copied, and so may come from outside the module. */
    LICENSE,
    /** A program's name or path. */
    TOOL,
    /** An argument of a compiler or linker, in which any part may name a file. */
    FLAG,
    /** The same for a generator, where it may start with an anchor. */
    GENERATOR_ARGUMENT,
    /** The same for an external tool, which runs in another folder. */
    EXTERNAL_ARGUMENT
  }

  /** Rewrites a text for publishing. */
  interface Rewriter {
    /** Returns the text to write in its place; empty to leave an item out of its list. */
    Optional<String> rewrite(Use use, String member, String text);
  }

  private final JsonObject json = new JsonObject();
  private final Rewriter rewriter;

  private RecipeWriter(Rewriter rewriter) {
    this.rewriter = rewriter;
  }

  static JsonObject write(Recipe recipe, Rewriter rewriter) {
    RecipeWriter out = new RecipeWriter(rewriter);
    out.text("name", recipe.name());
    out.text("buildDirectory", recipe.buildDirectory());
    out.text("systemDirectory", recipe.systemDirectory());
    out.objects("gradeComponents", recipe.gradeComponents(), RecipeWriter::gradeComponent);
    out.object("sources", recipe.sources(), RecipeWriter::sources);
    out.object("settings", recipe.settings(), RecipeWriter::settings);
    out.object("linking", recipe.linking(), RecipeWriter::linking);
    out.object("release", recipe.release(), RecipeWriter::release);
    out.objects("downloads", recipe.downloads(), RecipeWriter::download);
    if (recipe.external() != null) {
      out.object("external", recipe.external(), RecipeWriter::external);
    }
    out.objects("checks", recipe.checks(), RecipeWriter::check);
    out.objects("templates", recipe.templates(), RecipeWriter::template);
    out.map("symbols", recipe.symbols());
    out.objects("dependencies", recipe.dependencies(), RecipeWriter::dependency);
    out.map("anchors", recipe.anchors());
    out.texts("folders", Use.TEXT, recipe.folders());
    out.objects("features", recipe.features().declared(), RecipeWriter::feature);
    out.text("supports", recipe.supports());
    return out.json;
  }

  private void feature(Feature feature) {
    text("name", feature.name());
    flag("default", feature.isDefault());
    texts("dependencies", Use.TEXT, feature.dependencies().stream().map(Object::toString).toList());
    texts("conflicts", Use.TEXT, feature.conflicts());
    texts("defines", Use.TEXT, feature.defines());
    texts("publicDefines", Use.TEXT, feature.publicDefines());
  }

  private void gradeComponent(GradeComponent component) {
    text("name", component.name());
    texts("flags", Use.FLAG, component.flags());
    texts("defines", Use.TEXT, component.defines());
    texts("linkFlags", Use.FLAG, component.linkFlags());
  }

  private void sources(SourceSpec sources) {
    texts("sources", Use.PATTERN, sources.sources());
    texts("excludes", Use.EXCLUDE, sources.excludes());
    texts("headers", Use.PATTERN, sources.headers());
    texts("publicDefines", Use.TEXT, sources.publicDefines());
    object("consumerNeeds", sources.consumerNeeds(), RecipeWriter::consumerNeeds);
    objects("groups", sources.groups(), RecipeWriter::group);
    objects("programs", sources.programs(), RecipeWriter::program);
    objects("generators", sources.generators(), RecipeWriter::generator);
  }

  private void consumerNeeds(ConsumerNeeds needs) {
    texts("linkFlags", Use.TEXT, needs.linkFlags());
    text("cStandard", needs.cStandard());
    text("cxxStandard", needs.cxxStandard());
  }

  private void group(GroupSpec group) {
    text("name", group.name());
    text("when", group.when());
    texts("sources", Use.PATTERN, group.sources());
    texts("excludes", Use.EXCLUDE, group.excludes());
    object("settings", group.settings(), RecipeWriter::settings);
  }

  private void program(ProgramSpec program) {
    text("name", program.name());
    texts("sources", Use.PATTERN, program.sources());
    object("settings", program.settings(), RecipeWriter::settings);
    texts("linkFlags", Use.FLAG, program.linkFlags());
    text("when", program.when());
  }

  private void generator(GeneratorSpec generator) {
    text("tool", Use.TOOL, generator.tool());
    texts("inputs", Use.FILES, generator.inputs());
    texts("outputs", Use.TEXT, generator.outputs());
    texts("args", Use.GENERATOR_ARGUMENT, generator.args());
    flag("stdout", generator.stdout());
    text("owner", generator.owner());
    flag("isPublic", generator.isPublic());
    text("depfile", generator.depfile());
  }

  private void settings(Settings settings) {
    texts("includeDirs", Use.FOLDER, settings.includeDirs());
    texts("defines", Use.TEXT, settings.defines());
    texts("flags", Use.FLAG, settings.flags());
    texts("cFlags", Use.FLAG, settings.cFlags());
    texts("cxxFlags", Use.FLAG, settings.cxxFlags());
    text("cStandard", settings.cStandard());
    text("cxxStandard", settings.cxxStandard());
    text("precompiledHeader", Use.TOOL, settings.precompiledHeader());
    if (settings.unity() != null) {
      json.addProperty("unity", settings.unity());
    }
  }

  private void linking(LinkSpec linking) {
    texts(
        "kinds", Use.TEXT, linking.kinds().stream().sorted().map(RecipeWriter::spelling).toList());
    text("prefer", spelling(linking.prefer()));
    objects("links", linking.links(), RecipeWriter::link);
    texts("linkFlags", Use.FLAG, linking.linkFlags());
    text("soVersion", linking.soVersion());
    flag("symbolsFromHost", linking.symbolsFromHost());
    texts("exportedSymbols", Use.TEXT, linking.exportedSymbols());
    flag("endOfChain", linking.endOfChain());
  }

  private void link(DeclaredLink link) {
    text("form", spelling(link.form()));
    text("name", link.name());
    text("mode", spelling(link.mode()));
    text("kind", link.kind() == null ? null : spelling(link.kind()));
    flag("wholeArchive", link.wholeArchive());
    flag("isPrivate", link.isPrivate());
    flag("duplicable", link.duplicable());
    texts("needs", Use.TEXT, link.needs());
    text("grade", link.grade() == null ? null : link.grade().name());
    text("when", link.when());
    texts("libraries", Use.TEXT, link.libraries());
    flag("compatible", link.compatible());
    texts("features", Use.TEXT, link.features());
  }

  private void release(ReleaseSpec release) {
    text("glibc", release.glibc());
    text("macos", release.macos());
    flag("staticCxxRuntime", release.staticCxxRuntime());
    flag("strip", release.strip());
    texts("licenseFiles", Use.LICENSE, release.licenseFiles());
    texts("ownLicenseFiles", Use.TEXT, release.ownLicenseFiles());
    texts("licenses", Use.TEXT, release.licenses());
  }

  private void download(DownloadSpec download) {
    text("anchor", download.anchor());
    texts("urls", Use.TEXT, download.urls());
    text("artifact", download.artifact());
    text("sha256", download.sha256());
    texts("patches", Use.FILES, download.patches());
    text("cpe", download.cpe());
  }

  private void external(ExternalSpec external) {
    text("tool", spelling(external.tool()));
    text("directory", Use.FOLDER, external.directory());
    externalOptions(external.options());
    texts("libraries", Use.TEXT, external.libraries());
    objects("cases", external.cases(), RecipeWriter::externalCase);
    text("runPrefix", external.runPrefix());
    objects("commands", external.commands(), RecipeWriter::externalStep);
  }

  private void externalOptions(ExternalOptions options) {
    texts("args", Use.EXTERNAL_ARGUMENT, options.args());
    if (!options.environment().isEmpty()) {
      object(
          "environment",
          new TreeMap<>(options.environment()),
          (out, sorted) ->
              sorted.forEach((name, value) -> out.text(name, Use.EXTERNAL_ARGUMENT, value)));
    }
    texts("targets", Use.TEXT, options.targets());
    texts("installTargets", Use.TEXT, options.installTargets());
    texts("excludes", Use.TEXT, options.excludes());
  }

  private void externalCase(ExternalSpec.Case one) {
    text("when", one.when());
    externalOptions(one.options());
  }

  private void externalStep(ExternalSpec.Step step) {
    text("when", step.when());
    texts("args", Use.EXTERNAL_ARGUMENT, step.args());
  }

  private void check(CheckSpec check) {
    text("kind", spelling(check.kind()));
    text("subject", check.subject());
    text("name", check.name());
    texts("includes", Use.TEXT, check.includes());
    text("language", spelling(check.language()));
    texts("libraries", Use.TEXT, check.libraries());
    text("when", check.when());
    flag("required", check.required());
  }

  private void template(TemplateSpec template) {
    text("input", Use.FILES, template.input());
    text("output", template.output());
    text("format", template.format() == null ? null : spelling(template.format()));
    map("values", template.values());
    flag("isPublic", template.isPublic());
    flag("otherwiseUndefined", template.otherwiseUndefined());
  }

  private void dependency(Recipe.Needed needed) {
    text("groupId", needed.groupId());
    text("artifactId", needed.artifactId());
    text("version", needed.version());
    text("scope", spelling(needed.scope()));
  }

  /** {@code RecipeFormatTest} lists each spelling, so that renaming a constant fails there. */
  static String spelling(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private void flag(String member, boolean value) {
    if (value) {
      json.addProperty(member, true);
    }
  }

  private void text(String member, @Nullable String value) {
    text(member, Use.TEXT, value);
  }

  private void text(String member, Use use, @Nullable String value) {
    if (value != null) {
      json.addProperty(member, rewriter.rewrite(use, member, value).orElseThrow());
    }
  }

  private void texts(String member, Use use, List<String> values) {
    if (!values.isEmpty()) {
      json.add(
          member,
          Json.array(
              values.stream()
                  .flatMap(text -> rewriter.rewrite(use, member, text).stream())
                  .toList()));
    }
  }

  private void map(String member, Map<String, String> values) {
    if (!values.isEmpty()) {
      object(member, new TreeMap<>(values), (out, sorted) -> sorted.forEach(out::text));
    }
  }

  private <T> void object(String member, T value, BiConsumer<RecipeWriter, T> write) {
    json.add(member, nested(value, write));
  }

  private <T> void objects(String member, List<T> values, BiConsumer<RecipeWriter, T> write) {
    if (!values.isEmpty()) {
      JsonArray array = new JsonArray();
      values.forEach(value -> array.add(nested(value, write)));
      json.add(member, array);
    }
  }

  private <T> JsonObject nested(T value, BiConsumer<RecipeWriter, T> write) {
    RecipeWriter out = new RecipeWriter(rewriter);
    write.accept(out, value);
    return out.json;
  }
}
