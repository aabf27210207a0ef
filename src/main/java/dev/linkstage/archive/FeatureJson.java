package dev.linkstage.archive;

import com.google.gson.JsonObject;
import dev.linkstage.model.Feature;
import dev.linkstage.model.FeatureManifest;
import dev.linkstage.model.Features;
import dev.linkstage.model.LibraryFeatures;
import dev.linkstage.model.Target;
import dev.linkstage.support.Json;
import dev.linkstage.support.Text;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Converts features to and from members of a JSON object. Empty values are left out. */
public final class FeatureJson {
  private FeatureJson() {}

  public static void write(JsonObject json, FeatureManifest manifest) {
    write(json, manifest.features());
    LibraryJson.objects(
        json,
        "featureLinks",
        manifest.links(),
        (item, link) -> {
          item.addProperty("dependency", link.dependency());
          strings(item, "features", link.features());
          item.addProperty("when", link.when());
        });
    if (!manifest.symbols().isEmpty()) {
      JsonObject symbols = new JsonObject();
      new TreeMap<>(manifest.symbols()).forEach(symbols::addProperty);
      json.add("featureSymbols", symbols);
    }
  }

  public static FeatureManifest manifest(Json json) {
    Map<String, String> symbols = new TreeMap<>();
    if (json.has("featureSymbols")) {
      Json all = json.object("featureSymbols");
      all.names().forEach(name -> symbols.put(name, all.string(name)));
    }
    return new FeatureManifest(
        features(json),
        json.objects("featureLinks").stream()
            .map(
                link -> {
                  List<String> changes = link.strings("features");
                  changes.forEach(change -> name(link, Features.nameIn(change)));
                  return new FeatureManifest.Use(
                      link.string("dependency"), changes, link.optionalString("when"));
                })
            .toList(),
        symbols);
  }

  static void write(JsonObject json, LibraryFeatures features) {
    write(json, features.own());
    LibraryJson.objects(
        json,
        "usedFeatures",
        features.used(),
        (item, used) -> {
          item.addProperty("dependency", used.library().toString());
          strings(item, "on", used.on());
        });
  }

  static LibraryFeatures ofLibrary(Json json) {
    return new LibraryFeatures(
        features(json),
        json.objects("usedFeatures").stream()
            .map(
                used ->
                    new LibraryFeatures.Used(
                        dependency(used, used.string("dependency")), names(used, "on")))
            .toList());
  }

  private static void write(JsonObject json, Features features) {
    LibraryJson.objects(
        json,
        "features",
        features.declared(),
        (item, feature) -> {
          item.addProperty("name", feature.name());
          LibraryJson.flag(item, "on", features.isOn(feature.name()));
          LibraryJson.flag(item, "default", feature.isDefault());
          strings(
              item, "dependencies", feature.dependencies().stream().map(Object::toString).toList());
          strings(item, "conflicts", feature.conflicts());
        });
  }

  private static Features features(Json json) {
    List<Json> all = json.objects("features");
    if (all.isEmpty()) {
      return Features.NONE;
    }
    if (all.size() > Features.MAX_COUNT) {
      throw json.malformed("it lists more than the limit of " + Features.MAX_COUNT + " features");
    }
    return new Features(
        all.stream()
            .map(
                item ->
                    new Feature(
                        name(item, item.string("name")),
                        item.flag("default", false),
                        item.strings("dependencies").stream()
                            .map(text -> dependency(item, text))
                            .toList(),
                        names(item, "conflicts")))
            .toList(),
        all.stream()
            .filter(item -> item.flag("on", false))
            .map(item -> item.string("name"))
            .toList());
  }

  private static List<String> names(Json json, String member) {
    return json.strings(member).stream().map(text -> name(json, text)).toList();
  }

  private static String name(Json json, String text) {
    if (!Feature.NAME.matcher(text).matches()) {
      throw json.malformed(Text.quote(text) + " is not a feature's name");
    }
    return text;
  }

  private static Target.Dependency dependency(Json json, String text) {
    String[] parts = text.split(":", -1);
    if (parts.length != 2) {
      throw json.malformed(Text.quote(text) + " is not groupId:artifactId");
    }
    return new Target.Dependency(parts[0], parts[1]);
  }

  private static void strings(JsonObject json, String member, List<String> items) {
    if (!items.isEmpty()) {
      json.add(member, Json.array(items));
    }
  }
}
