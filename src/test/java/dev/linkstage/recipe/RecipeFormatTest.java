package dev.linkstage.recipe;

import static dev.linkstage.testing.Errors.assertError;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.linkstage.archive.SourcesArchive;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Kind;
import dev.linkstage.model.Language;
import dev.linkstage.model.Mode;
import dev.linkstage.model.Scope;
import dev.linkstage.model.spec.CheckSpec;
import dev.linkstage.model.spec.DeclaredLink;
import dev.linkstage.model.spec.ExternalSpec;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.model.spec.TemplateSpec;
import dev.linkstage.model.spec.ToolSpec;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Json;
import dev.linkstage.support.Sha256;
import dev.linkstage.support.Text;
import dev.linkstage.testing.Fuzz;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Zips;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.Rule;
import org.junit.Test;

/** The stored format of a recipe, and what a reader refuses. */
public class RecipeFormatTest {
  private static final Path BASE = Path.of("module").toAbsolutePath();
  private static final Coordinates GEO = new Coordinates("g", "geo", "1");

  /**
   * Has every member of the first release. Never edit it: a later format gets a file of its own.
   */
  private static final String GOLDEN =
      Text.read(Path.of("src/test/resources/recipes/format-1.json"));

  /** The same format, with the members that later releases have added. */
  private static final String NEWEST =
      GOLDEN
          .replace("\"owner\"", "\"depfile\": \"d.d\", \"owner\"")
          .replace(
              "\"duplicable\"",
              "\"compatible\": true, \"features\": [\"x\", \"-y\"], \"duplicable\"")
          .replace(
              "\"tool\": \"cmake\",",
              """
              "tool": "cmake", "runPrefix": "/opt/geo", "commands": [{"when": "true", "args": ["b2"]}],
              "cases": [{"when": "true", "environment": {"A": "1"}, "targets": ["geo"], "installTargets": ["dev"], "excludes": ["bin"]}],
              """)
          .replace("\"patches\"", "\"cpe\": \"cpe:2.3:a:x:geo:1:*:*:*:*:*:*:*\", \"patches\"")
          .replaceFirst(
              "\"systemDirectory\"",
              """
              "features": [{"name": "tls", "default": true, "dependencies": ["g:ssl"], "conflicts": ["tiny"]}, {"name": "tiny", "defines": ["A"], "publicDefines": ["B"]}], $0""")
          .replace("\"folders\"", "\"supports\": \"true\", \"folders\"")
          .replace("\"output\"", "\"format\": \"cmake-at-only\", \"output\"")
          .replace("\"name\": \"cli\"", "\"name\": \"cli\", \"when\": \"true\"")
          .replace("\"unity\": false", "\"unity\": true");

  @Rule public final Sandbox sandbox = new Sandbox();

  private static Recipe read(String text) {
    return RecipeReader.read(Json.parse(text, "recipe.json"), BASE);
  }

