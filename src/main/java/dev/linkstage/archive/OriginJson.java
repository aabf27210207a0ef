package dev.linkstage.archive;

import com.google.gson.JsonObject;
import dev.linkstage.model.Origin;
import dev.linkstage.support.Json;

/** Converts an {@link Origin} to and from a member of a library's JSON. */
final class OriginJson {
  private static final String MEMBER = "origin";

  private OriginJson() {}

  static void write(JsonObject library, Origin origin) {
    if (origin.isEmpty()) {
      return;
    }
    JsonObject json = new JsonObject();
    json.add("licenses", Json.array(origin.licenses()));
    LibraryJson.objects(json, "sources", origin.sources(), OriginJson::write);
    LibraryJson.objects(
        json,
        "runtimes",
        origin.runtimes(),
        (item, runtime) -> {
          item.addProperty("name", runtime.name());
          item.addProperty("compiler", runtime.compiler());
          item.addProperty("license", runtime.license());
        });
    library.add(MEMBER, json);
  }

  static Origin read(Json library) {
    if (!library.has(MEMBER)) {
      return Origin.NONE;
    }
    Json json = library.object(MEMBER);
    return new Origin(
        json.strings("licenses"),
        json.objects("sources").stream().map(OriginJson::source).toList(),
        json.objects("runtimes").stream()
            .map(
                item ->
                    new Origin.RuntimeLibrary(
                        item.string("name"), item.string("compiler"), item.string("license")))
            .toList());
  }

  private static void write(JsonObject json, Origin.Source source) {
    json.addProperty("anchor", source.anchor());
    json.add("urls", Json.array(source.urls()));
    json.addProperty("artifact", source.artifact());
    json.addProperty("sha256", source.sha256());
    json.addProperty("cpe", source.cpe());
    LibraryJson.objects(
        json,
        "patches",
        source.patches(),
        (item, patch) -> {
          item.addProperty("name", patch.name());
          item.addProperty("sha256", patch.sha256());
        });
  }

  private static Origin.Source source(Json json) {
    String artifact = json.optionalString("artifact");
    if (artifact != null && !artifact.matches("[^:]+(:[^:]+){2,4}")) {
      throw json.malformed("\"artifact\" must hold groupId:artifactId:version");
    }
    return new Origin.Source(
        json.string("anchor"),
        json.strings("urls"),
        artifact,
        json.has("sha256") ? Descriptor.hash(json, "sha256") : null,
        json.objects("patches").stream()
            .map(item -> new Origin.Patch(item.string("name"), Descriptor.hash(item, "sha256")))
            .toList(),
        json.optionalString("cpe"));
  }
}
