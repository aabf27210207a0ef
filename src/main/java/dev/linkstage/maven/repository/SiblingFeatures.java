package dev.linkstage.maven.repository;

import com.google.gson.JsonObject;
import dev.linkstage.archive.Classifiers;
import dev.linkstage.archive.FeatureJson;
import dev.linkstage.archive.LibraryJson;
import dev.linkstage.archive.Provider;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.FeatureManifest;
import dev.linkstage.model.Library;
import dev.linkstage.model.Variant;
import dev.linkstage.support.Json;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.apache.maven.project.MavenProject;

/**
 * Shares a module's features with later modules of the reactor, and lets them have it built with
 * other sets. As in {@link Siblings}, only the JDK's types pass between modules.
 */
public final class SiblingFeatures {
  private static final String MANIFEST = "dev.linkstage.features.1";
  private static final String BUILDS = "dev.linkstage.featureBuilds.1";
  private static final String FOR_TOOLS = "tools ";

  /** Builds a module for a consumer. */
  public interface Builds {
    /**
     * The library where each {@code groupId:artifactId} has the given set; empty if the module's
     * own build is that.
     *
     * @param forTools whether the module lacks this variant, and a tool needs it
     */
    Optional<Library> with(Map<String, List<String>> sets, Variant variant, boolean forTools);
  }

  private SiblingFeatures() {}

  public static void offer(MavenProject project, FeatureManifest manifest) {
    JsonObject json = new JsonObject();
    FeatureJson.write(json, manifest);
    project.setContextValue(MANIFEST, manifest.isEmpty() ? "" : json.toString());
  }

  public static void offer(MavenProject project, Builds builds) {
    BiFunction<String, Map<String, List<String>>, String> textProtocol =
        (request, sets) ->
            Classifiers.parse(request.replace(FOR_TOOLS, ""))
                .flatMap(variant -> builds.with(sets, variant, request.startsWith(FOR_TOOLS)))
                .map(library -> LibraryJson.write(library, Path::toString).toString())
                .orElse("");
    project.setContextValue(BUILDS, textProtocol);
  }

  /** Empty until the module has offered its manifest. */
  static Optional<FeatureManifest> manifest(MavenProject project) {
    return Optional.ofNullable((String) project.getContextValue(MANIFEST))
        .map(
            text ->
                text.isEmpty()
                    ? FeatureManifest.NONE
                    : FeatureJson.manifest(
                        Json.parse(text, "The features of " + project.getArtifactId())));
  }

  /**
   * A module's libraries with these sets.
   *
   * @param built the variants that the module has built itself
   * @param usual the same, and for a tool also those that it builds on demand
   */
  static Provider provider(
      MavenProject project,
      Map<String, List<String>> sets,
      Provider built,
      Provider usual,
      boolean forTools) {
    @SuppressWarnings("unchecked") // The key includes the protocol version.
    BiFunction<String, Map<String, List<String>>, String> textProtocol =
        (BiFunction<String, Map<String, List<String>>, String>) project.getContextValue(BUILDS);
    if (textProtocol == null) {
      return usual;
    }
    return new Provider() {
      private final Map<Variant, Library> found = new ConcurrentHashMap<>();

      @Override
      public Optional<Library> find(Variant variant) {
        Library known = found.get(variant);
        if (known != null) {
          return Optional.of(known);
        }
        boolean exists = built.find(variant).isPresent();
        String text =
            exists || forTools
                ? textProtocol.apply((exists ? "" : FOR_TOOLS) + Classifiers.of(variant), sets)
                : "";
        if (text.isEmpty()) {
          return usual.find(variant);
        }
        Library library =
            LibraryJson.read(Json.parse(text, "The output of " + coordinates()), Path::of);
        found.put(variant, library);
        return Optional.of(library);
      }

      @Override
      public Coordinates coordinates() {
        return usual.coordinates();
      }

      @Override
      public Collection<Variant> variants() {
        return usual.variants();
      }

      @Override
      public String remedy(Variant variant) {
        return usual.remedy(variant);
      }
    };
  }
}