  private static Set<String> names(Class<?> type) {
    return Stream.of(type.getRecordComponents())
        .map(RecordComponent::getName)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  @Test
  public void eachSettingIsInTheRecipeOrBelongsToTheMachine() {
    Set<String> rest = names(ModuleSpec.class);
    rest.addAll(names(ToolSpec.class));
    rest.removeAll(names(Recipe.class));
    assertEquals(
        new TreeSet<>(
            Set.of(
                "coordinates",
                "baseDirectory",
                "grades",
                "archs",
                "prebuilt",
                "tools",
                "cc",
                "cxx",
                "toolchains",
                "launcher")),
        rest);
  }

  private static JsonObject write(Recipe recipe) {
    return RecipeWriter.write(
        recipe,
        (use, member, text) ->
            Optional.of(text.replace(FileTrees.slashed(BASE), RecipePaths.BASE)));
  }

  /** A new component of a record fails here until it is read, written and in {@link #NEWEST}. */
  @Test
  public void eachSettingIsReadAndWritten() throws ReflectiveOperationException {
    Recipe recipe = read(NEWEST);
    assertEquals(JsonParser.parseString(NEWEST), write(recipe));
    Set<String> unset = new TreeSet<>();
    Set<String> set = new TreeSet<>();
    for (Deque<Object> values = new ArrayDeque<>(List.of(recipe)); !values.isEmpty(); ) {
      Object owner = values.remove();
      if (owner instanceof Collection<?> items) {
        values.addAll(items);
      } else if (owner instanceof Record) {
        for (RecordComponent component : owner.getClass().getRecordComponents()) {
          Object value = component.getAccessor().invoke(owner);
          boolean isSet = value != null && !Set.of("false", "[]", "{}").contains(value.toString());
          (isSet ? set : unset).add(owner.getClass().getSimpleName() + "." + component.getName());
          Stream.ofNullable(value).forEach(values::add);
        }
      }
    }
    unset.removeAll(set);
    assertEquals(
        new TreeSet<>(
            Set.of(
                "ConsumerNeeds.cFlags",
                "ConsumerNeeds.cxxFlags",
                "ConsumerNeeds.flags",
                "DownloadSpec.secrets",
                "LinkSpec.endOfChain",
                "SourceSpec.tests",
                "ProgramSpec.args",
                "ProgramSpec.environment",
                "ProgramSpec.directory",
                "ProgramSpec.split")),
        unset);
  }

  @Test
  public void eachConstantKeepsItsSpelling() {
    Map.<String, Enum<?>[]>of(
            "static shared", Kind.values(),
            "automatic bubble-up both dlopen", Mode.values(),
            "compile runtime optional provided test", Scope.values(),
            "c cxx assembly assembly-cpp resource", Language.values(),
            "dependency system framework pkg-config path", DeclaredLink.Form.values(),
            "cmake meson configure make", ExternalSpec.Tool.values(),
            "header function symbol type member sizeof flag compiles links",
                CheckSpec.Kind.values(),
            "autoconf cmake cmake-at-only meson", TemplateSpec.Format.values())
        .forEach(
            (stored, constants) ->
                assertTrue(
                    stored,
                    Stream.of(constants)
                        .map(RecipeWriter::spelling)
                        .toList()
                        .containsAll(List.of(stored.split(" ", -1)))));
  }

  @Test
  public void theGoldenRecipeOpensAndIsWrittenAlike() {
    Recipe recipe = read(GOLDEN);
    assertEquals(
        List.of("-Wl,--version-script=" + FileTrees.slashed(BASE) + "/geo.map"),
        recipe.linking().linkFlags());
    assertEquals(DeclaredLink.Form.PKG_CONFIG, recipe.linking().links().get(1).form());
    assertEquals(JsonParser.parseString(GOLDEN), write(recipe));
  }

  @Test
  public void noPathLeavesTheFolder() {
    List<String> paths =
        List.of(
            "lib/*.c",
            "include",
            "private",
            "simd/*.c",
            "tools/make.py",
            "grammar.y",
            "fix.patch",
            "config.h.in",
            "COPYING",
            "third_party",
            "empty",
            "out",
            "vendor/libv.a",
            "$upstream/build");
    for (String path : paths) {
      assertTrue(path, GOLDEN.contains('"' + path + '"'));
      for (String bad :
          List.of(
              "../x",
              "a/../../x",
              "/home/x",
              "/usr/../home",
              "C:/x",
              "a\\\\..\\\\..",
              "$upstream/../x",
              "")) {
        assertError(
            () -> read(GOLDEN.replace('"' + path + '"', '"' + bad + '"')),
            "recipe.json is malformed");
      }
    }
    assertError(
        () -> read(GOLDEN.replace("lib/*.c", "$sdk/*.c")),
        "an anchor that the recipe does not bind");
    assertError(
        () -> read(GOLDEN.replace("empty", "${project.basedir}x")), "\"folders\" may not hold");
    assertError(() -> read(GOLDEN.replace("lib/*.c", "~/x.c")), "may not hold '~/x.c'");
    assertError(() -> read(GOLDEN.replace("\"geo\"", "\"../geo\"")), "\"name\" may not hold");
  }

  @Test
  public void otherFaultsGetOneError() {
    assertError(() -> read(GOLDEN.replace("\"unity\"", "\"fusion\"")), "'fusion'", "Upgrade");
    assertError(
        () -> read(GOLDEN.replace("https://example.org", "ftp://example.org")),
        "is not a valid https");
    assertError(() -> read(GOLDEN.replaceFirst("\"sha256\": \"\\w+\",", "")), "needs a checksum");
    assertError(() -> read(GOLDEN.replace("\"-pthread\"", "\"-fplugin=x.so\"")), "may not hold");
    assertError(
        () ->
            read(
                GOLDEN.replace(
                    "\"-Wall\"", "\"-Wall\",".repeat(RecipeReader.MAX_ITEMS) + "\"-g\"")),
        "limit of 50000 items");
  }

  @Test
  public void aDamagedJarIsRefused() throws IOException {
    String recipe = "META-INF/linkstage/recipe.json";
    String text =
        "{\"format\": 1, \"groupId\": \"g\", \"artifactId\": \"geo\", \"version\": \"1\", \"fingerprint\": \"%1$s\", \"files\": [{\"role\": \"other\", \"name\": \"a.c\", \"size\": 1, \"sha256\": \"%1$s\"}], \"module\": {}}"
            .formatted(Sha256.of("a"));
    BiFunction<String, Map<String, String>, SourcesArchive> open =
        (json, files) -> {
          Map<String, byte[]> entries = new HashMap<>(Map.of(recipe, json.getBytes(UTF_8)));
          files.forEach((name, content) -> entries.put(name, content.getBytes(UTF_8)));
          try {
            return SourcesArchive.read(Zips.write(sandbox.path("geo-sources.jar"), entries), GEO);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    open.apply(text, Map.of("a.c", "a")).unpackInto(sandbox.path("good"));
    assertEquals("a", Files.readString(sandbox.path("good/a.c")));
    assertError(
        () -> open.apply(text, Map.of("a.c", "b")).unpackInto(sandbox.path("bad")),
        "geo-sources.jar is damaged",
        "'a.c'");
    assertError(() -> open.apply(text, Map.of("a.c", "a", "b.c", "b")), "'b.c' was added");
    assertError(
        () -> open.apply(text.replace("a.c", "../a.c"), Map.of("../a.c", "a")),
        "leaves its folder");
    assertError(
        () -> open.apply(text.replace("\"size\": 1", "\"size\": 1000000000"), Map.of("a.c", "a")),
        "would expand");
    assertError(
        () -> open.apply(text.replace("\"format\": 1", "\"format\": 3"), Map.of()), "Upgrade");
    assertError(() -> open.apply(text.replace("geo", "other"), Map.of()), "should hold g:geo:1");
    assertError(
        () -> open.apply(text, Map.of("a.c", "a")).checkDigest(Sha256.of("")), "another build");
  }

  @Test
  public void fuzz() {
    Fuzz.text(List.of(GOLDEN, GOLDEN.replaceAll("\\n *", "")), RecipeFormatTest::read);
    Fuzz.text(
        List.of("-Wl,--version-script=geo.map", "-Iinclude", "@flags.rsp"),
        text -> ArgumentPaths.in(text).forEach(part -> assertTrue(text.contains(part))));
  }
}
