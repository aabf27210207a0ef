package dev.linkstage.archive;

import com.google.gson.JsonObject;
import dev.linkstage.model.Arch;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.FeatureManifest;
import dev.linkstage.model.Library;
import dev.linkstage.model.Role;
import dev.linkstage.model.Variant;
import dev.linkstage.support.Json;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The JSON file that describes an archive.
 *
 * @param fingerprint a hash of the sources; a variant archive must match its main artifact's
 * @param variants in a main artifact, the variants built with it; more may be published later
 * @param library the library without its files and include folders. In a main artifact, null unless
 *     the library is the same in every variant.
 * @param recipe in a main artifact, the SHA-256 of the recipe in its sources jar; null if the
 *     sources are not published
 * @param servesEveryGrade in a main artifact, whether its {@code variants} stand in for other
 *     grades
 * @param features in a main artifact, what a consumer needs to choose features
 */
record Descriptor(
    Coordinates coordinates,
    String fingerprint,
    List<Variant> variants,
    @Nullable Library library,
    List<Entry> files,
    @Nullable String recipe,
    boolean servesEveryGrade,
    FeatureManifest features) {
  /** Format 2 adds features, which a reader must not pass over. Without any, 1 is written. */
  static final int FORMAT = 2;

  static final int MAX_FILES = 50_000;
  private static final Pattern HASH = Pattern.compile("[0-9a-f]{64}");

  record Entry(Role role, String name, long size, String sha256, boolean executable) {
    String path() {
      return role + "/" + name;
    }
  }

  Descriptor(
      Coordinates coordinates,
      String fingerprint,
      List<Variant> variants,
      @Nullable Library library,
      List<Entry> files) {
    this(coordinates, fingerprint, variants, library, files, null, false, FeatureManifest.NONE);
  }

  Descriptor withFiles(List<Entry> other) {
    return new Descriptor(
        coordinates, fingerprint, variants, library, other, recipe, servesEveryGrade, features);
  }

  String text() {
    return Json.write(json());
  }

  JsonObject json() {
    JsonObject json = new JsonObject();
    json.addProperty("format", features.hasFeatures() ? FORMAT : 1);
    LibraryJson.write(json, coordinates);
    json.addProperty("fingerprint", fingerprint);
    json.addProperty("recipe", recipe);
    LibraryJson.flag(json, "servesEveryGrade", servesEveryGrade);
    FeatureJson.write(json, features);
    LibraryJson.objects(
        json,
        "variants",
        variants,
        (item, variant) -> {
          item.addProperty("grade", variant.grade().name());
          item.addProperty("arch", variant.arch().toString());
        });
    if (library != null) {
      Library bare = library.withFiles(List.of()).withIncludeDirs(List.of());
      json.add("library", LibraryJson.write(bare, Path::toString));
    }
    LibraryJson.objects(
        json,
        "files",
        files,
        (item, file) -> {
          item.addProperty("role", file.role().toString());
          item.addProperty("name", file.name());
          item.addProperty("size", file.size());
          item.addProperty("sha256", file.sha256());
          LibraryJson.flag(item, "executable", file.executable());
        });
    return json;
  }

  static Descriptor parse(String text, String source) {
    Json json = Json.parse(text, source);
    long format = json.number("format");
    if (format > FORMAT) {
      throw LinkstageException.of(
          "%s has format %s, which is newer than this Linkstage reads (format %s). Upgrade linkstage-maven-plugin, or use an older version of the library.",
          source, format, FORMAT);
    }
    if (format < 1) {
      throw json.malformed("there is no format " + format);
    }
    List<Json> files = json.objects("files");
    if (files.size() > MAX_FILES) {
      throw json.malformed("it lists more than the limit of " + MAX_FILES + " files");
    }
    return new Descriptor(
        LibraryJson.coordinates(json),
        hash(json, "fingerprint"),
        json.objects("variants").stream()
            .map(
                item ->
                    new Variant(
                        LibraryJson.grade(item, item.string("grade")),
                        Arch.parse(source, item.string("arch"))))
            .toList(),
        json.has("library")
            ? LibraryJson.read(
                json.object("library"),
                path -> {
                  throw json.malformed(
                      "it names the path " + Text.quote(path) + ", outside the archive");
                })
            : null,
        files.stream().map(Descriptor::entry).toList(),
        json.has("recipe") ? hash(json, "recipe") : null,
        json.flag("servesEveryGrade", false),
        FeatureJson.manifest(json));
  }

  private static Entry entry(Json json) {
    if (json.number("size") < 0) {
      throw json.malformed("a size is negative");
    }
    return new Entry(
        LibraryJson.role(json),
        LibraryJson.fileName(json),
        json.number("size"),
        hash(json, "sha256"),
        json.flag("executable", false));
  }

  static String hash(Json json, String member) {
    if (!HASH.matcher(json.string(member)).matches()) {
      throw json.malformed("\"" + member + "\" must hold 64 hexadecimal digits");
    }
    return json.string(member);
  }
}
