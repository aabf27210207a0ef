package dev.linkstage.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.linkstage.anchor.Anchors;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Library;
import dev.linkstage.model.Origin;
import dev.linkstage.model.PublicUrls;
import dev.linkstage.support.Sha256;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The CycloneDX component of each kind of thing that a binary can hold. */
final class Components {
  /** Other names in a pom are free text, and the schema accepts only real SPDX ids. */
  private static final Set<String> SPDX =
      Set.of(
          "0BSD",
          "Apache-2.0",
          "BSD-2-Clause",
          "BSD-3-Clause",
          "BSL-1.0",
          "CC0-1.0",
          "EPL-1.0",
          "EPL-2.0",
          "GPL-2.0-only",
          "GPL-2.0-or-later",
          "GPL-3.0-only",
          "GPL-3.0-or-later",
          "ISC",
          "LGPL-2.1-only",
          "LGPL-2.1-or-later",
          "LGPL-3.0-only",
          "LGPL-3.0-or-later",
          "MIT",
          "MPL-2.0",
          "Unlicense",
          "Zlib");

  private static final Pattern RELEASE =
      Pattern.compile("(?:(.+?)[-_])??v?(\\d+(?:\\.\\d\\w*)++).*");

  private Components() {}

  static JsonObject of(Library library) {
    Coordinates module = library.coordinates();
    JsonObject json = maven(module.groupId(), module.artifactId(), module.version(), "");
    for (String name : library.origin().licenses()) {
      JsonObject choice = new JsonObject();
      choice.add("license", object(SPDX.contains(name) ? "id" : "name", name));
      append(json, "licenses", choice);
    }
    library.features().own().on().forEach(name -> property(json, "feature", name));
    return json;
  }

  static JsonObject of(Origin.Source source, Library user) {
    String artifact = source.artifact();
    JsonObject json =
        artifact != null
            ? artifact(artifact.split(":", -1))
            : source.urls().isEmpty() ? local(source, user) : download(source, user);
    json.addProperty("cpe", source.cpe());
    Stream.ofNullable(source.sha256()).forEach(sha256 -> hash(json, sha256));
    source.urls().stream()
        .filter(url -> !PublicUrls.isFile(url))
        .forEach(
            url ->
                append(
                    json,
                    "externalReferences",
                    object("type", "distribution", "url", escape(url))));
    JsonObject pedigree = new JsonObject();
    for (Origin.Patch patch : source.patches()) {
      JsonObject item = object("type", "unofficial");
      item.add("diff", object("url", encode(patch.name())));
      append(pedigree, "patches", item);
      property(json, "patch", patch.name() + " sha256:" + patch.sha256());
    }
    if (!source.patches().isEmpty()) {
      json.add("pedigree", pedigree);
      json.addProperty(
          "bom-ref",
          reference(json) + "#patched-" + Sha256.of(source.patches().toString()).substring(0, 12));
    }
    return json;
  }

  static JsonObject of(Origin.RuntimeLibrary runtime) {
    JsonObject json =
        library("runtime:" + runtime.compiler() + ":" + runtime.name(), runtime.name());
    json.addProperty("description", "Linked in by " + runtime.compiler());
    append(json, "licenses", object("expression", runtime.license()));
    return json;
  }

  /** A library that no Maven module built; {@code file} is null if it is known only by name. */
  static JsonObject foreign(String name, @Nullable Path file) {
    String sha256 = file == null ? "" : Sha256.of(file);
    JsonObject json = library("file:" + name + ":" + sha256, name);
    if (file != null) {
      hash(json, sha256);
    }
    return json;
  }

  static String reference(JsonObject component) {
    return component.get("bom-ref").getAsString();
  }

  static void property(JsonObject json, String name, String value) {
    append(json, "properties", object("name", "linkstage:" + name, "value", value));
  }

  /** An object of these names and values, which alternate. */
  static JsonObject object(String... members) {
    JsonObject json = new JsonObject();
    for (int i = 0; i < members.length; i += 2) {
      json.addProperty(members[i], members[i + 1]);
    }
    return json;
  }

  static void append(JsonObject json, String array, JsonObject item) {
    if (!json.has(array)) {
      json.add(array, new JsonArray());
    }
    if (!json.getAsJsonArray(array).contains(item)) {
      json.getAsJsonArray(array).add(item);
    }
  }

  private static JsonObject artifact(String[] parts) {
    return maven(
        parts[0],
        parts[1],
        parts[2],
        parts.length < 4
            ? ""
            : "?"
                + (parts.length > 4 ? "classifier=" + encode(parts[4]) + "&" : "")
                + "type="
                + encode(parts[3]));
  }

  private static JsonObject maven(String group, String name, String version, String qualifiers) {
    String purl =
        "pkg:maven/" + encode(group) + "/" + encode(name) + "@" + encode(version) + qualifiers;
    return object(
        "type", "library", "bom-ref", purl, "group", group, "name", name, "version", version,
        "purl", purl);
  }

  /** A release's file name usually has its name and version. Scanners also need the pom's CPE. */
  private static JsonObject download(Origin.Source source, Library user) {
    String url = source.urls().get(0);
    String file = url.replaceFirst("^file:|.*/", "");
    Matcher release = RELEASE.matcher(file.replaceFirst("(\\.tar)?\\.[a-z7][a-z\\d]*$", ""));
    boolean versioned = release.matches();
    String name =
        !versioned && !file.isEmpty()
            ? file
            : versioned && release.group(1) != null ? release.group(1) : user.name();
    List<String> qualifiers = new ArrayList<>();
    Stream.ofNullable(source.sha256())
        .forEach(sha256 -> qualifiers.add("checksum=sha256:" + sha256));
    source.urls().stream()
        .filter(each -> !PublicUrls.isFile(each))
        .findFirst()
        .ifPresent(remote -> qualifiers.add("download_url=" + encode(remote)));
    String purl =
        "pkg:generic/"
            + encode(name)
            + (versioned ? "@" + encode(release.group(2)) : "")
            + (qualifiers.isEmpty() ? "" : "?" + String.join("&", qualifiers));
    JsonObject json = library(purl, name);
    json.addProperty("version", versioned ? release.group(2) : null);
    json.addProperty("purl", purl);
    return json;
  }

  private static JsonObject local(Origin.Source source, Library user) {
    JsonObject json =
        library("folder:" + user.coordinates() + ":" + source.anchor(), source.anchor());
    json.addProperty(
        "description",
        "A local folder, which took the place of the download " + Anchors.path(source.anchor()));
    return json;
  }

  private static JsonObject library(String reference, String name) {
    return object("type", "library", "bom-ref", reference, "name", name);
  }

  private static void hash(JsonObject json, String sha256) {
    append(json, "hashes", object("alg", "SHA-256", "content", sha256));
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  /** Encodes only the characters that a URL may not have. */
  private static String escape(String url) {
    return Pattern.compile("[^!-~]|[\"<>\\\\^`{|}]")
        .matcher(url)
        .replaceAll(found -> encode(found.group()));
  }
}
